// Visiting every node of a file's graphs once, which is done only while it loads.
#ifndef UAG_TRAVERSE_H
#define UAG_TRAVERSE_H

#include "graph/node.h"

// A node takes at least 18 bytes, so no two have the same number. The numbers have gaps.
static inline uint32_t uag_node_number(uint32_t offset) { return offset / UAG_NODE_HEAD_SIZE; }

// Whether some hash leads to this record. The others may hold anything.
bool uag_is_findable(uag_reader *reader, const uag_node *node, uint32_t index);

typedef void (*uag_node_visitor)(void *state, const uag_node *node);

// Checks that the enabled graphs are whole and have no cycle. `visit`, which may be NULL, gets each
// of their nodes after all the nodes that it leads to.
bool uag_traverse(uag_reader *reader, const bool graphs[UAG_GRAPH_COUNT], uag_node_visitor visit,
                  void *state, uag_error *error);

#endif
