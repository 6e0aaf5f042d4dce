// The index of a compiled file. It knows some nodes as the start of a list of entries, such as the
// browsers' rules, and has keys of which one must be in a text for an entry to hold. A sweep of the
// text finds them, and a walk then visits only those entries. docs/compiled-files.md has its
// format.
#ifndef UAG_INDEX_H
#define UAG_INDEX_H

#include "graph/kernel.h"

enum { UAG_MAX_SWEEPS = 16, UAG_MAX_ENTRIES = UINT16_MAX, UAG_LAST_POSITION = 511 };

// The keys of one length, which are sought from position 0 to `last`.
typedef struct {
  uint32_t length;
  int32_t last;
  uag_filter filter;
  uint32_t bucket_shift, key_count;
  const uint8_t *buckets, *keys;
} uag_sweep;

typedef struct {
  uint32_t first, end;  // Its entries.
  uint32_t sweeps;      // A bit for each that has a key of theirs.
  int32_t otherwise;    // A jump.
} uag_list;

// It points into the file, which can change under a mapping, so what it reads there is checked.
typedef struct uag_index {
  uint32_t entry_count, list_count;
  uag_sweep sweeps[UAG_MAX_SWEEPS];
  uag_list lists[UINT8_MAX];
  const uint8_t *nodes;
  const uint8_t *failures;  // By entry: a jump to where a walk comes if it does not hold.
  uint8_t copy[];           // In UAG_MODE_FILE.
} uag_index;

// Leaves `*index` NULL if the file has none that is whole, or if `room` is too little for a copy
// that UAG_MODE_FILE needs. The graphs give the same answers without it. False without memory.
bool uag_index_open(uag_reader *reader, uint64_t room, uag_index **index, uint64_t *copied);

#endif
