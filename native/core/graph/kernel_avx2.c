// Eight windows at a time. Only these functions are compiled for AVX2, so the binary runs anywhere.
#include "graph/kernel.h"
#include "graph/sort_few.h"

#ifdef UAG_KERNEL_AVX2

#include <immintrin.h>

#ifdef __GNUC__
#define AVX2 __attribute__((target("avx2")))
#else
#define AVX2
#endif

AVX2 static inline __m256i load(const uint32_t *at) { return _mm256_loadu_si256((const void *)at); }

AVX2 static inline __m256i hashes(const uag_text *text, int32_t at, uint32_t length) {
  __m256i sums = _mm256_sub_epi32(load(text->sums + at + length), load(text->sums + at));
  return _mm256_mullo_epi32(sums, load(text->powers + at + length));
}

AVX2 static inline uint32_t signs(__m256i lanes) {
  return (uint32_t)_mm256_movemask_ps(_mm256_castsi256_ps(lanes));
}

// Lanes past `last` hold whatever follows the text, so a hit there is no hit.
static inline int32_t leftmost(int32_t at, uint32_t hits, int32_t last) {
  at += uag_lowest_bit(hits);
  return at <= last ? at : -1;
}

// Stores the running totals of eight bytes, and returns the last of them in every lane.
AVX2 static inline __m256i sum_eight(uint64_t bytes, const uint32_t *inverses, uint32_t *sums,
                                     __m256i before) {
  __m256i x = _mm256_cvtepi8_epi32(_mm_cvtsi64_si128((int64_t)bytes));
  x = _mm256_mullo_epi32(x, load(inverses));
  x = _mm256_add_epi32(x, _mm256_slli_si256(x, 4));
  x = _mm256_add_epi32(x, _mm256_slli_si256(x, 8));
  __m256i halves = _mm256_shuffle_epi32(x, 0xff);
  x = _mm256_add_epi32(x, _mm256_permute2x128_si256(halves, halves, 0x08));
  _mm256_storeu_si256((void *)sums, _mm256_add_epi32(x, before));
  return _mm256_add_epi32(before, _mm256_permutevar8x32_epi32(x, _mm256_set1_epi32(7)));
}

AVX2 static void sum(const char *bytes, uint32_t length, const uint32_t *inverses, uint32_t *sums) {
  if (length < 8) {
    uag_kernel_scalar.sum(bytes, length, inverses, sums);
    return;
  }
  __m256i total = _mm256_setzero_si256();
  uint64_t eight;
  uint32_t at = sums[0] = 0;
  for (; at + 8 < length; at += 8) {
    memcpy(&eight, bytes + at, 8);
    total = sum_eight(eight, inverses + at, sums + at + 1, total);
  }
  // The last bytes are loaded from the end backwards, so that nothing past the text is read.
  memcpy(&eight, bytes + length - 8, 8);
  sum_eight(eight >> 8 * (at + 8 - length), inverses + at, sums + at + 1, total);
}

AVX2 static inline __m256i code_of(const uint8_t *records, uint32_t index) {
  return _mm256_set1_epi32(uag_i32(records + index * UAG_RECORD_SIZE));
}

AVX2 static inline __m256i or_equal(__m256i hits, __m256i hash, __m256i code) {
  return _mm256_or_si256(hits, _mm256_cmpeq_epi32(hash, code));
}

AVX2 static int32_t scan_codes(const uag_text *text, int32_t first, int32_t last, uint32_t length,
                               const uint8_t *records, uint32_t count) {
  const __m256i none = _mm256_setzero_si256();
  int32_t at = first;
  for (; last - at >= 8; at += 32) {
    __m256i a = hashes(text, at, length), b = hashes(text, at + 8, length);
    __m256i c = hashes(text, at + 16, length), d = hashes(text, at + 24, length);
    __m256i in_a = none, in_b = none, in_c = none, in_d = none;
    for (uint32_t i = 0; i < count; i++) {
      __m256i code = code_of(records, i);
      in_a = or_equal(in_a, a, code);
      in_b = or_equal(in_b, b, code);
      in_c = or_equal(in_c, c, code);
      in_d = or_equal(in_d, d, code);
    }
    uint32_t hits = signs(in_a) | signs(in_b) << 8 | signs(in_c) << 16 | signs(in_d) << 24;
    if (hits) return leftmost(at, hits, last);
  }
  if (at > last) return -1;
  __m256i rest = hashes(text, at, length), in_rest = none;
  for (uint32_t i = 0; i < count; i++) in_rest = or_equal(in_rest, rest, code_of(records, i));
  return leftmost(at, signs(in_rest) | 1u << 8, last);
}

