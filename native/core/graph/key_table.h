// The hash table of a list's keys, and the plain way to look a text up in it. Each kernel has its
// own way, which finds the same candidates. lib/compiler/exact/key-table.ts writes the table.
#ifndef UAG_KEY_TABLE_H
#define UAG_KEY_TABLE_H

#include "graph/filter.h"

// A candidate is a branch's offset in its list's code, and in the low bits where its match would
// start. Branches lie in the order of their rules, so candidates sort into that order.
enum { UAG_START_BITS = 9, UAG_ANY_START = (1 << UAG_START_BITS) - 1 };

// A bucket holds a word for each of its keys, and then a check byte for each. The word is a
// candidate, but in place of the start it has the key's place in the match, and how many characters
// before and after the window the check covers. The lowest bit of the check byte says that those
// are the subject's own, in capitals, and not folded.
enum { UAG_KEY_LENGTH = 4, UAG_KEY_SIZE = 5, UAG_ANY_PLACE = 31 };
enum { UAG_BEFORE_SHIFT = 5, UAG_AFTER_SHIFT = 7, UAG_CHECK_SHIFT = 25 };
#define UAG_CHECK_MIXER 0x85ebca6bu

// A kernel may write this many more windows or candidates than it finds.
enum { UAG_MOST_WINDOWS = 520, UAG_FOUND_SLACK = 16 };

typedef struct {
  uag_filter filter;
  uint32_t bucket_shift, key_count;
  const uint8_t *buckets;  // The number of each one's first key, as u32, and then the count.
  const uint8_t *keys;
} uag_key_table;

// Both texts can be read from a window before their start to UAG_RUN_SLACK bytes past the last.
typedef struct {
  const uint8_t *folded, *capitals;
  int32_t window_count;
} uag_swept_text;

// The filter reads the low bits too, and those of a product owe nothing to the last characters.
static inline uint32_t uag_mix_window(const uint8_t *window) {
  uint32_t product = uag_u32(window) * UAG_FILTER_MIXER;
  return product ^ product >> 16;
}

typedef struct {
  uint32_t first, count;
} uag_bucket;

static inline uag_bucket uag_bucket_of(const uag_key_table *table, uint32_t mixed) {
  const uint8_t *bucket = table->buckets + 4 * (size_t)(mixed >> table->bucket_shift);
  uint32_t end = UAG_MIN(uag_u32(bucket + 4), table->key_count);
  uint32_t first = UAG_MIN(uag_u32(bucket), end);
  return (uag_bucket){first, end - first};
}

// By a key's count of neighbours. Those before the window come in the low bytes of a word too.
static const uint32_t UAG_BEFORE_MASKS[] = {0, 0xff0000, 0xffff00, 0xffffff};
static const uint32_t UAG_AFTER_MASKS[] = {0, 0xff, 0xffff, 0xffffff};

static inline bool uag_passes_check(const uint8_t *window, uint32_t mixed, uint32_t word,
                                    uint8_t check) {
  uint32_t before = uag_u32(window - 3) & UAG_BEFORE_MASKS[word >> UAG_BEFORE_SHIFT & 3];
  uint32_t after = uag_u32(window + UAG_KEY_LENGTH) & UAG_AFTER_MASKS[word >> UAG_AFTER_SHIFT & 3];
  uint32_t hash = ((before + mixed) * UAG_FILTER_MIXER + after) * UAG_CHECK_MIXER;
  return hash >> UAG_CHECK_SHIFT == check >> 1u;
}

// Gives the count of the windows that pass the filter, and their places.
static inline uint32_t uag_sift_windows(const uag_swept_text *text, const uag_filter *filter,
                                        uint32_t *places) {
  uint32_t count = 0;
  for (int32_t at = 0; at < text->window_count; at++) {
    uint32_t mixed = uag_mix_window(text->folded + at), word = uag_filter_word(filter, mixed);
    places[count] = (uint32_t)at;
    count += word >> (mixed & 31) & word >> (mixed >> 5 & 31) & 1;
  }
  return count;
}

// Gives the count of the candidates of the keys at these places, or UAG_NONE if there may be more
// than `room`. With `seen`, a bit for each key, one that recurs gives one, which starts anywhere.
UAG_INLINE uint32_t uag_collect(const uag_swept_text *text, const uag_key_table *table,
                                const uint32_t *places, uint32_t place_count,
                                uint32_t *restrict candidates, uint32_t room, uint32_t *seen) {
  // Apart from the loop over keys, so that the processor waits for all the buckets at once.
  uag_bucket buckets[UAG_MOST_WINDOWS];
  for (uint32_t i = 0; i < place_count; i++) {
    buckets[i] = uag_bucket_of(table, uag_mix_window(text->folded + places[i]));
    UAG_PREFETCH(table->keys + UAG_KEY_SIZE * (size_t)buckets[i].first);
  }
  size_t count = 0;
  for (uint32_t i = 0; i < place_count; i++) {
    const uag_bucket bucket = buckets[i];
    const uint32_t at = places[i], mixed = uag_mix_window(text->folded + at);
    const uint8_t *windows[] = {text->folded + at, text->capitals + at};
    const uint8_t *words = table->keys + UAG_KEY_SIZE * (size_t)bucket.first;
    const uint8_t *checks = words + 4 * (size_t)bucket.count;
    if (!seen && count + bucket.count > room) return UAG_NONE;
    for (size_t k = 0; k < bucket.count; k++) {
      uint32_t word = uag_u32(words + 4 * k), place = word & UAG_ANY_PLACE;
      bool holds = uag_passes_check(windows[checks[k] & 1], mixed, word, checks[k]);
      if (seen && holds) {
        size_t key = bucket.first + k;
        holds = !(seen[key / 32] >> key % 32 & 1);
        seen[key / 32] |= 1u << key % 32;
      }
      // A start before the text wraps round, and is only one candidate too many.
      uint32_t start = (at - place) | -(uint32_t)(seen || place == UAG_ANY_PLACE);
      candidates[count] = word ^ ((word ^ start) & UAG_ANY_START);
      count += holds;
    }
  }
  return (uint32_t)count;
}

#endif
