// Depth first and without recursion: graphs are large, deep and shared.
#include "graph/traverse.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/status.h"

// One byte for each node number says at which even offset a node starts, if one does, and how far
// the traversal has got with it.
enum { PLACE = 0x0f, STARTS = 0x10, ENTERED = 0x20, FINISHED = 0x40 };

// A damaged table could make a lookup for each of its records quadratic.
enum { LONGEST_BUCKET = 256 };

typedef struct {
  uint32_t node;
  uint32_t next;  // The record to follow next; the unmatched branch comes after the last.
} frame;

typedef struct {
  uag_reader *reader;
  const uag_nodes *nodes;
  uag_error *error;
  uag_node_visitor visit;
  void *state;
  uint8_t *marks;
  frame *path;
  size_t depth, capacity;
} traversal;

bool uag_is_findable(uag_reader *reader, const uag_node *node, uint32_t index) {
  uint32_t code = uag_node_record(reader, node, index).code;
  uint32_t found = uag_node_find(reader, node, code, LONGEST_BUCKET);
  return found == index || found == UAG_GAVE_UP;
}

static uint8_t place_of(uint32_t offset) { return (uint8_t)(offset % UAG_NODE_HEAD_SIZE / 2); }

static bool mark_starts(traversal *t) {
  uag_node node;
  for (uint32_t offset = 0; offset < t->nodes->length; offset += uag_node_size(&node)) {
    if (!uag_read_node(t->reader, t->nodes, offset, &node)) {
      return uag_damaged(t->error, UAG_NODES, "the one at %" PRIu32 " runs past their end", offset);
    }
    t->marks[uag_node_number(offset)] = STARTS | place_of(offset);
  }
  return true;
}

static bool enter(traversal *t, uint32_t offset, uag_collection_id referrer) {
  bool inside = offset < t->nodes->length && offset % 2 == 0;
  uint8_t *mark = inside ? &t->marks[uag_node_number(offset)] : NULL;
  if (!mark || (*mark & (STARTS | PLACE)) != (STARTS | place_of(offset))) {
    return uag_damaged(t->error, referrer, "a branch leads to %" PRIu32 ", where no node starts",
                       offset);
  }
  if (*mark & FINISHED) return true;
  if (*mark & ENTERED) {
    return uag_damaged(t->error, UAG_NODES, "there is a cycle through the one at %" PRIu32, offset);
  }
  if (t->depth == t->capacity) {
    t->capacity = UAG_MAX(256, 2 * t->capacity);
    frame *path = realloc(t->path, t->capacity * sizeof *path);
    if (!path) return uag_fail(t->error, UAG_NO_MEMORY);
    t->path = path;
  }
  *mark |= ENTERED;
  t->path[t->depth++] = (frame){offset, 0};
  return true;
}

// The next branch to another node that a lookup can take, or 0 when there is none left.
static uint32_t next_branch(uag_reader *reader, const uag_node *node, frame *top) {
  while (top->next < node->count) {
    uint32_t index = top->next++;
    int32_t branch = uag_node_record(reader, node, index).branch;
    if (branch > 0 && uag_is_findable(reader, node, index)) return (uint32_t)branch;
  }
  return top->next++ == node->count && node->unmatched > 0 ? (uint32_t)node->unmatched : 0;
}

static bool traverse_graph(traversal *t, uint32_t root) {
  if (!enter(t, root, UAG_ROOTS)) return false;
  while (t->depth > 0) {
    frame *top = &t->path[t->depth - 1];
    uag_node node;
    if (!uag_read_node(t->reader, t->nodes, top->node, &node))
      return uag_fail(t->error, UAG_CHANGED);
    uint32_t branch = next_branch(t->reader, &node, top);
    if (branch == 0) {
      if (t->visit) t->visit(t->state, &node);
      t->marks[uag_node_number(node.offset)] |= FINISHED;
      t->depth--;
    } else if (!enter(t, branch, UAG_NODES)) {
      return false;
    }
  }
  return true;
}

static bool traverse_graphs(traversal *t, const bool graphs[UAG_GRAPH_COUNT]) {
  const uag_schema *schema = &t->reader->file->schema;
  for (uint32_t c = 0; c < schema->component_count; c++) {
    const uag_component *component = &schema->components[c];
    for (uint32_t k = 0; k < component->key_count && component->searchable; k++) {
      for (int graph = 0; graph < UAG_GRAPH_COUNT; graph++) {
        if (graphs[graph] && !traverse_graph(t, component->keys[k].roots[graph])) return false;
      }
    }
  }
  return true;
}

bool uag_traverse(uag_reader *reader, const bool graphs[UAG_GRAPH_COUNT], uag_node_visitor visit,
                  void *state, uag_error *error) {
  const uag_nodes *nodes = &reader->file->nodes;
  size_t size = (size_t)uag_node_number(nodes->length) + 1;
  traversal t = {reader, nodes, error, visit, state, uag_block_alloc(size, true), NULL, 0, 0};
  if (!t.marks) return uag_fail(error, UAG_NO_MEMORY);
  bool whole = mark_starts(&t) && traverse_graphs(&t, graphs);
  uag_block_free(t.marks, size);
  free(t.path);
  return whole;
}
