// Which texts each component searches, and in what order.
#include "detect/results.h"

// Each search starts its result's metrics afresh, so a result has those of the one that succeeded.
static bool search(uag_results *results, const uag_key *key, const uag_text *text, bool *searched) {
  *searched = true;
  uag_begin_tally(results, (uint32_t)text->length);
  uint32_t profile = uag_walk(&results->walker, key, text);
  results->answer.profiles[key->component] = profile;
  return profile != UAG_NONE;
}

static bool join_parts(uag_results *results, const uag_header *header, uag_source source,
                       uag_span *joined) {
  *joined = (uag_span){results->joined, 0};
  for (uint32_t i = 0; i < header->part_count; i++) {
    const uag_text *part = &uag_slot_of(results, header->parts[i], source)->text;
    uag_span value = {part->bytes, (uint32_t)part->length};
    if (!value.bytes ||
        !uag_append_part(results->data, results->joined, &joined->length, i, value)) {
      return false;
    }
  }
  return header->part_count > 0;
}

static bool search_source(uag_results *results, const uag_component *component, uag_source source,
                          bool *searched) {
  for (uint32_t k = 0; k < component->key_count; k++) {
    const uag_key *key = &component->keys[component->keys[k].first];
    uag_slot *slot = uag_slot_of(results, key->header, source);
    if (slot->text.bytes && search(results, key, uag_slot_text(results, slot), searched))
      return true;
    uag_span joined;
    if (join_parts(results, &results->schema->headers[key->header], source, &joined)) {
      uag_text text = uag_scratch_text(results, joined);
      if (search(results, key, &text, searched)) return true;
    }
  }
  return false;
}

void uag_search_components(uag_results *results) {
  for (uint32_t c = 0; c < results->schema->component_count; c++) {
    const uag_component *component = &results->schema->components[c];
    bool searched = false;
    if (!results->data->active[c]) continue;
    if (search_source(results, component, UAG_FROM_QUERY, &searched) ||
        search_source(results, component, UAG_FROM_HEADER, &searched)) {
      uag_add_tallied_result(results);
    } else if (searched) {
      uag_add_blank_result(results);
    }
  }
}

// With nothing but a user agent, all the searches share one result.
void uag_search_user_agent(uag_results *results, uag_slot *slot) {
  const uag_schema *schema = results->schema;
  const uag_text *text = uag_slot_text(results, slot);
  uag_begin_tally(results, (uint32_t)text->length);
  for (uint32_t c = 0; c < schema->component_count; c++) {
    const uag_component *component = &schema->components[c];
    uint32_t *profile = &results->answer.profiles[c];
    for (uint32_t k = 0; k < component->key_count && results->data->active[c]; k++) {
      if (component->keys[k].header != schema->user_agent) continue;
      *profile = uag_walk(&results->walker, &component->keys[k], text);
      if (*profile != UAG_NONE) break;
      if (results->data->options.allow_unmatched) *profile = component->default_profile;
    }
  }
  uag_add_tallied_result(results);
}
