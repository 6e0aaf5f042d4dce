// Sixteen windows at a time. Its real gain is that a small filter fits in registers, where looking
// up a word is a permutation and not a gather.
#include "graph/kernel.h"

#ifdef UAG_KERNEL_AVX512

#include <immintrin.h>

#define AVX512 __attribute__((target("avx512f,popcnt")))

enum { WORDS_PER_PAIR = 32, MOST_PAIRS = 8 };

AVX512 UAG_INLINE __m512i hashes(const uag_text *text, int32_t at, uint32_t length) {
  const uint32_t *start = text->sums + at;
  __m512i sums = _mm512_sub_epi32(_mm512_loadu_si512(start + length), _mm512_loadu_si512(start));
  return _mm512_mullo_epi32(sums, _mm512_loadu_si512(text->powers + at + length));
}

// Lanes past `last` hold whatever follows the text, so a hit there is no hit.
static inline int32_t leftmost(int32_t at, uint64_t hits, int32_t last) {
  at += __builtin_ctzll(hits);
  return at <= last ? at : -1;
}

static void sum(const char *bytes, uint32_t length, const uint32_t *inverses, uint32_t *sums) {
  uag_kernel_avx2.sum(bytes, length, inverses, sums);
}

// Each lane keeps the least of its hash's differences from the codes, so 0 marks a hit.
AVX512 UAG_INLINE uint64_t hits_in(const uag_text *text, int32_t at, uint32_t length,
                                   const uint8_t *records, uint32_t count, int vectors) {
  __m512i hash[4], least[4], code = _mm512_set1_epi32(uag_i32(records));
  for (int v = 0; v < vectors; v++) {
    hash[v] = hashes(text, at + 16 * v, length);
    least[v] = _mm512_xor_si512(hash[v], code);
  }
  for (uint32_t i = 1; i < count; i++) {
    code = _mm512_set1_epi32(uag_i32(records + i * UAG_RECORD_SIZE));
    for (int v = 0; v < vectors; v++) {
      least[v] = _mm512_min_epu32(least[v], _mm512_xor_si512(hash[v], code));
    }
  }
  uint64_t hits = 0;
  for (int v = 0; v < vectors; v++) {
    hits |= (uint64_t)_mm512_testn_epi32_mask(least[v], least[v]) << 16 * v;
  }
  return hits;
}

AVX512 static int32_t scan_codes(const uag_text *text, int32_t first, int32_t last, uint32_t length,
                                 const uint8_t *records, uint32_t count) {
  if (count == 0) return -1;
  for (; last - first >= 32; first += 64) {
    uint64_t hits = hits_in(text, first, length, records, count, 4);
    if (hits) return leftmost(first, hits, last);
  }
  if (first > last) return -1;
  uint64_t hits = hits_in(text, first, length, records, count, 2);
  return hits ? leftmost(first, hits, last) : -1;
}

// Looks up words in `pairs` pairs of registers, or with none by a gather.
AVX512 UAG_INLINE __m512i words_at(const uint8_t *words, __m512i index, uint32_t pairs) {
  if (pairs == 0) return _mm512_i32gather_epi32(index, words, 4);
  __m512i found[MOST_PAIRS];
#pragma GCC unroll 8
  for (uint32_t i = 0; i < pairs; i++) {
    const uint8_t *pair = words + 4 * i * WORDS_PER_PAIR;
    found[i] =
        _mm512_permutex2var_epi32(_mm512_loadu_si512(pair), index, _mm512_loadu_si512(pair + 64));
  }
#pragma GCC unroll 3
  for (uint32_t step = 1; step < pairs; step *= 2) {
    __mmask16 upper =
        _mm512_test_epi32_mask(index, _mm512_set1_epi32((int)(step * WORDS_PER_PAIR)));
#pragma GCC unroll 4
    for (uint32_t i = 0; i < pairs; i += 2 * step) {
      found[i] = _mm512_mask_blend_epi32(upper, found[i], found[i + step]);
    }
  }
  return found[0];
}

AVX512 UAG_INLINE uint64_t scan_words(const uag_text *text, int32_t first, int32_t last,
                                      uint32_t length, const uag_filter *filter, uint32_t pairs) {
  __m512i mixer = _mm512_set1_epi32((int32_t)UAG_FILTER_MIXER);
  __m512i shift = _mm512_set1_epi32((int32_t)filter->shift);
  uint64_t passed = 0;
  for (int32_t at = first; at <= UAG_MIN(last, first + UAG_SIFTED - 1); at += 16) {
    __m512i mixed = _mm512_mullo_epi32(hashes(text, at, length), mixer);
    __m512i words = words_at(filter->words, _mm512_srlv_epi32(mixed, shift), pairs);
    // A rotation takes its count modulo 32, so the three bit numbers need no masking.
    __m512i all = _mm512_and_si512(_mm512_rorv_epi32(words, mixed),
                                   _mm512_rorv_epi32(words, _mm512_srli_epi32(mixed, 5)));
    all = _mm512_and_si512(all, _mm512_rorv_epi32(words, _mm512_srli_epi32(mixed, 10)));
    passed |= (uint64_t)_mm512_test_epi32_mask(all, _mm512_set1_epi32(1)) << (at - first);
  }
  return passed & uag_sifted_bits(first, last);
}

