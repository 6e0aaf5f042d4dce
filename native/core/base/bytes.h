// Small helpers for bytes and text. Every supported processor is little-endian, as the file is.
#ifndef UAG_BYTES_H
#define UAG_BYTES_H

#include <string.h>

#include "uagraph.h"

#ifdef __GNUC__
#define UAG_INLINE static inline __attribute__((always_inline))
#define UAG_PREFETCH(address) __builtin_prefetch(address)
#else
#include <intrin.h>
#define UAG_INLINE static __forceinline
#define UAG_PREFETCH(address) ((void)(address))
#endif

#define UAG_MIN(a, b) ((a) < (b) ? (a) : (b))
#define UAG_MAX(a, b) ((a) > (b) ? (a) : (b))
#define UAG_COUNT(array) (sizeof(array) / sizeof *(array))
#define UAG_LITERAL(text) ((uag_span){text, sizeof(text) - 1})

// `bits` must not be 0.
static inline int32_t uag_lowest_bit(uint64_t bits) {
#ifdef __GNUC__
  return __builtin_ctzll(bits);
#else
  unsigned long index;
  if (_BitScanForward(&index, (uint32_t)bits)) return (int32_t)index;
  _BitScanForward(&index, (uint32_t)(bits >> 32));
  return (int32_t)index + 32;
#endif
}

static inline uint32_t uag_u32(const uint8_t *at) {
  uint32_t value;
  memcpy(&value, at, sizeof value);
  return value;
}

static inline int32_t uag_i32(const uint8_t *at) { return (int32_t)uag_u32(at); }

static inline int16_t uag_i16(const uint8_t *at) {
  int16_t value;
  memcpy(&value, at, sizeof value);
  return value;
}

static inline char uag_lower(char c) { return c >= 'A' && c <= 'Z' ? (char)(c + 32) : c; }
static inline bool uag_is_digit(char c) { return c >= '0' && c <= '9'; }
static inline bool uag_is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

static inline uag_span uag_span_of(const char *text) {
  return (uag_span){text, (uint32_t)strlen(text)};
}

// `start` must not be past the end.
static inline uag_span uag_from(uag_span text, uint32_t start) {
  return (uag_span){text.bytes + start, text.length - start};
}

static inline bool uag_starts_with(uag_span text, uag_span start) {
  return text.length >= start.length && memcmp(text.bytes, start.bytes, start.length) == 0;
}

static inline bool uag_equal(uag_span a, uag_span b) {
  return a.length == b.length && uag_starts_with(a, b);
}

// The "folded" functions ignore case, in ASCII only.
static inline bool uag_starts_with_folded(uag_span text, uag_span start) {
  if (text.length < start.length) return false;
  for (uint32_t i = 0; i < start.length; i++) {
    if (uag_lower(text.bytes[i]) != uag_lower(start.bytes[i])) return false;
  }
  return true;
}

static inline bool uag_equal_folded(uag_span a, uag_span b) {
  return a.length == b.length && uag_starts_with_folded(a, b);
}

// The text before the first `separator`, or all of it.
static inline uag_span uag_before(uag_span text, char separator) {
  const char *end = text.length ? memchr(text.bytes, separator, text.length) : NULL;
  return (uag_span){text.bytes, end ? (uint32_t)(end - text.bytes) : text.length};
}

// Takes the text up to the next `separator`, and the separator, off `rest`.
static inline uag_span uag_take_piece(uag_span *rest, char separator) {
  uag_span piece = uag_before(*rest, separator);
  *rest = uag_from(*rest, UAG_MIN(piece.length + 1, rest->length));
  return piece;
}

#endif
