// The state behind a NativeData of lib/detector/addon.ts.
#pragma once

#include <cstring>

#include "support.h"

namespace uagraph {

struct Data {
  void Release(napi_env env);
  // Whether it can be used. If not, the status says so.
  bool Open() {
    if (!data) status = UAG_DISPOSED;
    return data;
  }

  uag_handle *handle;
  const uag_data *data;  // Null once released.
  uag_results *results;
  int64_t reported_size;  // What the collector has been told that it holds.
  uag_status status;      // Of the latest call.

  int32_t *answer;
  // Reused from call to call.
  Array<char> input, patch_texts;
  Array<uag_entry> entries;
};

// Takes over the handle.
Napi::Value CreateData(Napi::Env env, uag_handle *handle);
Napi::Value CreateManager(Napi::Env env);

void AddDetectMethods(Napi::Object object, Data *data);
void AddBatchMethod(Napi::Object object, Data *data);
void AddDescribeMethods(Napi::Object object, Data *data);

// ---- The two halves of a crossing: strings in, and an answer out as integers and one string.

// Further known headers of one request are ignored.
constexpr uint32_t kMaxHeaders = 128;
// The most that a file may have for `detectPresent`. MAX_PLACED_HEADERS in JavaScript.
constexpr uint32_t kMaxPlacedHeaders = 16;
// The room that ReadHeader needs.
constexpr size_t kHeaderRoom = UAG_MAX_HEADER_LENGTH + UAG_NARROW_SLACK + 2 * UAG_MARGIN;

// Writes a header's value as UTF-8, up to its first NUL or a little past what the core reads, with
// its margins. Gives where the next may be written.
inline char *ReadHeader(napi_env env, napi_value string, char *room, uag_header_value *header) {
  // V8 copies UTF-16 several times faster than it encodes UTF-8.
  uint16_t units[UAG_MAX_HEADER_LENGTH + UAG_NARROW_SLACK];
  size_t count = units[0] = 0;
  napi_get_value_string_utf16(env, string, reinterpret_cast<char16_t *>(units),
                              UAG_MAX_HEADER_LENGTH + 1, &count);
  char *bytes = static_cast<char *>(memset(room, 0, UAG_MARGIN)) + UAG_MARGIN;
  header->has_margins = uag_narrow_utf16(units, count, bytes);
  header->value = header->has_margins
                      ? uag_span{bytes, static_cast<uint32_t>(count)}
                      : uag_encode_utf16(units, count, bytes, UAG_MAX_HEADER_LENGTH);
  return static_cast<char *>(memset(bytes + header->value.length, 0, UAG_MARGIN));
}

// One character for each byte: JavaScript decodes the few texts that are not ASCII.
inline napi_value ToPatchTexts(napi_env env, const char *texts, size_t size) {
  napi_value string = nullptr;
  napi_create_string_latin1(env, size ? texts : "", size, &string);
  return string;
}

}  // namespace uagraph