AVX512 static uint64_t sift(const uag_text *text, int32_t first, int32_t last, uint32_t length,
                            const uag_filter *filter) {
  switch ((1u << (32 - filter->shift)) / WORDS_PER_PAIR) {
    case 1:
      return scan_words(text, first, last, length, filter, 1);
    case 2:
      return scan_words(text, first, last, length, filter, 2);
    case 4:
      return scan_words(text, first, last, length, filter, 4);
    case 8:
      return scan_words(text, first, last, length, filter, 8);
    default:
      return scan_words(text, first, last, length, filter, 0);
  }
}

AVX512 UAG_INLINE __m512i each(uint32_t value) { return _mm512_set1_epi32((int32_t)value); }

AVX512 UAG_INLINE __m512i lane_numbers(void) {
  return _mm512_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
}

// Appends the chosen lanes. Compressing straight into memory is slow on some processors.
AVX512 UAG_INLINE uint32_t append(uint32_t *items, uint32_t count, __mmask16 chosen,
                                  __m512i lanes) {
  _mm512_storeu_si512(items + count, _mm512_mask_compress_epi32(lanes, chosen, lanes));
  return count + (uint32_t)__builtin_popcount(chosen);
}

AVX512 UAG_INLINE uint32_t sift_windows(const uag_swept_text *text, const uag_filter *filter,
                                        uint32_t *places, uint32_t pairs) {
  // A window is the end of one word of the text, and the start of the next.
  const __m512i low_words = _mm512_srli_epi32(lane_numbers(), 2);
  const __m512i low_shifts = _mm512_slli_epi32(_mm512_and_si512(lane_numbers(), each(3)), 3);
  const __m512i high_shifts = _mm512_sub_epi32(each(32), low_shifts);
  __m512i at = lane_numbers();
  uint32_t count = 0;
  for (int32_t first = 0; first < text->window_count; first += 16) {
    const __m128i *from = (const __m128i *)(text->folded + first);
    __m512i low = _mm512_castsi128_si512(_mm_loadu_si128(from));
    __m512i high =
        _mm512_castsi128_si512(_mm_loadu_si128((const void *)(text->folded + first + 4)));
    __m512i windows =
        _mm512_or_si512(_mm512_srlv_epi32(_mm512_permutexvar_epi32(low_words, low), low_shifts),
                        _mm512_sllv_epi32(_mm512_permutexvar_epi32(low_words, high), high_shifts));
    __m512i product = _mm512_mullo_epi32(windows, each(UAG_FILTER_MIXER));
    __m512i mixed = _mm512_xor_si512(product, _mm512_srli_epi32(product, 16));
    __m512i words = words_at(filter->words, _mm512_srlv_epi32(mixed, each(filter->shift)), pairs);
    __m512i both = _mm512_and_si512(_mm512_rorv_epi32(words, mixed),
                                    _mm512_rorv_epi32(words, _mm512_srli_epi32(mixed, 5)));
    __mmask16 inside = _mm512_cmplt_epi32_mask(at, each((uint32_t)text->window_count));
    count = append(places, count, _mm512_mask_test_epi32_mask(inside, both, each(1)), at);
    at = _mm512_add_epi32(at, each(16));
  }
  return count;
}

// Each key's neighbours on one side, from the text that its check byte names.
AVX512 UAG_INLINE __m512i neighbours(const uag_swept_text *text, int32_t at, __mmask16 are_exact,
                                     __m512i counts, const uint32_t masks[4]) {
  __m512i all = _mm512_mask_blend_epi32(are_exact, each(uag_u32(text->folded + at)),
                                        each(uag_u32(text->capitals + at)));
  __m512i table = _mm512_broadcast_i32x4(_mm_loadu_si128((const void *)masks));
  return _mm512_and_si512(all, _mm512_permutexvar_epi32(counts, table));
}

