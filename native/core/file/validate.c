// Refuses only what the official engine would refuse, crash or hang on, in time that is linear in
// the size of the file. Nothing else relies on it for safety.
#include <inttypes.h>
#include <stdlib.h>

#include "base/status.h"
#include "graph/node.h"

static bool check_values(uag_reader *reader, uag_error *error) {
  const uag_schema *schema = &reader->file->schema;
  uint64_t left = schema->value_count;  // More only if ranges overlap.
  for (uint32_t p = 0; p < schema->property_count; p++) {
    const uag_property *property = &schema->properties[p];
    for (uint32_t i = 0; i < property->value_count && left > 0; i++, left--) {
      uint32_t value = property->first_value + i;
      if (!uag_is_string(reader, uag_read_value_details(reader, value).text)) {
        return uag_damaged(error, UAG_STRINGS, "the text of value %" PRIu32 " is not valid", value);
      }
    }
  }
  return true;
}

static bool check_profiles(uag_reader *reader, uag_error *error) {
  const uag_file *file = reader->file;
  uint64_t left = file->collections[UAG_PROFILES].length;  // Runs out only if profiles overlap.
  for (uint32_t i = 0; i < file->schema.profile_count; i++) {
    uint32_t offset = uag_profile_at(reader, i);
    uag_profile profile;
    if (!uag_read_profile(reader, offset, &profile)) {
      return uag_damaged(error, UAG_PROFILE_OFFSETS, "there is no valid profile at %" PRIu32,
                         offset);
    }
    for (uint32_t v = 0; v < profile.value_count && left > 0; v++, left--) {
      if (uag_profile_value(reader, &profile, v) >= file->schema.value_count) {
        return uag_damaged(error, UAG_PROFILES, "the one at %" PRIu32 " has an unknown value",
                           offset);
      }
    }
  }
  return true;
}

// A node takes at least 18 bytes and starts at an even offset, so one byte for each 18 can say
// where a node starts among them, if one does, and how far the search for cycles has got with it.
enum { PLACE = 0x0f, STARTS = 0x10, ENTERED = 0x20, FINISHED = 0x40 };

// A damaged table could make a lookup for each of its records quadratic.
enum { LONGEST_BUCKET = 256 };

typedef struct {
  uint32_t node;
  uint32_t next;  // The record to follow next; the unmatched branch comes after the last.
} frame;

typedef struct {
  uag_reader *reader;
  uag_error *error;
  uint8_t *marks;
  frame *path;
  size_t depth, capacity;
} graph_check;

static uint8_t place_of(uint32_t offset) { return (uint8_t)(offset % UAG_NODE_HEAD_SIZE / 2); }

static bool mark_starts(graph_check *check) {
  uag_node node;
  uint32_t length = check->reader->file->collections[UAG_NODES].length;
  for (uint32_t offset = 0; offset < length; offset += uag_node_size(&node)) {
    if (!uag_read_node(check->reader, offset, &node)) {
      return uag_damaged(check->error, UAG_NODES, "the one at %" PRIu32 " runs past their end",
                         offset);
    }
    check->marks[offset / UAG_NODE_HEAD_SIZE] = STARTS | place_of(offset);
  }
  return true;
}

static bool enter(graph_check *check, uint32_t offset, uag_collection_id referrer) {
  bool inside = offset < check->reader->file->collections[UAG_NODES].length && offset % 2 == 0;
  uint8_t *mark = inside ? &check->marks[offset / UAG_NODE_HEAD_SIZE] : NULL;
  if (!mark || (*mark & (STARTS | PLACE)) != (STARTS | place_of(offset))) {
    return uag_damaged(check->error, referrer,
                       "a branch leads to %" PRIu32 ", where no node starts", offset);
  }
  if (*mark & FINISHED) return true;
  if (*mark & ENTERED) {
    return uag_damaged(check->error, UAG_NODES, "there is a cycle through the one at %" PRIu32,
                       offset);
  }
  if (check->depth == check->capacity) {
    check->capacity = UAG_MAX(256, 2 * check->capacity);
    frame *path = realloc(check->path, check->capacity * sizeof *path);
    if (!path) return uag_fail(check->error, UAG_NO_MEMORY);
    check->path = path;
  }
  *mark |= ENTERED;
  check->path[check->depth++] = (frame){offset, 0};
  return true;
}

// The next branch to another node that a lookup can take, or 0 when there is none left.
static uint32_t next_branch(uag_reader *reader, frame *top) {
  uag_node node;
  if (!uag_read_node(reader, top->node, &node)) return 0;
  while (top->next < node.count) {
    uint32_t index = top->next++;
    uag_record record = uag_node_record(reader, &node, index);
    if (record.branch > 0 && uag_node_find(reader, &node, record.code, LONGEST_BUCKET) == index) {
      return (uint32_t)record.branch;
    }
  }
  return top->next++ == node.count && node.unmatched > 0 ? (uint32_t)node.unmatched : 0;
}

static bool check_graph(graph_check *check, uint32_t root) {
  if (!enter(check, root, UAG_ROOTS)) return false;
  while (check->depth > 0) {
    frame *top = &check->path[check->depth - 1];
    uint32_t branch = next_branch(check->reader, top);
    if (branch == 0) {
      check->marks[top->node / UAG_NODE_HEAD_SIZE] |= FINISHED;
      check->depth--;
    } else if (!enter(check, branch, UAG_NODES)) {
      return false;
    }
  }
  return true;
}

static bool check_graphs(graph_check *check, const bool graphs[UAG_GRAPH_COUNT]) {
  const uag_schema *schema = &check->reader->file->schema;
  bool searched[256] = {false};
  for (uint32_t p = 0; p < schema->property_count; p++) {
    searched[schema->properties[p].component] = true;
  }
  for (uint32_t c = 0; c < schema->component_count; c++) {
    const uag_component *component = &schema->components[c];
    for (uint32_t k = 0; k < component->key_count && (searched[c] || component->reserved); k++) {
      for (int graph = 0; graph < UAG_GRAPH_COUNT; graph++) {
        if (graphs[graph] && !check_graph(check, component->keys[k].roots[graph])) return false;
      }
    }
  }
  return true;
}

bool uag_validate(uag_reader *reader, const bool graphs[UAG_GRAPH_COUNT], uag_error *error) {
  if (!check_values(reader, error) || !check_profiles(reader, error)) return false;
  size_t size = reader->file->collections[UAG_NODES].length / UAG_NODE_HEAD_SIZE + 1;
  graph_check check = {.reader = reader, .error = error, .marks = uag_block_alloc(size, false)};
  if (!check.marks) return uag_fail(error, UAG_NO_MEMORY);
  bool valid = mark_starts(&check) && check_graphs(&check, graphs);
  uag_block_free(check.marks, size);
  free(check.path);
  return valid;
}
