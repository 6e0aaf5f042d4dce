// The entries of an index that one text has a key of.
#ifndef UAG_CANDIDATES_H
#define UAG_CANDIDATES_H

#include "graph/index.h"

// The leftmost key of an entry.
typedef struct {
  int32_t jump;
  uint16_t position;
  uint8_t length;
} uag_candidate;

typedef struct {
  const uag_index *index;
  bool swept;              // Clear it for a new text.
  uint64_t *found;         // A bit for each entry.
  const uint64_t *always;  // The same for the entries that every text has a key of.
  uag_candidate by_entry[];
} uag_candidates;

uag_candidates *uag_candidates_create(const uag_index *index);  // For free().
void uag_find_candidates(uag_candidates *candidates, const uag_kernel *kernel,
                         const uag_text *text);

// The first candidate from `entry` on; if there is none before `end`, any number that is not below.
UAG_INLINE uint32_t uag_next_candidate(const uag_candidates *candidates, uint32_t entry,
                                       uint32_t end) {
  uint32_t word = entry / 64;
  uint64_t bits = candidates->found[word] & UINT64_MAX << entry % 64;
  while (bits == 0) {
    if (++word * 64 >= end) return end;
    bits = candidates->found[word];
  }
  return word * 64 + (uint32_t)uag_lowest_bit(bits);
}

#endif
