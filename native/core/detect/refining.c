#include "detect/results.h"
#include "refine/refine.h"

uag_reader *uag_results_reader(uag_results *results) { return &results->walker.reader; }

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

uag_text uag_hash_text(uag_results *results, uag_span searched, const char *shown) {
  uag_text text = uag_scratch_text(results, searched);
  text.bytes = shown;
  return text;
}

static void ignore_search(void *state, const uag_key *key, uag_span text, uint32_t profile) {
  (void)state, (void)key, (void)text, (void)profile;
}

uint32_t uag_search(uag_results *results, const uag_key *key, const uag_text *text, uag_span shown,
                    uint32_t most_nodes) {
  uag_walker *walker = &results->walker;
  const uag_tracer *tracer = walker->tracer;
  walker->most_nodes = most_nodes;
  if (!tracer && !walker->tally.marks) return uag_walk(walker, key, text);
  // The walk would report the text at the length that was searched.
  uag_tracer steps_only = {tracer ? tracer->state : NULL, tracer ? tracer->step : NULL,
                           ignore_search};
  if (tracer) walker->tracer = &steps_only;
  uint32_t profile = walk_marking(results, key, text);
  walker->tracer = tracer;
  if (tracer) tracer->search(tracer->state, key, shown, profile);
  return profile;
}

void uag_set_profile(uag_results *results, uint32_t component, uint32_t profile) {
  if (uag_is_active(results->data, component)) results->answer.profiles[component] = profile;
}

void uag_patch_text(uag_results *results, uint32_t property, uag_span text) {
  uag_answer *answer = &results->answer;
  if (answer->patch_count == UAG_MAX_REFINER_PATCHES || !uag_is_selected(results->data, property)) {
    return;
  }
  uag_patch *patch = &answer->patches[answer->patch_count++];
  *patch = (uag_patch){.property = property};
  if (!text.bytes) return;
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
