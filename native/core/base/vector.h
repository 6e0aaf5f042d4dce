// Tests on sixteen bytes at once. They need no kernel: every x86-64 processor has SSE2, and the
// WebAssembly module is built with its vectors.
#ifndef UAG_VECTOR_H
#define UAG_VECTOR_H

#include "base/bytes.h"

#if defined(__x86_64__) || defined(_M_X64)
#include <emmintrin.h>
#define UAG_HAS_SSE2
#elif defined(__wasm_simd128__)
#include <wasm_simd128.h>
#endif

enum { UAG_VECTOR_SIZE = 16, UAG_EVERY_BYTE = 0xffff };

// A bit for each byte that lies in its own range. No range goes above 0x7f, and no byte above 0x80.
UAG_INLINE uint32_t uag_bytes_within(const uint8_t *bytes, const uint8_t *lowest,
                                     const uint8_t *highest) {
#ifdef UAG_HAS_SSE2
  __m128i vector = _mm_loadu_si128((const __m128i *)bytes);
  __m128i below = _mm_cmpgt_epi8(_mm_loadu_si128((const __m128i *)lowest), vector);
  __m128i above = _mm_cmpgt_epi8(vector, _mm_loadu_si128((const __m128i *)highest));
  return (uint32_t)_mm_movemask_epi8(_mm_or_si128(below, above)) ^ UAG_EVERY_BYTE;
#elif defined(__wasm_simd128__)
  v128_t vector = wasm_v128_load(bytes);
  v128_t below = wasm_i8x16_gt(wasm_v128_load(lowest), vector);
  v128_t above = wasm_i8x16_gt(vector, wasm_v128_load(highest));
  return (uint32_t)wasm_i8x16_bitmask(wasm_v128_or(below, above)) ^ UAG_EVERY_BYTE;
#else
  const uint64_t top_bits = 0x8080808080808080u, gathers_them = 0x0002040810204081u;
  uint32_t bits = 0;
  for (int half = 0; half < UAG_VECTOR_SIZE; half += 8) {
    uint64_t word = uag_u64(bytes + half);
    uint64_t within = ((word | top_bits) - uag_u64(lowest + half)) &
                      ((uag_u64(highest + half) | top_bits) - word) & top_bits;
    bits |= (uint32_t)(within * gathers_them >> 56) << half;
  }
  return bits;
#endif
}

#endif
