// The two JSON conversions. The first byte chooses how much space they get.
#include "../support.h"
#include "evidence/convert.h"

static void check_hint(void *space, uag_hint hint, uag_span value) {
  const uag_span *bounds = space;
  CHECK(hint < UAG_HINT_COUNT);
  if (!value.bytes) return;
  CHECK(value.length > 0 && !memchr(value.bytes, 0, value.length));
  CHECK(value.bytes >= bounds->bytes &&
        value.bytes + value.length <= bounds->bytes + bounds->length);
}

static void convert(uag_hint_format format, uag_span input, uint32_t size) {
  char *space = malloc(size);
  uag_convert_hints(format, input, space, size, check_hint, &(uag_span){space, size});
  free(space);
}

// Without this, the fuzzer would rarely get valid base64 as far as the scanner.
static uag_span to_base64(uag_span input, char *out) {
  static const char alphabet[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  uint32_t length = 0;
  for (uint32_t at = 0; at < input.length; at += 3) {
    uint32_t bits = 0;
    for (uint32_t i = at; i < at + 3; i++) {
      bits = bits << 8 | (i < input.length ? (uint8_t)input.bytes[i] : 0u);
    }
    for (int shift = 18; shift >= 0; shift -= 6) out[length++] = alphabet[bits >> shift & 63];
  }
  return (uag_span){out, length};
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
  if (size == 0) return 0;
  uint32_t space = 1 + 7u * bytes[0];
  uag_span input = {(const char *)bytes + 1, (uint32_t)size - 1};
  char *encoded = malloc(size / 3 * 4 + 4);
  convert(UAG_STRUCTURED_USER_AGENT, input, space);
  convert(UAG_HIGH_ENTROPY_VALUES, input, space);
  convert(UAG_HIGH_ENTROPY_VALUES, to_base64(input, encoded), space);
  free(encoded);
  return 0;
}
