// From evidence to an answer: the order of the steps.
#include "detect/results.h"

// The slot of the one entry there is, if that is a user agent. It takes a shorter path, whose
// metrics and defaults differ.
static uag_slot *lone_user_agent(const uag_results *results, uint32_t entry_count) {
  uint32_t header = results->schema->user_agent;
  if (entry_count != 1 || header == UAG_NONE || results->schema->rules_version > 0) return NULL;
  return uag_first_slot(results, header);
}

static void apply_defaults(uag_results *results) {
  for (uint32_t c = 0; c < results->schema->component_count; c++) {
    uint32_t *profile = &results->answer.profiles[c];
    if (*profile == UAG_NONE) *profile = results->schema->components[c].default_profile;
  }
  if (results->answer.result_count == 0) uag_add_blank_result(results);
}

static bool search(uag_results *results, uag_slot *lone) {
  if (results->schema->rules_version > 0) {
    uag_search_compiled(results);
  } else if (!uag_reserve_sums(results)) {
    return false;
  } else if (lone) {
    uag_search_user_agent(results, lone);
  } else {
    uag_search_components(results);
  }
  return true;
}

static uag_status finish(uag_results *results, const uag_slot *lone, bool had_memory) {
  if (!lone) {
    if (results->data->options.allow_unmatched) apply_defaults(results);
    uag_finish_overrides(results);
  }
  if (results->data->rules) uag_finish_stored(results);
  uag_status status = uag_reader_end(&results->walker.reader);
  return had_memory && !results->trace.failed ? status : UAG_NO_MEMORY;
}

uag_status uag_detect_headers(uag_results *results, const uag_header_value *headers,
                              uint32_t count) {
  uag_results_begin(results);
  uag_begin_overrides(results, count);
  for (const uag_header_value *h = headers; h < headers + count; h++) {
    if (h->header >= results->schema->header_count) continue;
    uag_span value = uag_searched_part(h->value);
    uag_fill_slot(results, uag_slot_of(results, h->header, UAG_FROM_HEADER), value);
  }
  uag_slot *lone = lone_user_agent(results, count);
  return finish(results, lone, search(results, lone));
}

// Returns how many entries have a prefix that detection reads.
static uint32_t fill_slots(uag_results *results, const uag_evidence *evidence) {
  uint32_t count = 0;
  for (const uag_entry *e = evidence->entries; e < evidence->entries + evidence->count; e++) {
    if (e->prefix & (UAG_PREFIX_SERVER | UAG_PREFIX_IGNORE)) continue;
    count++;
    uag_source source = e->prefix == UAG_PREFIX_QUERY    ? UAG_FROM_QUERY
                        : e->prefix == UAG_PREFIX_COOKIE ? UAG_FROM_COOKIE
                                                         : UAG_FROM_HEADER;
    uint32_t header = uag_find_header(results->data, e->name);
    if (header != UAG_NONE) uag_fill_slot(results, uag_slot_of(results, header, source), e->value);
  }
  return count;
}

uag_status uag_detect(uag_results *results, const uag_evidence *evidence) {
  uag_results_begin(results);
  uag_slot *lone = lone_user_agent(results, fill_slots(results, evidence));
  if (lone) return finish(results, lone, search(results, lone));
  uag_begin_overrides(results, evidence->count);
  uag_read_overrides(results, evidence);
  bool had_memory = uag_apply_device_ids(results, evidence) ||
                    (uag_apply_conversions(results, evidence) && search(results, NULL));
  uag_apply_profile_ids(results, evidence);
  return finish(results, NULL, had_memory);
}
