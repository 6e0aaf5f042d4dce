// Detection of many requests on the thread pool.
#include <cstring>

#include "data.h"

namespace uagraph {
namespace {

// It has copies of its input and a reference to the data, so nothing can be taken from under it.
struct Batch : QueuedJob {
  ~Batch() { uag_handle_release(handle); }

  void Run() {
    if (status != UAG_OK) return;
    const uag_data *data = static_cast<const uag_data *>(uag_handle_resource(handle));
    uag_results *results = uag_results_create(data);
    status = results ? DetectAll(data, results) : UAG_NO_MEMORY;
    uag_results_free(results);
  }

  uag_status DetectAll(const uag_data *data, uag_results *results) {
    const char16_t *value = values.data();
    uag_results_measure(results, false);
    size_t answer_room = MaxAnswerLength(data);
    Array<char> input;
    for (const uint32_t *at = shape.data(); at < shape.data() + shape.size();) {
      uag_header_value headers[kMaxHeaders];
      uint32_t given = *at++, count = given < kMaxHeaders ? given : kMaxHeaders;
      char *bytes = input.Room(count * kHeaderRoom);
      int32_t *out = answers.Room(answer_room);
      if (!bytes || !out) return UAG_NO_MEMORY;
      for (uint32_t i = 0; i < given; i++, value += at[1], at += 2) {
        if (i >= count) continue;
        headers[i] = {at[0], EncodeHeader(value, at[1], bytes)};
        bytes += headers[i].value.length;
      }
      uag_status outcome = uag_detect_headers(results, headers, count);
      if (outcome != UAG_OK) return outcome;
      size_t length = WriteAnswer(data, results, out, &texts);
      if (length == 0) return UAG_NO_MEMORY;
      answers.Grow(length);
    }
    return UAG_OK;
  }

  void Finish(Napi::Env env, napi_value callback) {
    size_t size = answers.size() * sizeof(int32_t);
    void *bytes;
    napi_value buffer, array;
    if (napi_create_arraybuffer(env, size, &bytes, &buffer) != napi_ok ||
        napi_create_typedarray(env, napi_int32_array, answers.size(), buffer, 0, &array) !=
            napi_ok) {
      return;
    }
    if (size > 0) memcpy(bytes, answers.data(), size);
    CallBack(env, callback, {ToFailure(env, status), array, ToPatchTexts(env, texts)});
  }

  uag_status Read(Napi::Int32Array given_shape, napi_value string) {
    napi_env env = given_shape.Env();
    size_t count = given_shape.ElementLength(), length = 0;
    napi_get_value_string_utf16(env, string, nullptr, 0, &length);
    if (!shape.Room(count) || !values.Room(length + 1)) return UAG_NO_MEMORY;
    if (count > 0) memcpy(shape.data(), given_shape.Data(), count * sizeof(int32_t));
    shape.Grow(count);
    napi_get_value_string_utf16(env, string, values.data(), length + 1, nullptr);
    return UAG_OK;
  }

  uag_handle *handle;
  uag_status status;
  Array<uint32_t> shape;
  Array<char16_t> values;
  Array<int32_t> answers;
  Array<char> texts;
};

napi_value DetectBatch(napi_env env, napi_callback_info info) {
  Call<Data> call(env, info);
  Batch *batch = Create<Batch>();
  batch->handle = uag_handle_retain(call.state->handle);
  batch->status =
      batch->handle ? batch->Read(call[0].As<Napi::Int32Array>(), call[1]) : UAG_DISPOSED;
  Queue(env, batch, call[2]);
  return nullptr;
}

}  // namespace

void AddBatchMethod(Napi::Object object, Data *data) {
  AddMethod(object, "detectBatch", DetectBatch, data);
}

}  // namespace uagraph
