#include "graph/candidates.h"

#include <stdlib.h>

enum {
  MANY_WINDOWS = 128,  // So many are looked up without waiting for the rest.
  AT_ONCE = 4,         // Few masks have more bits, so taking this many from each saves a branch.
  MOST_KEYS = 256,     // That one window is compared with. The compiler stays below it.
};

// A window that has passed its filter.
typedef struct {
  const uag_sweep *sweep;
  int32_t position;
  uint32_t mixed;
  const uint8_t *at;  // Its bucket, and then that bucket's first key.
} window;

// The part of a set that this index can use.
static size_t set_size(const uag_index *index) {
  return offsetof(uag_entries, words) + (index->entry_count / 64 + 1) * sizeof(uint64_t);
}

// An entry keeps the first key that it is given.
UAG_INLINE void note(uag_candidates *candidates, const uint8_t *key, int32_t position,
                     uint32_t length) {
  const uag_index *index = candidates->index;
  uint32_t entry = (uint16_t)uag_i16(key + 8);
  uint64_t bit = (uint64_t)1 << entry % 64;
  if (entry >= index->entry_count || candidates->found.words[entry / 64] & bit) return;
  int32_t jump = uag_i32(key + 4);
  candidates->by_entry[entry] = (uag_candidate){jump, (uint16_t)position, (uint8_t)length};
  candidates->found.words[entry / 64] |= bit;
  candidates->found.used[entry / 64 / 64] |= (uint64_t)1 << entry / 64 % 64;
  UAG_PREFETCH(index->failures + 4 * entry);
  uint32_t offset = (uint32_t)jump >> 1;
  if (offset < index->nodes.length) UAG_PREFETCH(index->nodes.bytes + offset);
}

uag_candidates *uag_candidates_create(const uag_index *index) {
  uag_candidates *candidates =
      malloc(sizeof *candidates + index->entry_count * sizeof(uag_candidate));
  if (!candidates) return NULL;
  candidates->index = index;
  candidates->swept = false;
  memset(&candidates->found, 0, set_size(index));
  for (size_t i = 0; i < index->always.key_count; i++) {
    note(candidates, index->always.keys + i * UAG_KEY_SIZE, 0, 0);
  }
  memcpy(&candidates->always, &candidates->found, set_size(index));
  return candidates;
}

UAG_INLINE void note_keys(uag_candidates *candidates, const window *one) {
  const uint8_t *key = one->at;
  size_t below = 0;
  for (int i = 0; i < UAG_SPARE_KEYS; i++) below += uag_u32(key + i * UAG_KEY_SIZE) < one->mixed;
  const uint8_t *end = one->sweep->keys + (size_t)UAG_KEY_SIZE * one->sweep->key_count;
  if (end - key > MOST_KEYS * UAG_KEY_SIZE) end = key + MOST_KEYS * UAG_KEY_SIZE;
  for (key += below * UAG_KEY_SIZE; key < end && uag_u32(key) <= one->mixed; key += UAG_KEY_SIZE) {
    if (uag_u32(key) == one->mixed) note(candidates, key, one->position, one->sweep->length);
  }
}

// Each loop fetches what the next one reads, so that the cache misses of all windows overlap.
static void look_up(uag_candidates *candidates, const uag_text *text, window *windows,
                    uint32_t count) {
  for (window *one = windows; one < windows + count; one++) {
    one->mixed = uag_window_hash(text, one->position, one->sweep->length) * UAG_FILTER_MIXER;
    one->at = one->sweep->buckets + 4 * (one->mixed >> one->sweep->bucket_shift);
    UAG_PREFETCH(one->at);
  }
  for (window *one = windows; one < windows + count; one++) {
    uint32_t first = uag_u32(one->at);
    one->at = one->sweep->keys + (size_t)UAG_KEY_SIZE * UAG_MIN(first, one->sweep->key_count);
    UAG_PREFETCH(one->at);
    UAG_PREFETCH(one->at + 64);
  }
  for (window *one = windows; one < windows + count; one++) note_keys(candidates, one);
}

// Returns the new count. It may write AT_ONCE windows more than it counts.
UAG_INLINE uint32_t add_windows(window *windows, uint32_t count, const uag_sweep *sweep,
                                int32_t first, uint64_t passed) {
  do {
    for (int i = 0; i < AT_ONCE; i++, passed &= passed - 1) {
      windows[count].sweep = sweep;
      windows[count].position = first + uag_lowest_bit(passed | (uint64_t)1 << 63);
      count += passed != 0;
    }
  } while (passed != 0);
  return count;
}

void uag_find_candidates(uag_candidates *candidates, const uag_kernel *kernel,
                         const uag_text *text) {
  const uag_index *index = candidates->index;
  memcpy(&candidates->found, &candidates->always, set_size(index));
  window windows[MANY_WINDOWS + UAG_SIFTED + AT_ONCE];
  uint32_t count = 0;
  for (const uag_sweep *sweep = index->sweeps; sweep < index->sweeps + index->sweep_count;
       sweep++) {
    int32_t last = UAG_MIN(sweep->last, text->length - (int32_t)sweep->length);
    for (int32_t first = 0; first <= last; first += UAG_SIFTED) {
      uint64_t passed =
          last == 0 ? uag_filter_passes(&sweep->filter, uag_window_hash(text, 0, sweep->length))
                    : kernel->sift(text, first, last, sweep->length, &sweep->filter);
      count = add_windows(windows, count, sweep, first, passed);
      if (count < MANY_WINDOWS) continue;
      look_up(candidates, text, windows, count);
      count = 0;
    }
  }
  look_up(candidates, text, windows, count);
  candidates->swept = true;
}
