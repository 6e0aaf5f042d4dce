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

constexpr size_t kBlock = 16;

// Keeps the low byte of each unit. False if any is NUL or not ASCII. The last block overlaps the
// one before it, so that every loop has a fixed length and becomes a few vector instructions.
bool Narrow(const char16_t *__restrict units, size_t count, char *__restrict bytes) {
  uint16_t seen[kBlock] = {}, all = 0;
  for (size_t next = 0; next < count; next += kBlock) {
    size_t at = next + kBlock < count ? next : count - kBlock;
    for (size_t i = 0; i < kBlock; i++) bytes[at + i] = static_cast<char>(units[at + i]);
    for (size_t i = 0; i < kBlock; i++) {
      seen[i] |= static_cast<uint16_t>(units[at + i] | (units[at + i] - 1));
    }
  }
  for (uint16_t bits : seen) all |= bits;
  return all < 0x80;
}

// Clears a block past the text, so that the test need not branch on its length.
bool IsAscii(char *bytes, size_t length) {
  memset(bytes + length, 0, kBlock);
  uint64_t seen = 0, words[kBlock / sizeof seen];
  for (size_t at = 0; at < length; at += kBlock) {
    memcpy(words, bytes + at, kBlock);
    seen |= words[0] | words[1];
  }
  return (seen & 0x8080808080808080u) == 0;
}

}  // namespace

// V8 copies UTF-16 several times faster than it encodes UTF-8.
uag_span ReadHeader(napi_env env, napi_value string, char *bytes) {
  char16_t units[UAG_MAX_HEADER_LENGTH + 1];
  size_t count = 0;
  napi_get_value_string_utf16(env, string, units, UAG_MAX_HEADER_LENGTH + 1, &count);
  if (count < kBlock || !Narrow(units, count, bytes)) return EncodeSlowly(units, count, bytes);
  return {bytes, static_cast<uint32_t>(count)};
}

size_t MaxAnswerLength(const uag_data *data) {
  return kFixedFields + uag_schema_of(data)->component_count + UAG_MAX_FIELDS +
         kPatchFields * uag_max_patches(data);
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
  int32_t *stored = at;
  if (answer->stored) {
    memcpy(stored, answer->stored, UAG_MAX_FIELDS * sizeof *stored);
    at += UAG_MAX_FIELDS;
  }
  for (const uag_patch *p = answer->patches; p < answer->patches + answer->patch_count; p++) {
    char *copy = texts->Room(p->text.length + kBlock);
    if (!copy) return 0;
    if (p->text.length > 0) memcpy(copy, p->text.bytes, p->text.length);
    if (answer->stored && p->property < UAG_MAX_FIELDS) {
      stored[p->property] = static_cast<int32_t>(out - at);
    }
    put(p->property);
    put(!p->text.bytes ? kNoValue : IsAscii(copy, p->text.length) ? kAscii : kUtf8);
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
