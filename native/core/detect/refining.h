// What a refiner can do during one detection. With uagraph.h, this is all that it needs.
#ifndef UAG_REFINING_H
#define UAG_REFINING_H

#include "graph/kernel.h"

enum {
  UAG_MAX_PARTS = 8,         // Components, the reserved one included.
  UAG_MAX_PATCH_TEXT = 128,  // A longer text is cut, at a whole character.
  UAG_TEXT_BLOCK = 16,
  UAG_MAX_OWN_TEXT = 512,  // The longest text that a refiner can search.
};

// Room for the text of each property's patch, and for one more that may replace it. One byte more
// than is kept shows whether the cut falls inside a character; the rest of that block is spare.
typedef char uag_patch_room[UAG_MAX_FIELDS][2][UAG_MAX_PATCH_TEXT + UAG_TEXT_BLOCK];

// For the uag_read_ and uag_profile_ functions. The detection ends it, and reports its failure.
uag_reader *uag_results_reader(uag_results *results);
uag_patch_room *uag_results_room(uag_results *results);

// The value that a profile of a property's component has for it, or UAG_NONE.
uint32_t uag_stored_value(uag_results *results, uint32_t profile, uint32_t property);

// Hashes a text for any number of searches; it lasts until the next one is hashed. Traces and the
// matched text show `shown` in its place, which is as long, or one byte shorter.
uag_text uag_hash_text(uag_results *results, uag_span searched, const char *shown);

typedef struct {
  uag_key key;          // Its `component` is the one that the search is about.
  bool ignores_case;    // The text has no small letters.
  uint32_t most_nodes;  // It fails rather than pass this many; 0 for no limit.
} uag_search_plan;

// Adds to the metrics and the trace. Returns a profile's offset, or UAG_NONE if the search fails.
uint32_t uag_search(uag_results *results, const uag_search_plan *plan, const uag_text *text,
                    uag_span shown);

// A search that the refiner makes by itself reports its outcome, and before that each of its nodes
// if anything is watching them. `window` is a part of `text`.
bool uag_is_watched(const uag_results *results);
void uag_report_node(uag_results *results, uint32_t node, uag_span text, uag_span window,
                     bool matched);
void uag_report_search(uag_results *results, const uag_key *key, uag_span text, uint32_t profile,
                       uint32_t nodes, uint32_t matched_nodes);

// Hands over the profile of each component but the reserved one, and a text for each property that
// has a bit in `changed`. A text must last as long as the answer; one with NULL `bytes` leaves the
// property with no value. Whatever is not selected is dropped.
void uag_settle(uag_results *results, const uint32_t *profiles, uint32_t changed,
                const uag_span *texts);

#endif
