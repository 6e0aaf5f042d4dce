// Evidence that is not a header: property overrides, profile ids, and client hints as JSON.
#include <stdlib.h>

#include "detect/results.h"
#include "evidence/convert.h"

enum { QUERY_OR_COOKIE = UAG_PREFIX_QUERY | UAG_PREFIX_COOKIE };

void uag_begin_overrides(uag_results *results, uint32_t key_count) {
  results->override_count = 0;
  results->override_capacity = UAG_MAX(results->schema->component_count, key_count);
}

// Once the official engine's table is full it ignores every change, even to what it holds.
static void set_override(uag_results *results, uint32_t property, uag_span text) {
  if (results->override_count == results->override_capacity) return;
  uint32_t at = 0;
  while (at < results->override_count && results->overrides[at].property != property) at++;
  if (at == results->override_count) results->override_count++;
  results->overrides[at] = (uag_patch){property, text.bytes ? text : UAG_LITERAL("")};
}

static bool read_override(void *state, const uag_entry *entry) {
  uag_results *results = state;
  uag_span name = entry->name, prefix = UAG_LITERAL("51D_");
  if (name.length >= prefix.length + 2 && uag_starts_with_folded(name, prefix)) {
    name = uag_from(name, prefix.length);
  }
  for (uint32_t i = 0; i < results->data->overridable_count; i++) {
    uint32_t property = results->data->overridable[i];
    if (uag_equal_folded(results->schema->properties[property].name, name)) {
      set_override(results, property, entry->value);
      break;
    }
  }
  return true;
}

void uag_read_overrides(uag_results *results, const uag_evidence *evidence) {
  uag_evidence_each(evidence, QUERY_OR_COOKIE, NULL, read_override, results);
  // A script need not run again once it has reported its value.
  for (uint32_t i = 0, count = results->override_count; i < count; i++) {
    uint32_t partner = results->data->selection[results->overrides[i].property].partner;
    if (partner != UAG_NONE) set_override(results, partner, UAG_LITERAL(""));
  }
}

static bool has_wanted_hints(const uag_results *results) {
  for (uint32_t i = 0; i < results->data->hints_wanted_count; i++) {
    if (!uag_first_slot(results, results->data->hints_wanted[i])) return false;
  }
  return true;
}

void uag_finish_overrides(uag_results *results) {
  uint32_t script = results->data->hints_script;
  if (script != UAG_NONE && has_wanted_hints(results))
    set_override(results, script, UAG_LITERAL(""));
  for (uint32_t i = 0; i < results->override_count; i++) {
    results->answer.patches[results->answer.patch_count++] = results->overrides[i];
  }
}

static void apply_id(uag_results *results, uint32_t id) {
  uag_reader *reader = &results->walker.reader;
  uag_profile profile;
  if (!uag_read_profile(reader, uag_profile_with_id(reader, id), &profile) ||
      results->schema->components[profile.component].reserved) {
    return;
  }
  results->answer.profiles[profile.component] = profile.offset;
  uag_drop_patches(results, profile.component);
  if (results->answer.result_count == 0) uag_add_blank_result(results);
}

static bool apply_device_id(void *results, const uag_entry *entry) {
  if (!uag_equal_folded(entry->name, UAG_LITERAL("51D_deviceId"))) return true;
  for (uag_span rest = entry->value; rest.length > 0;) {
    apply_id(results, (uint32_t)uag_text_to_int(uag_take_piece(&rest, '-')));
  }
  return true;
}

bool uag_apply_device_ids(uag_results *results, const uag_evidence *evidence) {
  uag_evidence_each(evidence, UAG_PREFIX_QUERY, NULL, apply_device_id, results);
  return results->answer.result_count > 0;
}

static bool apply_profile_ids(void *results, const uag_entry *entry) {
  if (!uag_equal_folded(entry->name, UAG_LITERAL("51D_ProfileIds")) &&
      !uag_equal_folded(entry->name, UAG_LITERAL("ProfileIds"))) {
    return true;
  }
  uag_span text = entry->value;
  for (uint32_t at = 0; at < text.length; at++) {
    if (!uag_is_digit(text.bytes[at]) || (at > 0 && uag_is_digit(text.bytes[at - 1]))) continue;
    int32_t id = uag_text_to_int(uag_from(text, at));
    if (id > 0) apply_id(results, (uint32_t)id);
  }
  return true;
}

void uag_apply_profile_ids(uag_results *results, const uag_evidence *evidence) {
  uag_evidence_each(evidence, QUERY_OR_COOKIE, NULL, apply_profile_ids, results);
}

// The room that the official engine gives a conversion. Each hint has as much again for its value,
// which must outlast later conversions.
static uint32_t conversion_size(const uag_results *results) {
  return 2 * results->data->options.max_matched_length - 1;
}

static void take_hint(void *state, uag_hint hint, uag_span value) {
  uag_results *results = state;
  uint32_t header = uag_find_header(results->data, uag_span_of(uag_hint_header(hint)));
  if (header == UAG_NONE) return;
  uag_slot *slot = uag_first_slot(results, header);
  if (!slot) {
    slot = uag_slot_of(results, header, UAG_FROM_HEADER);
    uag_fill_slot(results, slot, UAG_LITERAL(""));
  }
  if (value.bytes) {
    char *own = results->converted + (size_t)(1 + hint) * conversion_size(results);
    value.bytes = memcpy(own, value.bytes, value.length);
  } else {
    value = slot->original;
  }
  slot->text = (uag_text){.bytes = value.bytes, .length = (int32_t)value.length};
}

bool uag_apply_conversions(uag_results *results, const uag_evidence *evidence) {
  uint32_t size = conversion_size(results);
  for (const uag_entry *e = evidence->entries; e < evidence->entries + evidence->count; e++) {
    bool structured = uag_equal_folded(e->name, UAG_LITERAL("51D_StructuredUserAgent"));
    if (!(e->prefix & QUERY_OR_COOKIE) ||
        !(structured || uag_equal_folded(e->name, UAG_LITERAL("51D_GetHighEntropyValues")))) {
      continue;
    }
    if (!results->converted) results->converted = malloc((size_t)(1 + UAG_HINT_COUNT) * size);
    if (!results->converted) return false;
    uag_hint_format format = structured ? UAG_STRUCTURED_USER_AGENT : UAG_HIGH_ENTROPY_VALUES;
    if (uag_convert_hints(format, e->value, results->converted, size, take_hint, results)) break;
  }
  return true;
}
