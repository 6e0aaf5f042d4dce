// Four windows at a time. Every 64-bit ARM processor has NEON.
#include "graph/kernel.h"
#include "graph/sort_few.h"

#ifdef UAG_KERNEL_NEON

#include <arm_neon.h>

static inline uint32x4_t hashes(const uag_text *text, int32_t at, uint32_t length) {
  uint32x4_t sums = vsubq_u32(vld1q_u32(text->sums + at + length), vld1q_u32(text->sums + at));
  return vmulq_u32(sums, vld1q_u32(text->powers + at + length));
}

// A byte for each lane of two comparisons.
static inline uint64_t lane_bytes(uint32x4_t low, uint32x4_t high) {
  uint8x8_t bytes = vmovn_u16(vcombine_u16(vmovn_u32(low), vmovn_u32(high)));
  return vget_lane_u64(vreinterpret_u64_u8(bytes), 0);
}

// Lanes past `last` hold whatever follows the text, so a hit there is no hit.
static inline int32_t leftmost(int32_t at, uint64_t hits, int32_t last) {
  at += __builtin_ctzll(hits) / 8;
  return at <= last ? at : -1;
}

// Stores the running totals of four bytes, and returns the last of them in every lane.
static inline uint32x4_t sum_four(int16x4_t bytes, const uint32_t *inverses, uint32_t *sums,
                                  uint32x4_t before) {
  uint32x4_t zero = vdupq_n_u32(0);
  uint32x4_t x = vmulq_u32(vreinterpretq_u32_s32(vmovl_s16(bytes)), vld1q_u32(inverses));
  x = vaddq_u32(x, vextq_u32(zero, x, 3));
  x = vaddq_u32(x, vextq_u32(zero, x, 2));
  vst1q_u32(sums, vaddq_u32(x, before));
  return vaddq_u32(before, vdupq_laneq_u32(x, 3));
}

static void sum(const char *bytes, uint32_t length, const uint32_t *inverses, uint32_t *sums) {
  uint32x4_t total = vdupq_n_u32(0);
  uint32_t at = sums[0] = 0;
  for (; at + 8 <= length; at += 8) {
    int16x8_t eight = vmovl_s8(vld1_s8((const int8_t *)bytes + at));
    total = sum_four(vget_low_s16(eight), inverses + at, sums + at + 1, total);
    total = sum_four(vget_high_s16(eight), inverses + at + 4, sums + at + 5, total);
  }
  for (; at < length; at++) sums[at + 1] = sums[at] + (uint32_t)(int8_t)bytes[at] * inverses[at];
}

static int32_t scan_codes(const uag_text *text, int32_t first, int32_t last, uint32_t length,
                          const uint8_t *records, uint32_t count) {
  for (int32_t at = first; at <= last; at += 8) {
    uint32x4_t low = hashes(text, at, length), high = hashes(text, at + 4, length);
    uint32x4_t in_low = vdupq_n_u32(0), in_high = in_low;
    for (uint32_t i = 0; i < count; i++) {
      uint32x4_t code = vdupq_n_u32(uag_u32(records + i * UAG_RECORD_SIZE));
      in_low = vorrq_u32(in_low, vceqq_u32(low, code));
      in_high = vorrq_u32(in_high, vceqq_u32(high, code));
    }
    uint64_t hits = lane_bytes(in_low, in_high);
    if (hits) return leftmost(at, hits, last);
  }
  return -1;
}

static inline uint32x4_t bit_at(uint32x4_t index) {
  return vshlq_u32(vdupq_n_u32(1), vreinterpretq_s32_u32(vandq_u32(index, vdupq_n_u32(31))));
}

static inline uint32_t word_at(const uag_filter *filter, uint32_t index) {
  return uag_u32(filter->words + 4 * index);
}

// NEON has no gather, so the four words are loaded one by one.
static inline uint32x4_t passes(const uag_filter *filter, uint32x4_t hash) {
  uint32x4_t mixed = vmulq_n_u32(hash, UAG_FILTER_MIXER);
  uint32x4_t index = vshlq_u32(mixed, vdupq_n_s32(-(int32_t)filter->shift));
  uint32x4_t words = {
      word_at(filter, vgetq_lane_u32(index, 0)), word_at(filter, vgetq_lane_u32(index, 1)),
      word_at(filter, vgetq_lane_u32(index, 2)), word_at(filter, vgetq_lane_u32(index, 3))};
  uint32x4_t bits = vorrq_u32(bit_at(mixed), bit_at(vshrq_n_u32(mixed, 5)));
  bits = vorrq_u32(bits, bit_at(vshrq_n_u32(mixed, 10)));
  return vceqq_u32(vandq_u32(words, bits), bits);
}

static uint64_t sift(const uag_text *text, int32_t first, int32_t last, uint32_t length,
                     const uag_filter *filter) {
  // Multiplying gathers one bit of each byte in the highest byte.
  const uint64_t one_bit_each = 0x8040201008040201u, every_byte = 0x0101010101010101u;
  uint64_t passed = 0;
  for (int32_t at = first; at <= UAG_MIN(last, first + UAG_SIFTED - 1); at += 8) {
    uint64_t lanes = lane_bytes(passes(filter, hashes(text, at, length)),
                                passes(filter, hashes(text, at + 4, length)));
    passed |= (lanes & one_bit_each) * every_byte >> 56 << (at - first);
  }
  return passed & uag_sifted_bits(first, last);
}

// A lookup past the set's 16 bytes gives zero, so a byte that is not ASCII ends the run.
static int32_t end_of_run(const uint8_t *bytes, int32_t at, int32_t limit, const uint8_t *set) {
  uint8x16_t table = vld1q_u8(set);
  for (; at < limit; at += 16) {
    uint8x16_t text = vld1q_u8(bytes + at);
    uint8x16_t bit = vshlq_u8(vdupq_n_u8(1), vreinterpretq_s8_u8(vandq_u8(text, vdupq_n_u8(7))));
    uint8x16_t in = vtstq_u8(vqtbl1q_u8(table, vshrq_n_u8(text, 3)), bit);
    // Narrowing leaves four bits for each byte.
    uint64_t others =
        ~vget_lane_u64(vreinterpret_u64_u8(vshrn_n_u16(vreinterpretq_u16_u8(in), 4)), 0);
    if (others) return UAG_MIN(at + uag_lowest_bit(others) / 4, limit);
  }
  return limit;
}

static void sort_few(uint32_t *items, uint32_t count) { uag_sort_few(items, count, 8); }

// NEON has no gather, which is most of the work of finding keys.
const uag_kernel uag_kernel_neon = {
    "neon", 8, sum, scan_codes, sift, end_of_run, uag_scalar_find_keys, sort_few};

#endif
