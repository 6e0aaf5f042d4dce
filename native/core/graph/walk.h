// Searching one text with one key: the walk from a root to a leaf, and its retries.
#ifndef UAG_WALK_H
#define UAG_WALK_H

#include "graph/candidates.h"

// What the searches of one result add up to.
typedef struct {
  uint32_t iterations, matched_nodes, difference, drift;
  unsigned graphs;   // A bit for each graph that has succeeded.
  int32_t examined;  // The last position that a node looked at, or -1.
  char *marks;       // NULL, or where matched windows are copied to, up to `mark_count` bytes.
  uint32_t mark_count;
} uag_tally;

typedef struct {
  uag_reader reader;
  const uag_nodes *nodes;
  const uag_options *options;
  const uag_kernel *kernel;
  const uag_tracer *tracer;
  uint32_t most_nodes;  // A walk fails rather than pass this many; 0 for no limit.
  uag_tally tally;
  uag_candidates *candidates;  // NULL unless the file has an index that the options allow.
} uag_walker;

// The offset of the profile that the search ends at, or UAG_NONE if it fails.
uint32_t uag_walk(uag_walker *walker, const uag_key *key, const uag_text *text);
// The same through the index, for a text with no small letters. `candidates` must be of this text.
uint32_t uag_walk_indexed(uag_walker *walker, const uag_key *key, const uag_text *text);

#endif
