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

enum { UAG_ENTRY_WORDS = (UINT16_MAX + 1) / 64 };

// A set of entries.
typedef struct {
  uint64_t used[UAG_ENTRY_WORDS / 64];  // A bit for each word that is not 0.
  uint64_t words[UAG_ENTRY_WORDS];
} uag_entries;

typedef struct {
  const uag_index *index;
  bool swept;          // Clear it for a new text.
  uag_entries always;  // Those that every text has a key of.
  uag_entries found;
  uag_candidate by_entry[];
} uag_candidates;

uag_candidates *uag_candidates_create(const uag_index *index);  // For free().
void uag_find_candidates(uag_candidates *candidates, const uag_kernel *kernel,
                         const uag_text *text);

// The first candidate from `entry` on; if there is none before `end`, some number not below that.
UAG_INLINE uint32_t uag_next_candidate(const uag_candidates *candidates, uint32_t entry,
                                       uint32_t end) {
  const uag_entries *found = &candidates->found;
  uint64_t bits = found->words[entry / 64] >> entry % 64;
  if (bits != 0) return entry + (uint32_t)uag_lowest_bit(bits);
  for (uint32_t word = entry / 64 + 1; word * 64 < end; word = (word | 63) + 1) {
    uint64_t used = found->used[word / 64] >> word % 64;
    if (used == 0) continue;
    word += (uint32_t)uag_lowest_bit(used);
    return word * 64 + (uint32_t)uag_lowest_bit(found->words[word]);
  }
  return end;
}

#endif
