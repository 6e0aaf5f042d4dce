#include "detect/results.h"
#include "refine/refine.h"

uag_reader *uag_results_reader(uag_results *results) { return &results->walker.reader; }

static uag_slot *slot_holding(const uag_results *results, uag_span text) {
  for (uint32_t i = 0; i < results->filled_count; i++) {
    uag_slot *slot = results->filled[i];
    uintptr_t start = (uintptr_t)text.bytes - (uintptr_t)slot->text.bytes;
    uint32_t length = (uint32_t)slot->text.length;
    if (start <= length && text.length <= length - start) return slot;
  }
  return NULL;
}

static uag_span user_agent_of(const uag_results *results) {
  uint32_t header = results->schema->user_agent;
  return header == UAG_NONE ? (uag_span){0} : results->header_values[header];
}

// There is one matched text, that of the user agent. A search of anything else marks nothing.
static uint32_t walk_marking(uag_results *results, const uag_key *key, const uag_text *text) {
  uag_tally *tally = &results->walker.tally;
  char *marks = tally->marks;
  uint32_t mark_count = tally->mark_count;
  uintptr_t start = (uintptr_t)text->bytes - (uintptr_t)user_agent_of(results).bytes;
  tally->marks = start < mark_count ? marks + start : NULL;
  tally->mark_count = mark_count - (uint32_t)start;
  tally->examined = -1;
  uint32_t profile = uag_walk(&results->walker, key, text);
  tally->marks = marks;
  tally->mark_count = mark_count;
  return profile;
}

uint32_t uag_search(uag_results *results, const uag_key *key, uag_span span) {
  uag_slot *slot = slot_holding(results, span);
  uag_text text;
  if (slot) {
    const uag_text *whole = uag_slot_text(results, slot);
    ptrdiff_t start = span.bytes - whole->bytes;
    text = (uag_text){span.bytes, whole->sums + start, whole->powers + start, (int32_t)span.length};
  } else {
    span.length = UAG_MIN(span.length, UAG_MAX_OWN_TEXT);
    text = uag_scratch_text(results, span);
  }
  return results->walker.tally.marks ? walk_marking(results, key, &text)
                                     : uag_walk(&results->walker, key, &text);
}

void uag_set_profile(uag_results *results, uint32_t component, uint32_t profile) {
  if (uag_is_active(results->data, component)) results->answer.profiles[component] = profile;
}

static uag_patch *add_patch(uag_results *results, uint32_t property, uint32_t value) {
  uag_answer *answer = &results->answer;
  if (answer->patch_count == UAG_MAX_REFINER_PATCHES || !uag_is_selected(results->data, property)) {
    return NULL;
  }
  answer->patches[answer->patch_count] = (uag_patch){.property = property, .value = value};
  return &answer->patches[answer->patch_count++];
}

void uag_patch_nothing(uag_results *results, uint32_t property) {
  add_patch(results, property, UAG_NONE);
}

void uag_patch_value(uag_results *results, uint32_t property, uint32_t value) {
  add_patch(results, property, value < results->schema->value_count ? value : UAG_NONE);
}

void uag_patch_text(uag_results *results, uint32_t property, uag_span text) {
  uag_patch *patch = add_patch(results, property, UAG_NONE);
  if (!patch) return;
  if (text.length > UAG_MAX_PATCH_TEXT) {
    text.length = UAG_MAX_PATCH_TEXT;
    while (text.length > 0 && (text.bytes[text.length] & 0xc0) == 0x80) text.length--;
  }
  char *copy = results->patch_text + results->patch_text_size;
  if (text.length > 0) memcpy(copy, text.bytes, text.length);
  results->patch_text_size += text.length;
  patch->text = (uag_span){copy, text.length};
}

void uag_drop_patches(uag_results *results, uint32_t component) {
  uag_answer *answer = &results->answer;
  uint32_t kept = 0;
  for (uint32_t i = 0; i < answer->patch_count; i++) {
    if (results->schema->properties[answer->patches[i].property].component != component) {
      answer->patches[kept++] = answer->patches[i];
    }
  }
  answer->patch_count = kept;
}

// All of the refiner's searches share one result.
void uag_search_refined(uag_results *results) {
  bool any = false;
  for (uint32_t i = 0; i < results->filled_count; i++) {
    const uag_slot *slot = results->filled[i];
    size_t index = (size_t)(slot - results->slots);
    uag_source source = (uag_source)(index % UAG_SOURCE_COUNT);
    uag_span *value = &results->header_values[index / UAG_SOURCE_COUNT];
    if (source == UAG_FROM_COOKIE || (source == UAG_FROM_HEADER && value->bytes)) continue;
    *value = (uag_span){slot->text.bytes, (uint32_t)slot->text.length};
    any = true;
  }
  if (!any) return;
  uag_begin_tally(results, user_agent_of(results).length);
  uag_refine(results->data->refiner, results, results->header_values);
  uag_add_tallied_result(results);
  for (uint32_t i = 0; i < results->filled_count; i++) {
    size_t index = (size_t)(results->filled[i] - results->slots);
    results->header_values[index / UAG_SOURCE_COUNT] = (uag_span){0};
  }
}
