// What a refiner can do during one detection. With uagraph.h, this is all that it needs.
#ifndef UAG_REFINING_H
#define UAG_REFINING_H

#include "graph/kernel.h"

enum {
  UAG_MAX_REFINER_PATCHES = 32,  // Further ones are dropped.
  UAG_MAX_PATCH_TEXT = 128,      // A longer text is cut, at a whole character.
  UAG_MAX_OWN_TEXT = 512,        // The longest text that a refiner can search.
};

// For the uag_read_ and uag_profile_ functions. The detection ends it, and reports its failure.
uag_reader *uag_results_reader(uag_results *results);

// Hashes a text for any number of searches; it lasts until the next one is hashed. Traces and the
// matched text show `shown` in its place, which is as long, or one byte shorter.
uag_text uag_hash_text(uag_results *results, uag_span searched, const char *shown);

// Adds to the metrics and the trace. Returns a profile's offset, or UAG_NONE if the search fails or
// would pass `most_nodes`, unless that is 0.
uint32_t uag_search(uag_results *results, const uag_key *key, const uag_text *text, uag_span shown,
                    uint32_t most_nodes);

// The profile of a component that is not active is dropped afterwards.
void uag_set_profile(uag_results *results, uint32_t component, uint32_t profile);

// The last patch of a property wins. One for a property that is not selected is ignored. A text is
// copied; one with NULL `bytes` leaves the property with no value.
void uag_patch_text(uag_results *results, uint32_t property, uag_span text);

#endif
