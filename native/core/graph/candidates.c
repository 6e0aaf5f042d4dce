#include "graph/candidates.h"

#include <stdlib.h>

// A key is its mixed hash, a jump and an entry. No bucket of the bundled data is near this size.
enum { KEY_SIZE = 10, LARGEST_BUCKET = 256, MOST_HITS = 256 };

// A window that has passed its filter.
typedef struct {
  const uint8_t *keys, *end;
  uint32_t mixed;
  uint16_t position;
  uint8_t length;
} hit;

static size_t found_size(const uag_index *index) { return (index->entry_count / 64 + 1) * 8; }

uag_candidates *uag_candidates_create(const uag_index *index) {
  size_t size = sizeof(uag_candidates) + index->entry_count * sizeof(uag_candidate);
  uag_candidates *candidates = malloc(size + found_size(index));
  if (candidates) *candidates = (uag_candidates){index, 0, (void *)((char *)candidates + size)};
  return candidates;
}

UAG_INLINE hit hit_at(const uag_sweep *sweep, const uag_text *text, int32_t position) {
  uint32_t mixed = uag_window_hash(text, position, sweep->length) * UAG_FILTER_MIXER;
  const uint8_t *bucket = sweep->buckets + 4 * (mixed >> sweep->bucket_shift);
  uint32_t first = uag_u32(bucket), end = uag_u32(bucket + 4);
  end = UAG_MIN(end, sweep->key_count);
  first = end - UAG_MIN(end - UAG_MIN(first, end), LARGEST_BUCKET);
  hit found = {sweep->keys + (size_t)KEY_SIZE * first, sweep->keys + (size_t)KEY_SIZE * end, mixed,
               (uint16_t)position, (uint8_t)sweep->length};
  UAG_PREFETCH(found.keys);
  UAG_PREFETCH(found.end - 1);
  return found;
}

static void look_up(uag_candidates *candidates, const hit *hits, uint32_t count,
                    const uint8_t *nodes) {
  const uag_index *index = candidates->index;
  for (const hit *one = hits; one < hits + count; one++) {
    for (const uint8_t *key = one->keys; key < one->end; key += KEY_SIZE) {
      if (uag_u32(key) != one->mixed) continue;
      uint32_t entry = (uint16_t)uag_i16(key + 8);
      uint64_t bit = (uint64_t)1 << entry % 64;
      if (entry >= index->entry_count || candidates->found[entry / 64] & bit) continue;
      candidates->found[entry / 64] |= bit;
      int32_t jump = uag_i32(key + 4);
      candidates->by_entry[entry] = (uag_candidate){jump, one->position, one->length};
      UAG_PREFETCH(index->failures + 4 * entry);
      UAG_PREFETCH(nodes + (jump >> 1));
      UAG_PREFETCH(nodes + (jump >> 1) + 64);
    }
  }
}

// All sweeps are sifted before any hit is looked up, so that their cache misses overlap.
void uag_find_candidates(uag_candidates *candidates, uint32_t sweeps, const uag_kernel *kernel,
                         const uag_text *text) {
  if (candidates->swept == 0) memset(candidates->found, 0, found_size(candidates->index));
  hit hits[MOST_HITS + UAG_SIFTED];
  uint32_t count = 0;
  for (uint32_t left = sweeps & ~candidates->swept; left != 0; left &= left - 1) {
    const uag_sweep *sweep = &candidates->index->sweeps[uag_lowest_bit(left)];
    int32_t last = UAG_MIN(sweep->last, text->length - (int32_t)sweep->length);
    for (int32_t first = 0; first <= last; first += UAG_SIFTED) {
      uint64_t passed =
          last == 0 ? uag_filter_passes(&sweep->filter, uag_window_hash(text, 0, sweep->length))
                    : kernel->sift(text, first, last, sweep->length, &sweep->filter);
      for (; passed != 0; passed &= passed - 1) {
        hits[count++] = hit_at(sweep, text, first + uag_lowest_bit(passed));
      }
      if (count < MOST_HITS) continue;
      look_up(candidates, hits, count, candidates->index->nodes);
      count = 0;
    }
  }
  look_up(candidates, hits, count, candidates->index->nodes);
  candidates->swept |= sweeps | 1u << UAG_MAX_SWEEPS;
}