// uag_collect, with a whole bucket at a time.
AVX512 static uint32_t find_keys(const uag_swept_text *text, const uag_key_table *table,
                                 uint32_t *restrict candidates, uint32_t room) {
  const uag_filter *filter = &table->filter;
  uint32_t places[UAG_MOST_WINDOWS + UAG_FOUND_SLACK], count = 0;
  uint32_t word_count = 1u << (32 - filter->shift);
  uint32_t place_count = word_count <= WORDS_PER_PAIR ? sift_windows(text, filter, places, 1)
                                                      : sift_windows(text, filter, places, 0);
  for (uint32_t i = 0; i < place_count; i++) {
    const int32_t at = (int32_t)places[i];
    const uint32_t mixed = uag_mix_window(text->folded + at);
    const uag_bucket bucket = uag_bucket_of(table, mixed);
    const uint8_t *keys = table->keys + UAG_KEY_SIZE * (size_t)bucket.first;
    if (bucket.count > room - count) return UAG_NONE;
    size_t first = 0;
    do {
      __m512i words = _mm512_loadu_si512(keys + 4 * first);
      __m512i checks = _mm512_cvtepu8_epi32(
          _mm_loadu_si128((const void *)(keys + 4 * (size_t)bucket.count + first)));
      __mmask16 are_exact = _mm512_test_epi32_mask(checks, each(1));
      __m512i before = neighbours(text, at - 3, are_exact,
                                  _mm512_srli_epi32(words, UAG_BEFORE_SHIFT), UAG_BEFORE_MASKS);
      __m512i after = neighbours(text, at + UAG_KEY_LENGTH, are_exact,
                                 _mm512_srli_epi32(words, UAG_AFTER_SHIFT), UAG_AFTER_MASKS);
      __m512i hash = _mm512_add_epi32(before, each(mixed));
      hash = _mm512_add_epi32(_mm512_mullo_epi32(hash, each(UAG_FILTER_MIXER)), after);
      hash = _mm512_mullo_epi32(hash, each(UAG_CHECK_MIXER));
      __mmask16 holds = _mm512_mask_cmpeq_epi32_mask(
          _mm512_cmplt_epu32_mask(lane_numbers(), each(bucket.count - (uint32_t)first)),
          _mm512_srli_epi32(hash, UAG_CHECK_SHIFT), _mm512_srli_epi32(checks, 1));
      __m512i place = _mm512_and_si512(words, each(UAG_ANY_PLACE));
      __m512i start = _mm512_mask_sub_epi32(each(UAG_ANY_START),
                                            _mm512_cmpneq_epi32_mask(place, each(UAG_ANY_PLACE)),
                                            each((uint32_t)at), place);
      start = _mm512_and_si512(start, each(UAG_ANY_START));
      count = append(candidates, count, holds,
                     _mm512_or_si512(_mm512_andnot_si512(each(UAG_ANY_START), words), start));
    } while ((first += 16) < bucket.count);
  }
  return count;
}

// A bit for each of sixteen items, from number `first`, whose number has a certain bit.
UAG_INLINE __mmask16 lanes_with(uint32_t bit, uint32_t first) {
  static const __mmask16 by_bit[] = {[1] = 0xaaaa, [2] = 0xcccc, [4] = 0xf0f0, [8] = 0xff00};
  return bit < 16 ? by_bit[bit] : first & bit ? 0xffff : 0;
}

// A bitonic network, which has no branch that could be mispredicted.
AVX512 UAG_INLINE void sort_vectors(uint32_t *items, uint32_t count, const uint32_t vectors) {
  const uint64_t used = UINT64_MAX >> (64 - count);
  __m512i all[4], others[4];
#pragma GCC unroll 4
  for (uint32_t v = 0; v < vectors; v++) {
    all[v] =
        _mm512_mask_loadu_epi32(_mm512_set1_epi32(-1), (__mmask16)(used >> 16 * v), items + 16 * v);
  }
#pragma GCC unroll 6
  for (int level = 1; level <= 4 + (int)vectors / 2; level++) {
#pragma GCC unroll 6
    for (int step = level - 1; step >= 0; step--) {
      const uint32_t distance = 1u << step;
      const __m512i partners = _mm512_xor_si512(lane_numbers(), each(distance));
#pragma GCC unroll 4
      for (uint32_t v = 0; v < vectors; v++) {
        others[v] =
            distance < 16 ? _mm512_permutexvar_epi32(partners, all[v]) : all[v ^ distance / 16];
      }
#pragma GCC unroll 4
      for (uint32_t v = 0; v < vectors; v++) {
        __mmask16 takes_larger = lanes_with(distance, 16 * v) ^ lanes_with(1u << level, 16 * v);
        all[v] = _mm512_mask_max_epu32(_mm512_min_epu32(all[v], others[v]), takes_larger, all[v],
                                       others[v]);
      }
    }
  }
#pragma GCC unroll 4
  for (uint32_t v = 0; v < vectors; v++) {
    _mm512_mask_storeu_epi32(items + 16 * v, (__mmask16)(used >> 16 * v), all[v]);
  }
}

AVX512 static void sort_few(uint32_t *items, uint32_t count) {
  if (count > 32) {
    sort_vectors(items, count, 4);
  } else if (count > 16) {
    sort_vectors(items, count, 2);
  } else if (count > 1) {
    sort_vectors(items, count, 1);
  }
}

const uag_kernel uag_kernel_avx512 = {
    "avx512", 24, sum, scan_codes, sift, uag_avx2_end_of_run, find_keys, sort_few};

#endif
