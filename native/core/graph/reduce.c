#include "graph/reduce.h"

#include "base/status.h"
#include "graph/traverse.h"

// The copy is made only if it takes at most this part of the nodes.
enum { LEAST_REDUCTION = 3 };

// A node's fate is a branch that can stand for it: the one leaf that it always ends at, or its
// offset in the copy. Offsets there are even and above these three.
enum { UNREACHED = 1, KEPT = 3, ON_SPINE = 5, FIRST_OFFSET = 6 };

typedef struct {
  uag_file *file;
  uag_reader *reader;
  int32_t *fates;  // By node number, less UNREACHED so that zeroed memory starts out right.
} reduction;

static int32_t fate_of(const reduction *r, uint32_t offset) {
  return (int32_t)((uint32_t)r->fates[uag_node_number(offset)] + UNREACHED);
}

static void set_fate(reduction *r, uint32_t offset, int32_t fate) {
  r->fates[uag_node_number(offset)] = (int32_t)((uint32_t)fate - UNREACHED);
}

static int32_t follow(const reduction *r, int32_t branch) {
  return branch > 0 ? fate_of(r, (uint32_t)branch) : branch;
}

static void decide(void *state, const uag_node *node) {
  reduction *r = state;
  int32_t fate = follow(r, node->unmatched);
  for (uint32_t i = 0; i < node->count && fate != KEPT; i++) {
    if (!uag_is_findable(r->reader, node, i)) continue;
    if (follow(r, uag_node_record(r->reader, node, i).branch) != fate) fate = KEPT;
  }
  set_fate(r, node->offset, fate);
}

// Until something has matched a search may yet fail, so a root's chain of unmatched branches stays.
static void keep_spine(reduction *r, uag_key *key, uag_graph graph) {
  uag_node node;
  for (uint32_t offset = key->roots[graph]; fate_of(r, offset) != ON_SPINE;) {
    set_fate(r, offset, ON_SPINE);
    if (!uag_read_node(r->reader, &r->file->nodes, offset, &node) || node.unmatched <= 0) return;
    offset = (uint32_t)node.unmatched;
  }
}

static void move_root(reduction *r, uag_key *key, uag_graph graph) {
  key->reduced_roots[graph] = (uint32_t)fate_of(r, key->roots[graph]);
}

static void for_each_root(reduction *r, const bool graphs[UAG_GRAPH_COUNT],
                          void (*act)(reduction *r, uag_key *key, uag_graph graph)) {
  const uag_schema *schema = &r->file->schema;
  for (uint32_t c = 0; c < schema->component_count; c++) {
    const uag_component *component = &schema->components[c];
    for (uint32_t k = 0; k < component->key_count && component->searchable; k++) {
      for (uag_graph graph = 0; graph < UAG_GRAPH_COUNT; graph++) {
        if (graphs[graph]) act(r, &component->keys[k], graph);
      }
    }
  }
}

// Gives each node that stays its offset in the copy. Returns the copy's size, or 0 if it is too
// big.
static uint32_t place_nodes(reduction *r) {
  const uag_nodes *nodes = &r->file->nodes;
  uint32_t size = FIRST_OFFSET;
  uag_node node;
  for (uint32_t at = 0; uag_read_node(r->reader, nodes, at, &node); at += uag_node_size(&node)) {
    if (fate_of(r, at) < KEPT) continue;
    set_fate(r, at, (int32_t)size);
    size += uag_node_size(&node);
    if (size > nodes->length / LEAST_REDUCTION) return 0;
  }
  return size;
}

static void redirect(const reduction *r, uint8_t *stored) {
  int32_t branch = follow(r, uag_i32(stored));
  memcpy(stored, &branch, sizeof branch);
}

static void copy_nodes(reduction *r, uint8_t *copy) {
  const uag_nodes *nodes = &r->file->nodes;
  uag_node node;
  for (uint32_t at = 0; uag_read_node(r->reader, nodes, at, &node); at += uag_node_size(&node)) {
    if (fate_of(r, at) < FIRST_OFFSET) continue;
    uint8_t *head = memcpy(copy + fate_of(r, at), nodes->bytes + at, uag_node_size(&node));
    redirect(r, head);
    for (uint32_t i = 0; i < node.count; i++) {
      uint8_t *record = head + UAG_NODE_HEAD_SIZE + (size_t)i * UAG_RECORD_SIZE;
      if (uag_is_findable(r->reader, &node, i)) redirect(r, record + offsetof(uag_record, branch));
    }
  }
}

bool uag_reduce(uag_file *file, uag_reader *reader, const bool graphs[UAG_GRAPH_COUNT],
                uag_error *error) {
  size_t fates_size = ((size_t)uag_node_number(file->nodes.length) + 1) * sizeof(int32_t);
  reduction r = {file, reader, uag_block_alloc(fates_size, true)};
  if (!r.fates) return uag_fail(error, UAG_NO_MEMORY);
  bool whole = uag_traverse(reader, graphs, decide, &r, error);
  if (whole) for_each_root(&r, graphs, keep_spine);
  uint32_t size = whole ? place_nodes(&r) : 0;
  uint8_t *copy = size > 0 ? uag_block_alloc(size, true) : NULL;
  if (copy) {
    copy_nodes(&r, copy);
    for_each_root(&r, graphs, move_root);
    file->reduced = (uag_nodes){.bytes = copy, .length = size};
  }
  uag_block_free(r.fates, fates_size);
  return whole;
}
