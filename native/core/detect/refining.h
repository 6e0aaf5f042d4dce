// What a refiner can do during one detection. With uagraph.h, this is all that it needs.
#ifndef UAG_REFINING_H
#define UAG_REFINING_H

#include "uagraph.h"

enum {
  UAG_MAX_REFINER_PATCHES = 32,  // Further ones are dropped.
  UAG_MAX_PATCH_TEXT = 128,      // A longer text is cut, at a whole character.
  UAG_MAX_OWN_TEXT = 512,        // How much is searched of a text that is not in a header's value.
};

// For the uag_read_ and uag_profile_ functions. The detection ends it, and reports its failure.
uag_reader *uag_results_reader(uag_results *results);

// Searches a text with a key of the schema, and adds to the metrics and the trace. A text that lies
// within a header's value reuses the hashes of that value. Returns a profile's offset, or UAG_NONE.
// Difference and drift apply, as the options say.
uint32_t uag_search(uag_results *results, const uag_key *key, uag_span text);

// The profile of a component that is not active is dropped afterwards.
void uag_set_profile(uag_results *results, uint32_t component, uint32_t profile);

// The last patch of a property wins. One for a property that is not selected, or is UAG_NONE, is
// ignored. A text is copied.
void uag_patch_nothing(uag_results *results, uint32_t property);
void uag_patch_value(uag_results *results, uint32_t property, uint32_t value);
void uag_patch_text(uag_results *results, uint32_t property, uag_span text);

#endif
