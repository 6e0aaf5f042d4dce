// The refiner finishes the answers of a file compiled from rules, which has reserved components
// and properties. It takes the place of the ordinary search. Ids and overrides still win over it.
#ifndef UAG_REFINE_H
#define UAG_REFINE_H

#include "detect/refining.h"

typedef struct uag_refiner uag_refiner;

// Called once the data is otherwise ready, and only if its schema is `refined`. Leaving `*refiner`
// NULL keeps the ordinary search. On failure, fill in the error (base/status.h) and return false.
bool uag_refiner_open(const uag_data *data, uag_refiner **refiner, uag_error *error);
void uag_refiner_close(uag_refiner *refiner);

// Runs on any number of threads at once, each with its own results. `headers` has the value of each
// header of the schema, by index: `query.` before `header.`, after conversions, with NULL `bytes`
// if it is absent. `count` are present, at least one. Values hold no NUL, and are not followed by
// one.
void uag_refine(const uag_refiner *refiner, uag_results *results, const uag_span *headers,
                uint32_t count);

#endif
