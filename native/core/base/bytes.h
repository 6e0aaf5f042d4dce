// Small helpers for bytes and text. Every supported processor is little-endian, as the file is.
#ifndef UAG_BYTES_H
#define UAG_BYTES_H

#include <string.h>

#include "uagraph.h"

#ifdef __GNUC__
#define UAG_INLINE static inline __attribute__((always_inline))
#define UAG_NOINLINE static __attribute__((noinline))
#define UAG_PREFETCH(address) __builtin_prefetch(address)
#define UAG_RARELY(condition) __builtin_expect(condition, 0)
#else
#include <intrin.h>
#define UAG_INLINE static __forceinline
#define UAG_NOINLINE static __declspec(noinline)
#define UAG_PREFETCH(address) ((void)(address))
#define UAG_RARELY(condition) (condition)
#endif

#if defined(__GNUC__) && !defined(__clang__)
#define UAG_KEEP_AS_LOOP _Pragma("GCC unroll 1")
#else
#define UAG_KEEP_AS_LOOP
#endif

#define UAG_MIN(a, b) ((a) < (b) ? (a) : (b))
#define UAG_MAX(a, b) ((a) > (b) ? (a) : (b))
#define UAG_COUNT(array) (sizeof(array) / sizeof *(array))
#define UAG_LITERAL(text) ((uag_span){text, sizeof(text) - 1})

// Starts to load so many cache lines, which need not be there to read.
UAG_INLINE void uag_prefetch_lines(const uint8_t *first, const uint32_t count) {
  enum { CACHE_LINE = 64 };
  for (uint32_t line = 0; line < count; line++) UAG_PREFETCH(first + CACHE_LINE * line);
}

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

static inline int32_t uag_highest_bit(uint64_t bits) {
#ifdef __GNUC__
  return 63 - __builtin_clzll(bits);
#else
  unsigned long index;
  if (_BitScanReverse(&index, (uint32_t)(bits >> 32))) return (int32_t)index + 32;
  _BitScanReverse(&index, (uint32_t)bits);
  return (int32_t)index;
#endif
}

static inline uint32_t uag_u32(const uint8_t *at) {
  uint32_t value;
  memcpy(&value, at, sizeof value);
  return value;
}

static inline uint64_t uag_u64(const uint8_t *at) {
  uint64_t value;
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
static inline char uag_raise(char c) { return (char)(c - ((uint8_t)(c - 'a') < 26 ? 32 : 0)); }
static inline bool uag_is_digit(char c) { return c >= '0' && c <= '9'; }
static inline bool uag_is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

UAG_INLINE uint64_t uag_copy_word(char *to, const char *from, size_t size) {
  uint64_t word = 0;
  memcpy(&word, from, size);
  memcpy(to, &word, size);
  return word;
}

// Copies a short text without a call, and tells whether it is all ASCII. The last word overlaps
// the one before it.
UAG_INLINE bool uag_copy_is_ascii(char *restrict to, const char *restrict from, uint32_t length) {
  uint64_t seen = 0;
  if (length >= 8) {
    size_t at = 0;
    for (; at + 32 < length; at += 32) {
      for (size_t i = at; i < at + 32; i += 8) seen |= uag_copy_word(to + i, from + i, 8);
    }
    for (; at + 8 < length; at += 8) seen |= uag_copy_word(to + at, from + at, 8);
    seen |= uag_copy_word(to + length - 8, from + length - 8, 8);
  } else if (length >= 4) {
    seen = uag_copy_word(to, from, 4) | uag_copy_word(to + length - 4, from + length - 4, 4);
  } else {
    for (uint32_t at = 0; at < length; at++) seen |= uag_copy_word(to + at, from + at, 1);
  }
  return (seen & 0x8080808080808080u) == 0;
}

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

// The first place at or after `from` where `text` holds `part`, or UAG_NONE.
static inline uint32_t uag_find(uag_span text, uint32_t from, uag_span part) {
  if (part.length > text.length || from > text.length - part.length) return UAG_NONE;
  if (part.length == 0) return from;
  const char *at = text.bytes + from, *end = text.bytes + text.length - part.length + 1;
  for (; (at = memchr(at, part.bytes[0], (size_t)(end - at))) != NULL; at++) {
    if (memcmp(at, part.bytes, part.length) == 0) return (uint32_t)(at - text.bytes);
  }
  return UAG_NONE;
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
