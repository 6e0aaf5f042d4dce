// Where JavaScript writes the texts of a call, as UTF-8.
#include <string.h>
#include <wasm_simd128.h>

#include "binding.h"

static uint32_t numbers[MAX_TEXTS];
static char bytes[TEXTS_ROOM];

_Static_assert(2 * MAX_HEADERS <= MAX_TEXTS && MAX_HEADERS * HEADER_STRIDE <= TEXTS_ROOM,
               "headers fit where texts do");

EXPORT(describeInput) uag_status describe_input(void) {
  output_clear();
  output_json("{'numbers':%u,'bytes':%u,", (uintptr_t)numbers, (uintptr_t)bytes);
  output_json("'maxTexts':%u,'textsRoom':%u,", MAX_TEXTS, TEXTS_ROOM);
  output_json("'maxHeaders':%u,'headerRoom':%u,", MAX_HEADERS, HEADER_ROOM);
  output_json("'firstHeader':%u,'headerStride':%u}", (uintptr_t)bytes + UAG_MARGIN, HEADER_STRIDE);
  return output_status();
}

// `numbers` has the length of each.
const uag_span *input_texts(uint32_t count) {
  static uag_span texts[MAX_TEXTS];
  if (count > MAX_TEXTS) return NULL;
  const char *next = bytes;
  for (uint32_t i = 0; i < count; next += numbers[i++]) texts[i] = (uag_span){next, numbers[i]};
  return texts;
}

// How many bytes come before the first that is NUL or not ASCII.
static uint32_t plain_length(const char *text) {
  for (uint32_t at = 0;; at += sizeof(v128_t)) {
    v128_t plain = wasm_i8x16_gt(wasm_v128_load(text + at), wasm_i8x16_splat(0));
    uint32_t others = (uint32_t)wasm_i8x16_bitmask(plain) ^ 0xffff;
    if (others) return at + (uint32_t)__builtin_ctz(others);
  }
}

static void write_margin(char *at) {
  for (size_t i = 0; i < UAG_MARGIN; i += sizeof(v128_t))
    wasm_v128_store(at + i, wasm_i8x16_splat(0));
}

// `numbers` has each header's index and length in turn. A value ends at its first NUL.
const uag_header_value *input_headers(uint32_t count) {
  static uag_header_value headers[MAX_HEADERS];
  for (uint32_t i = 0; i < count; i++) {
    char *value = bytes + i * HEADER_STRIDE + UAG_MARGIN;
    uint32_t length = numbers[2 * i + 1];
    write_margin(value - UAG_MARGIN);
    write_margin(value + length);
    bool is_plain = plain_length(value) == length;
    headers[i] =
        (uag_header_value){numbers[2 * i], is_plain, {value, is_plain ? length : strlen(value)}};
  }
  return headers;
}
