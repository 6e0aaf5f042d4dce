// The two halves of a crossing: strings in, and an answer out as integers and one string.
#include <cstring>

#include "data.h"

namespace uagraph {
namespace {

constexpr size_t kFixedFields = 9, kPatchFields = 4;
constexpr size_t kNoValue = 0, kAscii = 1, kUtf8 = 2;

char *PutUtf8(uint32_t code, char *out) {
  int trailing = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
  static const uint8_t leads[] = {0, 0xc0, 0xe0, 0xf0};
  *out++ = static_cast<char>(leads[trailing] | code >> 6 * trailing);
  while (trailing-- > 0) *out++ = static_cast<char>(0x80 | (code >> 6 * trailing & 0x3f));
  return out;
}

uag_span EncodeSlowly(const char16_t *units, size_t count, char *bytes) {
  char *out = bytes;
  for (size_t i = 0; i < count && units[i] != 0 && out < bytes + UAG_MAX_HEADER_LENGTH; i++) {
    uint32_t code = units[i];
    if (code >> 10 == 0x36 && i + 1 < count && units[i + 1] >> 10 == 0x37) {
      code = 0x10000 + ((code & 0x3ff) << 10 | (units[++i] & 0x3ff));
    } else if (code >> 11 == 0x1b) {
      code = 0xfffd;  // Half of a pair.
    }
    out = PutUtf8(code, out);
  }
  return {bytes, static_cast<uint32_t>(out - bytes)};
}

// Narrows 16 units. The result has a bit above the lowest seven if any is NUL or not ASCII.
inline uint16_t NarrowBlock(const char16_t *__restrict units, char *__restrict bytes) {
  uint16_t seen = 0;
  for (int i = 0; i < 16; i++) {
    seen |= static_cast<uint16_t>(units[i] | (units[i] - 1));
    bytes[i] = static_cast<char>(units[i]);
  }
  return seen;
}

}  // namespace

uag_span EncodeHeader(const char16_t *units, size_t count, char *bytes) {
  if (count > UAG_MAX_HEADER_LENGTH) count = UAG_MAX_HEADER_LENGTH;
  if (count < 16) return EncodeSlowly(units, count, bytes);
  uint16_t seen = NarrowBlock(units + count - 16, bytes + count - 16);
  for (size_t at = 0; at + 16 < count; at += 16) seen |= NarrowBlock(units + at, bytes + at);
  if (seen >= 0x80) return EncodeSlowly(units, count, bytes);
  return {bytes, static_cast<uint32_t>(count)};
}

size_t MaxAnswerLength(const uag_data *data) {
  return kFixedFields + uag_schema_of(data)->component_count + kPatchFields * uag_max_patches(data);
}

size_t WriteAnswer(const uag_data *data, const uag_results *results, int32_t *out,
                   Array<char> *texts) {
  const uag_answer *answer = uag_results_answer(results);
  int32_t *at = out;
  auto put = [&at](size_t field) { *at++ = static_cast<int32_t>(field); };
  put(0);
  put(answer->result_count);
  put(answer->method);
  put(answer->measured);
  put(answer->iterations);
  put(answer->matched_nodes);
  put(answer->difference);
  put(answer->drift);
  put(answer->patch_count);
  for (uint32_t c = 0, count = uag_schema_of(data)->component_count; c < count; c++) {
    put(answer->profiles[c]);
  }
  for (const uag_patch *p = answer->patches; p < answer->patches + answer->patch_count; p++) {
    char *copy = texts->Room(p->text.length);
    if (!copy) return 0;
    uint8_t seen = 0;
    for (uint32_t i = 0; i < p->text.length; i++) {
      seen |= static_cast<uint8_t>(copy[i] = p->text.bytes[i]);
    }
    put(p->property);
    put(!p->text.bytes ? kNoValue : seen < 0x80 ? kAscii : kUtf8);
    put(texts->size());
    texts->Grow(p->text.length);
    put(texts->size());
  }
  return static_cast<size_t>(at - out);
}

napi_value ToPatchTexts(napi_env env, const Array<char> &texts) {
  napi_value string = nullptr;
  napi_create_string_latin1(env, texts.size() ? texts.data() : "", texts.size(), &string);
  return string;
}

}  // namespace uagraph
