// Detection of many requests on the thread pool.
#include <cstring>

#include "data.h"

namespace uagraph {
namespace {

// Buffers that start large enough are never copied as they grow.
constexpr size_t kUsualBytesPerArgument = 72, kUsualAnswerLength = 68, kUsualTextSize = 32;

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
    const char *bytes = values.data();
    size_t answer_room = uag_most_answer_words(data);
    if (!answers.Room(count * kUsualAnswerLength + answer_room) ||
        !texts.Room(count * kUsualTextSize)) {
      return UAG_NO_MEMORY;
    }
    uag_results_measure(results, false);
    uag_header_value *request = headers.data(), *end = request + headers.size();
    for (uag_header_value *header = request; header < end; header++) {
      if (header->header != UAG_NONE) {
        header->value.bytes = bytes += UAG_MARGIN;
        bytes += header->value.length;
        continue;
      }
      uint32_t known = static_cast<uint32_t>(header - request);
      int32_t *out = answers.Room(answer_room);
      if (!out || !texts.Room(UAG_HEADER_TEXTS_ROOM)) return UAG_NO_MEMORY;
      uint32_t used = static_cast<uint32_t>(texts.size());
      uag_packed packed = uag_detect_packed(
          results, request, known < kMaxHeaders ? known : kMaxHeaders, out, texts.data(), &used);
      if (packed.status != UAG_OK) return packed.status;
      answers.Grow(packed.word_count);
      texts.Grow(used - texts.size());
      request = header + 1;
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
    CallBack(env, callback,
             {ToFailure(env, status), array, ToPatchTexts(env, texts.data(), texts.size())});
  }

  // The list has each request's headers, as indexes and values in turn, and then -1.
  uag_status Read(napi_env env, const napi_value *list, size_t length) {
    if (!headers.Room(length) || !values.Room(length * kUsualBytesPerArgument + kHeaderRoom))
      return UAG_NO_MEMORY;
    for (size_t i = 0; i < length; i++) {
      uag_header_value header = {UAG_NONE, false, {}};
      napi_get_value_uint32(env, list[i], &header.header);
      if (header.header != UAG_NONE && ++i < length) {
        char *bytes = values.Room(kHeaderRoom);
        if (!bytes) return UAG_NO_MEMORY;
        values.Grow(ReadHeader(env, list[i], bytes, &header) - bytes);
      }
      count += header.header == UAG_NONE;
      headers.data()[headers.size()] = header;
      headers.Grow(1);
    }
    return UAG_OK;
  }

  uag_handle *handle;
  uag_status status;
  size_t count;                     // Of requests.
  Array<uag_header_value> headers;  // Their values lie in `values`, each after a margin.
  Array<char> values;
  Array<int32_t> answers;
  Array<char> texts;
};

// The requests come as arguments, which N-API reads faster than the elements of an array.
napi_value DetectBatch(napi_env env, napi_callback_info info) {
  Call<Data, 1> call(env, info);
  Batch *batch = Create<Batch>();
  Array<napi_value> arguments;
  batch->handle = uag_handle_retain(call.state->handle);
  batch->status = !batch->handle               ? UAG_DISPOSED
                  : arguments.Room(call.count) ? UAG_OK
                                               : UAG_NO_MEMORY;
  if (batch->status == UAG_OK) {
    napi_get_cb_info(env, info, &call.count, arguments.data(), nullptr, nullptr);
    batch->status = batch->Read(env, arguments.data() + 1, call.count - 1);
  }
  Queue(env, batch, call[0]);
  return nullptr;
}

}  // namespace

void AddBatchMethod(Napi::Object object, Data *data) {
  AddMethod(object, "detectBatch", DetectBatch, data);
}

}  // namespace uagraph