AVX2 static inline __m256i bit_of(__m256i words, __m256i index) {
  return _mm256_srlv_epi32(words, _mm256_and_si256(index, _mm256_set1_epi32(31)));
}

AVX2 static uint64_t sift(const uag_text *text, int32_t first, int32_t last, uint32_t length,
                          const uag_filter *filter) {
  __m256i mixer = _mm256_set1_epi32((int32_t)UAG_FILTER_MIXER);
  __m256i shift = _mm256_set1_epi32((int32_t)filter->shift);
  uint64_t passed = 0;
  for (int32_t at = first; at <= UAG_MIN(last, first + UAG_SIFTED - 1); at += 8) {
    __m256i mixed = _mm256_mullo_epi32(hashes(text, at, length), mixer);
    __m256i words =
        _mm256_i32gather_epi32((const void *)filter->words, _mm256_srlv_epi32(mixed, shift), 4);
    __m256i all =
        _mm256_and_si256(bit_of(words, mixed), bit_of(words, _mm256_srli_epi32(mixed, 5)));
    all = _mm256_and_si256(all, bit_of(words, _mm256_srli_epi32(mixed, 10)));
    passed |= (uint64_t)signs(_mm256_slli_epi32(all, 31)) << (at - first);
  }
  return passed & uag_sifted_bits(first, last);
}

// One shuffle finds each character's byte of the set, and another its bit: none if it is not ASCII.
AVX2 int32_t uag_avx2_end_of_run(const uint8_t *bytes, int32_t at, int32_t limit,
                                 const uint8_t *set) {
  __m256i table = _mm256_broadcastsi128_si256(_mm_loadu_si128((const void *)set));
  __m256i bits = _mm256_set1_epi64x((int64_t)0x8040201008040201u);
  for (; at < limit; at += 32) {
    __m256i text = _mm256_loadu_si256((const void *)(bytes + at));
    __m256i rows = _mm256_and_si256(_mm256_srli_epi16(text, 3), _mm256_set1_epi8(15));
    __m256i in =
        _mm256_and_si256(_mm256_shuffle_epi8(table, rows), _mm256_shuffle_epi8(bits, text));
    uint32_t others = (uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(in, _mm256_setzero_si256()));
    if (others) return UAG_MIN(at + uag_lowest_bit(others), limit);
  }
  return limit;
}

AVX2 static uint32_t find_keys(const uag_swept_text *text, const uag_key_table *table,
                               uint32_t *candidates, uint32_t room) {
  const __m256i spread = _mm256_setr_epi8(0, 1, 2, 3, 1, 2, 3, 4, 2, 3, 4, 5, 3, 4, 5, 6, 4, 5, 6,
                                          7, 5, 6, 7, 8, 6, 7, 8, 9, 7, 8, 9, 10);
  const __m256i mixer = _mm256_set1_epi32((int32_t)UAG_FILTER_MIXER);
  const __m256i shift = _mm256_set1_epi32((int32_t)table->filter.shift);
  uint32_t places[UAG_MOST_WINDOWS], count = 0;
  for (int32_t first = 0, last = text->window_count - 1; first <= last; first += UAG_SIFTED) {
    uint64_t passed = 0;
    for (int32_t at = first; at <= UAG_MIN(last, first + UAG_SIFTED - 1); at += 8) {
      __m256i bytes =
          _mm256_broadcastsi128_si256(_mm_loadu_si128((const void *)(text->folded + at)));
      __m256i product = _mm256_mullo_epi32(_mm256_shuffle_epi8(bytes, spread), mixer);
      __m256i mixed = _mm256_xor_si256(product, _mm256_srli_epi32(product, 16));
      __m256i words = _mm256_i32gather_epi32((const void *)table->filter.words,
                                             _mm256_srlv_epi32(mixed, shift), 4);
      __m256i both =
          _mm256_and_si256(bit_of(words, mixed), bit_of(words, _mm256_srli_epi32(mixed, 5)));
      passed |= (uint64_t)signs(_mm256_slli_epi32(both, 31)) << (at - first);
    }
    for (passed &= uag_sifted_bits(first, last); passed != 0; passed &= passed - 1) {
      places[count++] = (uint32_t)(first + uag_lowest_bit(passed));
    }
  }
  return uag_collect(text, table, places, count, candidates, room, NULL);
}

AVX2 static void sort_few(uint32_t *items, uint32_t count) { uag_sort_few(items, count, 8); }

const uag_kernel uag_kernel_avx2 = {"avx2",    16,      sum, scan_codes, sift, uag_avx2_end_of_run,
                                    find_keys, sort_few};

#endif
