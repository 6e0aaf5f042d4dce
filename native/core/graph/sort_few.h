// Each kernel compiles this for its own vectors.
#ifndef UAG_SORT_FEW_H
#define UAG_SORT_FEW_H

#include "graph/kernel.h"

// An item's place is the count of the smaller ones, which needs no branch that could be
// mispredicted. `lanes` items are placed at once.
UAG_INLINE void uag_sort_few(uint32_t *items, uint32_t count, const uint32_t lanes) {
  enum { MOST_LANES = 16 };
  int32_t copy[UAG_FEW_ITEMS + MOST_LANES];
  for (uint32_t i = 0; i < lanes; i++) copy[(count & -lanes) + i] = 0;
  for (uint32_t i = 0; i < count; i++) copy[i] = (int32_t)(items[i] ^ 0x80000000u);
  uint64_t taken = 0;
  for (uint32_t first = 0; first < count; first += lanes) {
    const int32_t *block = copy + first;
    int32_t smaller[MOST_LANES] = {0};
    for (uint32_t other = 0; other < count; other++) {
      // GCC would unroll the loop over the lanes, and then make vectors of the wrong one.
      UAG_KEEP_AS_LOOP
      for (uint32_t i = 0; i < lanes; i++) smaller[i] += copy[other] < block[i];
    }
    for (uint32_t i = 0; i < UAG_MIN(lanes, count - first); i++) {
      int32_t place = smaller[i] + uag_lowest_bit(~taken >> smaller[i]);
      taken |= 1ull << place;
      items[place] = (uint32_t)block[i] ^ 0x80000000u;
    }
  }
}

#endif
