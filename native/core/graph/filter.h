// A Bloom filter in front of each node that scans wide ranges. It dismisses nearly every position
// with one small load, where the node itself would need a division and a cache miss.
#ifndef UAG_FILTER_H
#define UAG_FILTER_H

#include "graph/node.h"

#define UAG_FILTER_MIXER 0x9e3779b1u

// The high bits of a mixed hash choose a word, and its low 15 choose three bits of that word.
typedef struct {
  uint32_t shift;
  const uint8_t *words;  // 32 bits each.
} uag_filter;

static inline uint32_t uag_filter_bits(uint32_t mixed) {
  return 1u << (mixed & 31) | 1u << (mixed >> 5 & 31) | 1u << (mixed >> 10 & 31);
}

static inline void uag_filter_add(uint32_t *words, uint32_t shift, uint32_t hash) {
  uint32_t mixed = hash * UAG_FILTER_MIXER;
  words[mixed >> shift] |= uag_filter_bits(mixed);
}

static inline uint32_t uag_filter_word(const uag_filter *filter, uint32_t mixed) {
  return uag_u32(filter->words + 4 * (mixed >> filter->shift));
}

// Tests only the first of the three bits.
static inline bool uag_filter_may_pass(const uag_filter *filter, uint32_t hash) {
  uint32_t mixed = hash * UAG_FILTER_MIXER;
  return uag_filter_word(filter, mixed) >> (mixed & 31) & 1;
}

static inline bool uag_filter_passes(const uag_filter *filter, uint32_t hash) {
  uint32_t mixed = hash * UAG_FILTER_MIXER, bits = uag_filter_bits(mixed);
  return (uag_filter_word(filter, mixed) & bits) == bits;
}

// The filters of one file. They are built as detections need them, from any thread.
typedef struct uag_filters uag_filters;

uag_filters *uag_filters_create(uint64_t budget);
void uag_filters_free(uag_filters *filters);
// The filter for the node at `offset`, which is about to scan `positions`. NULL until the node has
// scanned enough to repay building one, or if there is no room.
const uag_filter *uag_filter_for(uag_reader *reader, const uag_nodes *nodes, uint32_t offset,
                                 uint32_t positions);

#endif
