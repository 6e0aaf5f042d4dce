// Once a node has matched and every path from there ends at the same profile, the rest of the walk
// changes nothing but its metrics. A copy of the graphs without those parts serves the detections
// that need no metrics: it has fewer nodes to visit, and more of them stay in the processor's
// cache.
#ifndef UAG_REDUCE_H
#define UAG_REDUCE_H

#include "file/file.h"

// Checks the graphs as uag_traverse does. If the copy would be small enough to be worth its memory,
// it sets the file's `reduced` nodes and each key's `reduced_roots`.
bool uag_reduce(uag_file *file, uag_reader *reader, const bool graphs[UAG_GRAPH_COUNT],
                uag_error *error);

#endif
