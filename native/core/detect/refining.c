#include "detect/results.h"
#include "refine/refine.h"

// A walk may pass this many times the nodes when it has no index to skip them by.
enum { UNINDEXED_COST = 4 };

uag_reader *uag_results_reader(uag_results *results) { return &results->walker.reader; }
uag_patch_room *uag_results_room(uag_results *results) { return &results->patch_room; }

static uag_span user_agent_of(const uag_results *results) {
  uint32_t header = results->schema->user_agent;
  return header == UAG_NONE ? (uag_span){0} : results->header_values[header];
}

uag_text uag_hash_text(uag_results *results, uag_span searched, const char *shown) {
  uag_text text = uag_scratch_text(results, searched);
  text.bytes = shown;
  if (results->walker.candidates) results->walker.candidates->swept = false;
  return text;
}

static uint32_t walk(uag_walker *walker, const uag_search_plan *plan, const uag_text *text) {
  return plan->ignores_case && walker->candidates ? uag_walk_indexed(walker, &plan->key, text)
                                                  : uag_walk(walker, &plan->key, text);
}

// There is one matched text, that of the user agent. A search of anything else marks nothing.
static uint32_t walk_marking(uag_results *results, const uag_search_plan *plan,
                             const uag_text *text) {
  uag_tally *tally = &results->walker.tally;
  char *marks = tally->marks;
  uint32_t mark_count = tally->mark_count;
  uintptr_t start = (uintptr_t)text->bytes - (uintptr_t)user_agent_of(results).bytes;
  tally->marks = start < mark_count ? marks + start : NULL;
  tally->mark_count = mark_count - (uint32_t)start;
  tally->examined = -1;
  uint32_t profile = walk(&results->walker, plan, text);
  tally->marks = marks;
  tally->mark_count = mark_count;
  return profile;
}

static void ignore_search(void *state, const uag_key *key, uag_span text, uint32_t profile) {
  (void)state, (void)key, (void)text, (void)profile;
}

uint32_t uag_search(uag_results *results, const uag_search_plan *plan, const uag_text *text,
                    uag_span shown) {
  uag_walker *walker = &results->walker;
  const uag_tracer *tracer = walker->tracer;
  walker->most_nodes = plan->most_nodes * (walker->candidates ? 1 : UNINDEXED_COST);
  if (!uag_is_watched(results)) return walk(walker, plan, text);
  // The walk would report the text at the length that was searched.
  uag_tracer steps_only = {tracer ? tracer->state : NULL, tracer ? tracer->step : NULL,
                           ignore_search};
  if (tracer) walker->tracer = &steps_only;
  uint32_t profile = walk_marking(results, plan, text);
  walker->tracer = tracer;
  if (tracer) tracer->search(tracer->state, &plan->key, shown, profile);
  return profile;
}

bool uag_is_watched(const uag_results *results) {
  return results->walker.tracer || results->walker.tally.marks;
}

void uag_report_node(uag_results *results, uint32_t node, uag_span text, uag_span window,
                     bool matched) {
  const uag_tally *tally = &results->walker.tally;
  uintptr_t start = (uintptr_t)window.bytes - (uintptr_t)user_agent_of(results).bytes;
  if (matched && start < tally->mark_count) {
    memcpy(tally->marks + start, window.bytes, UAG_MIN(window.length, tally->mark_count - start));
  }
  const uag_tracer *tracer = results->walker.tracer;
  int32_t at = (int32_t)(window.bytes - text.bytes);
  uag_step step = {node, UAG_PREDICTIVE, UAG_RULE_EXACT, at, at, window.length, matched ? at : -1};
  if (tracer) tracer->step(tracer->state, &step);
}

void uag_report_search(uag_results *results, const uag_key *key, uag_span text, uint32_t profile,
                       uint32_t nodes, uint32_t matched_nodes) {
  uag_tally *tally = &results->walker.tally;
  tally->iterations += nodes;
  tally->matched_nodes += matched_nodes;
  if (profile != UAG_NONE) tally->graphs |= 1u << UAG_PREDICTIVE;
  const uag_tracer *tracer = results->walker.tracer;
  if (tracer) tracer->search(tracer->state, key, text, profile);
}

void uag_settle(uag_results *results, const uint32_t *profiles, uint32_t changed,
                const uag_span *texts) {
  const uag_data *data = results->data;
  uag_answer *answer = &results->answer;
  for (uint32_t c = 0; c + 1 < results->schema->component_count; c++) {
    if (data->active[c]) answer->profiles[c] = profiles[c];
  }
  for (; changed != 0; changed &= changed - 1) {
    uint32_t property = (uint32_t)uag_lowest_bit(changed);
    uag_span text = texts[property];
    if (text.length > UAG_MAX_PATCH_TEXT) {
      text.length = UAG_MAX_PATCH_TEXT;
      while (text.length > 0 && (text.bytes[text.length] & 0xc0) == 0x80) text.length--;
    }
    answer->patches[answer->patch_count] = (uag_patch){property, text};
    answer->patch_count += data->selection[property].selected;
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

// All of the refiner's searches share one result.
void uag_search_refined(uag_results *results) {
  uint32_t count = 0;
  for (uint32_t i = 0; i < results->filled_count; i++) {
    const uag_slot *slot = results->filled[i];
    size_t index = (size_t)(slot - results->slots);
    uag_source source = (uag_source)(index % UAG_SOURCE_COUNT);
    uag_span *value = &results->header_values[index / UAG_SOURCE_COUNT];
    if (source == UAG_FROM_COOKIE || (source == UAG_FROM_HEADER && value->bytes)) continue;
    count += !value->bytes;
    *value = (uag_span){slot->text.bytes, (uint32_t)slot->text.length};
  }
  if (count == 0) return;
  uag_begin_tally(results, user_agent_of(results).length);
  uag_refine(results->data->refiner, results, results->header_values, count);
  uag_add_tallied_result(results);
  for (uint32_t i = 0; i < results->filled_count; i++) {
    size_t index = (size_t)(results->filled[i] - results->slots);
    results->header_values[index / UAG_SOURCE_COUNT] = (uag_span){0};
  }
}
