// Makes the answer of a compiled file, from its rules or from the stages of version 1.
#include "detect/results.h"

static uag_span user_agent_of(const uag_results *results) {
  uint32_t header = results->schema->user_agent;
  return header == UAG_NONE ? (uag_span){0} : results->header_values[header];
}

static void add_patch(uag_results *results, uint32_t property, uag_span text) {
  results->answer.patches[results->answer.patch_count++] = (uag_patch){property, text};
}

static void run_stages(uag_results *results) {
  uag_stages_run *run = results->stages_run;
  uag_run_stages(run, results->header_values);
  for (uint32_t c = 0; c + 1 < results->schema->component_count; c++) {
    if (results->data->active[c]) results->answer.profiles[c] = run->profiles[c];
  }
  for (uint32_t left = run->changed & results->data->selected_fields; left; left &= left - 1) {
    uint32_t property = (uint32_t)uag_lowest_bit(left);
    add_patch(results, property, run->fields[property]);
  }
}

// A rule may search a part that was cut from the user agent, so its match is found again there.
static void mark(uag_results *results, const uag_rule_match *match) {
  const uag_tally *tally = &results->walker.tally;
  uag_span whole = user_agent_of(results);
  uag_span text = {match->subject.bytes + match->start, match->end - match->start};
  uint32_t at = uag_find(whole, match->subject.bytes == whole.bytes ? match->start : 0, text);
  if (at < tally->mark_count) {
    memcpy(tally->marks + at, text.bytes, UAG_MIN(text.length, tally->mark_count - at));
  }
}

static void watch(void *state, const uag_rule_match *match) {
  uag_results *results = state;
  if (match->end < match->start) return;
  bool sets_property = (uint32_t)match->changed != 0;
  if (results->walker.tally.marks && sets_property && !match->is_fixed &&
      match->header == results->schema->user_agent) {
    mark(results, match);
  }
  if (results->walker.tracer) uag_trace_rule(results, match);
}

static void run_rules(uag_results *results, uint32_t present) {
  uag_run *run = results->run;
  uag_tally *tally = &results->walker.tally;
  uag_watcher watcher = {results, watch};
  uag_run_rules(run, &(uag_headers){results->header_values, present, present},
                tally->marks || results->walker.tracer ? &watcher : NULL);
  tally->iterations = run->tried;
  tally->matched_nodes = run->matched;
  tally->graphs = run->matched > 0 ? 1u << UAG_PREDICTIVE : 0;
  for (uint32_t c = 0; c < results->schema->component_count; c++) {
    if (results->data->active[c]) results->answer.profiles[c] = UAG_FROM_RULES;
  }
  const uag_fields *fields = &run->fields;
  for (uint32_t left = uag_built_properties(results); left; left &= left - 1) {
    uint32_t field = (uint32_t)uag_lowest_bit(left);
    if (fields->values[field] == UAG_OWN_TEXT) add_patch(results, field, fields->texts[field]);
  }
}

// All the searches share one result. A value in the query comes before the header's.
void uag_search_compiled(uag_results *results) {
  uint32_t present = 0;
  for (uint32_t i = 0; i < results->filled_count; i++) {
    const uag_slot *slot = results->filled[i];
    uag_span *value = &results->header_values[slot->header];
    if (slot->source == UAG_FROM_COOKIE || (slot->source == UAG_FROM_HEADER && value->bytes)) {
      continue;
    }
    present |= uag_header_bit(slot->header);
    *value = (uag_span){slot->text.bytes, (uint32_t)slot->text.length};
  }
  if (!present) return;
  uag_begin_tally(results, user_agent_of(results).length);
  if (results->run) {
    run_rules(results, present);
  } else {
    run_stages(results);
  }
  uag_add_tallied_result(results);
  for (uint32_t i = 0; i < results->filled_count; i++) {
    results->header_values[results->filled[i]->header] = (uag_span){0};
  }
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

static void store_profile(uag_results *results, uint32_t component) {
  const uag_schema *schema = results->schema;
  uag_reader *reader = &results->walker.reader;
  uag_profile profile;
  bool has_profile = uag_read_profile(reader, results->answer.profiles[component], &profile);
  for (uint32_t p = 0; p < UAG_MIN(schema->property_count, UAG_MAX_FIELDS); p++) {
    if (schema->properties[p].component != component) continue;
    uint32_t position;
    bool has_value = has_profile && uag_profile_values(reader, &profile, p, &position);
    results->stored[p] = has_value ? uag_profile_value(reader, &profile, position) : UAG_NONE;
  }
}

void uag_finish_stored(uag_results *results) {
  uag_store_fields(results, results->stored);
  for (uint32_t c = 0; c < results->schema->component_count; c++) {
    if (results->answer.profiles[c] != UAG_FROM_RULES && results->data->active[c]) {
      store_profile(results, c);
    }
  }
  results->answer.stored = results->stored;
}
