// The index of a compiled file. It knows some nodes as the start of a list of entries, such as the
// browsers' rules, and has keys of which one must be in a text for an entry to hold. A sweep of the
// text finds them, and a walk then visits only those entries. docs/compiled-files.md has its
// format.
#ifndef UAG_INDEX_H
#define UAG_INDEX_H

#include "graph/kernel.h"

enum {
  UAG_MAX_SWEEPS = 16,
  UAG_LAST_POSITION = 511,
  UAG_KEY_SIZE = 10,   // A mixed hash, a jump and an entry.
  UAG_SPARE_KEYS = 8,  // They follow a sweep's own, so that this many can be read at once.
};

// The keys of one length that are sought from position 0 to `last`, in the order of their hashes.
typedef struct {
  uint32_t length;
  int32_t last;
  uag_filter filter;
  uint32_t bucket_shift, key_count;
  const uint8_t *buckets, *keys;
} uag_sweep;

typedef struct {
  uint32_t first, end;  // Its entries.
  int32_t otherwise;    // A jump.
} uag_list;

// It points into the file, which can change under a mapping, so what is read there is checked.
typedef struct uag_index {
  uint32_t entry_count, list_count, sweep_count;
  uag_span nodes;           // Empty in UAG_MODE_FILE.
  const uint8_t *failures;  // By entry: a jump to where a walk comes if it does not hold.
  uag_sweep always;         // The keys of no length, which every text holds.
  uag_sweep sweeps[UAG_MAX_SWEEPS];
  uag_list lists[UINT8_MAX];
  uint8_t copy[];  // Of the stored index, in UAG_MODE_FILE.
} uag_index;

// A jump above 0 is twice a node's offset, plus 1 if that node's parent scans the whole text. Any
// other is a leaf.
static inline int32_t uag_jump_branch(int32_t jump) { return jump > 0 ? jump >> 1 : jump; }

// Leaves `*index` NULL if the file has none that is whole, or if UAG_MODE_FILE has too little
// `room` for a copy, which it takes from there. The graphs answer without it too. False without
// memory.
bool uag_index_open(uag_reader *reader, uint64_t *room, uag_index **index);

#endif
