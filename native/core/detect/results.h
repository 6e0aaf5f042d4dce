// The working state of one detection, which the files of this folder share.
#ifndef UAG_RESULTS_H
#define UAG_RESULTS_H

#include "detect/data.h"
#include "graph/walk.h"

// Where a header's value came from, in the order of the evidence.
typedef enum { UAG_FROM_COOKIE, UAG_FROM_HEADER, UAG_FROM_QUERY, UAG_SOURCE_COUNT } uag_source;

// The first entry of one known header under one prefix.
typedef struct {
  uag_text text;      // Its `bytes` are NULL if it is absent, and its `sums` until it is searched.
  uag_span original;  // What it was before any conversion.
  uint32_t header;
  uag_source source;
} uag_slot;

struct uag_results {
  const uag_data *data;
  const uag_schema *schema;
  uag_answer answer;
  uag_walker walker;
  bool wants_metrics;

  uag_slot *slots;    // By header, and then by source.
  uag_slot **filled;  // Those that are present.
  uint32_t filled_count;
  uag_span *header_values;  // By header, for compiled rules. All absent between detections.

  // One block: `table_size` each of powers, inverses and sums for a text that is not a slot's, and
  // then the sums of the slots.
  uint32_t *tables;
  size_t table_size, slot_sums_size, slot_sums_used;

  char *joined;     // The value of a pseudo header.
  char *marks;      // The matched text of each result.
  char *converted;  // Allocated by the first conversion.
  uag_patch *overrides;
  uint32_t override_count, override_capacity;

  uag_run *run;  // As the data has rules or stages.
  uag_stages_run *stages_run;
  uint32_t stored[UAG_MAX_FIELDS];

  uag_tracer tracer;
  struct {
    uint8_t *bytes;
    uint32_t size, capacity;
    bool failed;  // For want of memory.
  } trace;
};

static inline uag_slot *uag_slot_of(const uag_results *results, uint32_t header,
                                    uag_source source) {
  return &results->slots[(size_t)header * UAG_SOURCE_COUNT + source];
}

static inline uint32_t uag_max_patches(const uag_data *data) {
  return UAG_MAX_FIELDS + data->selected_count;
}

static inline uag_span uag_searched_part(uag_span header) {
  return (uag_span){header.bytes ? header.bytes : "",
                    UAG_MIN(header.length, UAG_MAX_HEADER_LENGTH)};
}

// ---- results.c

void uag_results_begin(uag_results *results);
// The first value given for a slot stays.
void uag_fill_slot(uag_results *results, uag_slot *slot, uag_span value);
// The slot of the first entry of a header under any prefix, or NULL.
uag_slot *uag_first_slot(const uag_results *results, uint32_t header);
// Makes room to search every slot. No slot may change afterwards.
bool uag_reserve_sums(uag_results *results);
const uag_text *uag_slot_text(uag_results *results, uag_slot *slot);
// Lasts until the next one.
uag_text uag_scratch_text(uag_results *results, uag_span text);

// Starts a tally for the next result, whose matched text is as long as the text searched.
void uag_begin_tally(uag_results *results, uint32_t text_length);
void uag_add_tallied_result(uag_results *results);
void uag_add_blank_result(uag_results *results);

// ---- search.c

void uag_search_components(uag_results *results);
void uag_search_user_agent(uag_results *results, uag_slot *slot);

// ---- compiled.c

void uag_search_compiled(uag_results *results);
// Takes back the texts that rules gave a component's properties.
void uag_drop_patches(uag_results *results, uint32_t component);
void uag_finish_stored(uag_results *results);

// The selected properties for which the rules have built a text, whether or not they kept it.
static inline uint32_t uag_built_properties(const uag_results *results) {
  return (uint32_t)results->run->fields.built & results->data->selected_fields;
}

// The fields as an answer's stored values. A negative one becomes UAG_NONE.
static inline void uag_store_fields(const uag_results *results, uint32_t *restrict stored) {
  const int32_t *restrict values = results->run->fields.values;
  uint32_t first = results->schema->value_count;
  for (uint32_t p = 0; p < UAG_MAX_FIELDS; p++) {
    stored[p] = (first + (uint32_t)values[p]) | -(uint32_t)(values[p] < 0);
  }
}

// ---- trace.c

void uag_trace_rule(uag_results *results, const uag_rule_match *match);

// ---- special.c: evidence that is not a header

// `key_count` counts all the evidence, since the official engine sizes its table by that.
void uag_begin_overrides(uag_results *results, uint32_t key_count);
void uag_read_overrides(uag_results *results, const uag_evidence *evidence);
// Blanks the script that asks for hints if they are all here, and adds the overrides as patches.
void uag_finish_overrides(uag_results *results);
bool uag_apply_device_ids(uag_results *results, const uag_evidence *evidence);  // True if any did.
void uag_apply_profile_ids(uag_results *results, const uag_evidence *evidence);
bool uag_apply_conversions(uag_results *results,
                           const uag_evidence *evidence);  // False: no memory.

#endif
