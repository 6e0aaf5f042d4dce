#include "base/utf8.h"

#include "base/vector.h"

static char *put(uint32_t code, char *out) {
  static const uint8_t leads[] = {0, 0xc0, 0xe0, 0xf0};
  int trailing = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
  *out++ = (char)(leads[trailing] | code >> 6 * trailing);
  while (trailing-- > 0) *out++ = (char)(0x80 | (code >> 6 * trailing & 0x3f));
  return out;
}

bool uag_narrow_utf16(const uint16_t *restrict units, size_t count, char *restrict bytes) {
#ifdef UAG_HAS_SSE2
  // The count alone ends the loop, so that a processor goes on before it has seen the units.
  for (size_t at = 0, others = 0;; at += UAG_VECTOR_SIZE) {
    const __m128i *from = (const __m128i *)(units + at);
    // Packing makes any larger unit 0 or 0xff.
    __m128i vector = _mm_packus_epi16(_mm_loadu_si128(from), _mm_loadu_si128(from + 1));
    _mm_storeu_si128((__m128i *)(bytes + at), vector);
    uint32_t odd = (uint32_t)_mm_movemask_epi8(_mm_cmplt_epi8(vector, _mm_set1_epi8(1)));
    if (count - at <= UAG_VECTOR_SIZE) return (others | (odd & ((1u << (count - at)) - 1))) == 0;
    others |= odd;
  }
#else
  uint16_t seen = 0;
  for (size_t i = 0; i < count; i++) {
    bytes[i] = (char)units[i];
    seen |= (uint16_t)(units[i] | (units[i] - 1));
  }
  return seen < 0x80;
#endif
}

uag_span uag_encode_utf16(const uint16_t *units, size_t count, char *bytes, uint32_t enough) {
  char *out = bytes;
  for (size_t i = 0; i < count && units[i] != 0 && out < bytes + enough; i++) {
    uint32_t code = units[i];
    if (code >> 10 == 0x36 && i + 1 < count && units[i + 1] >> 10 == 0x37) {
      code = 0x10000 + ((code & 0x3ff) << 10 | (units[++i] & 0x3ff));
    } else if (code >> 11 == 0x1b) {
      code = UAG_REPLACEMENT;  // Half of a pair.
    }
    out = put(code, out);
  }
  return (uag_span){bytes, (uint32_t)(out - bytes)};
}
