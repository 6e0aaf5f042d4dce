#include "graph/filter.h"

#include <stdatomic.h>
#include <stdlib.h>

enum {
  MOST_PLACES = 16384,
  LONGEST_PROBE = 8,
  RECORDS_PER_POSITION = 8,  // Building costs about as much for these as a lookup for one.
  LEAST_WORD_BITS = 5,
  MOST_WORD_BITS = 17,  // The other 15 bits of a hash choose within the word.

};

typedef struct {
  atomic_uint node;  // Its offset plus 1; 0 while the place is free.
  atomic_uint scanned;
  _Atomic(uag_filter *) filter;
} place;

struct uag_filters {
  _Atomic(int64_t) budget;
  uint32_t place_count;
  place places[];
};

static size_t size_with(uint32_t place_count) {
  return sizeof(uag_filters) + place_count * sizeof(place);
}

uag_filters *uag_filters_create(uint64_t budget) {
  uint32_t place_count = MOST_PLACES;
  while (place_count > LONGEST_PROBE && size_with(place_count) > budget / 4) place_count /= 2;
  uag_filters *filters = uag_block_alloc(size_with(place_count), false);
  if (!filters) return NULL;
  filters->place_count = place_count;
  atomic_init(&filters->budget, (int64_t)UAG_MIN(budget / 4 * 3, INT64_MAX));
  return filters;
}

void uag_filters_free(uag_filters *filters) {
  if (!filters) return;
  for (uint32_t i = 0; i < filters->place_count; i++) free(atomic_load(&filters->places[i].filter));
  uag_block_free(filters, size_with(filters->place_count));
}

static place *place_of(uag_filters *filters, uint32_t offset) {
  uint32_t start = offset * UAG_FILTER_MIXER >> 16;
  for (uint32_t i = 0; i < LONGEST_PROBE; i++) {
    place *candidate = &filters->places[(start + i) & (filters->place_count - 1)];
    unsigned owner = atomic_load_explicit(&candidate->node, memory_order_relaxed);
    if (owner == 0 && atomic_compare_exchange_strong(&candidate->node, &owner, offset + 1)) {
      return candidate;
    }
    if (owner == offset + 1) return candidate;
  }
  return NULL;
}

static uag_filter *build(uag_filters *filters, uag_reader *reader, const uag_node *node) {
  // About a word for each record, which lets one position in several hundred pass by chance.
  uint32_t word_bits = LEAST_WORD_BITS;
  while (word_bits < MOST_WORD_BITS && 5u << word_bits < 4 * node->count) word_bits++;
  int64_t size = (int64_t)(sizeof(uag_filter) + (sizeof(uint32_t) << word_bits));
  if (atomic_fetch_sub(&filters->budget, size) < size) {
    atomic_fetch_add(&filters->budget, size);
    return NULL;
  }
  uag_filter *filter = calloc(1, (size_t)size);
  if (!filter) return NULL;
  uint32_t *words = (uint32_t *)(filter + 1);
  *filter = (uag_filter){32 - word_bits, (const uint8_t *)words};
  for (uint32_t i = 0; i < node->count; i++) {
    uag_filter_add(words, filter->shift, uag_node_record(reader, node, i).code);
  }
  if (reader->status == UAG_OK) return filter;
  free(filter);
  return NULL;
}

const uag_filter *uag_filter_for(uag_reader *reader, const uag_nodes *nodes, uint32_t offset,
                                 uint32_t positions) {
  place *mine = place_of(nodes->filters, offset);
  if (!mine) return NULL;
  uag_filter *filter = atomic_load_explicit(&mine->filter, memory_order_acquire);
  uag_node node;
  if (filter || !uag_read_node(reader, nodes, offset, &node)) return filter;
  uint32_t due = node.count / RECORDS_PER_POSITION;
  if (atomic_load_explicit(&mine->scanned, memory_order_relaxed) > due) return NULL;
  // Only the scan that crosses the line builds, so no two threads do and none waits.
  uint32_t before = atomic_fetch_add(&mine->scanned, positions);
  if (before > due || before + positions <= due) return NULL;
  filter = build(nodes->filters, reader, &node);
  atomic_store_explicit(&mine->filter, filter, memory_order_release);
  return filter;
}
