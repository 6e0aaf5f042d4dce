// Detection on the calling thread. This is the hot path, so it uses N-API directly.
#include "data.h"

namespace uagraph {
namespace {

napi_value Finish(napi_env env, Data *data, uag_status status, const char *texts = "",
                  uint32_t size = 0) {
  data->status = status;
  data->answer[0] = status != UAG_OK;
  return ToPatchTexts(env, texts, size);
}

napi_value Detect(napi_env env, Data *data, const uag_header_value *headers, uint32_t count) {
  char texts[UAG_HEADER_TEXTS_ROOM];
  uint32_t size = 0;
  uag_packed packed = uag_detect_packed(data->results, headers, count, data->answer, texts, &size);
  return Finish(env, data, packed.status, texts, size);
}

napi_value DetectUserAgent(napi_env env, napi_callback_info info) {
  Call<Data, 1> call(env, info);
  Data *data = call.state;
  if (!data->data) return Finish(env, data, UAG_DISPOSED);
  char bytes[kHeaderRoom];
  uag_header_value header;
  header.header = uag_schema_of(data->data)->user_agent;
  ReadHeader(env, call.arguments[0], bytes, &header);
  return Detect(env, data, &header, 1);
}

// The first argument has a bit for each header that is present. The value of every header follows.
napi_value DetectPresent(napi_env env, napi_callback_info info) {
  Call<Data, 1 + kMaxPlacedHeaders> call(env, info);
  Data *data = call.state;
  if (!data->data) return Finish(env, data, UAG_DISPOSED);
  char *bytes = data->input.Room(kMaxPlacedHeaders * kHeaderRoom);
  if (!bytes) return Finish(env, data, UAG_NO_MEMORY);
  uag_header_value headers[kMaxPlacedHeaders];
  uint32_t count = 0;
  uint32_t left = call.Number(0) % (1 << kMaxPlacedHeaders);
  for (uint32_t header = 0; left != 0; header++, left >>= 1) {
    if (!(left & 1)) continue;
    headers[count].header = header;
    bytes = ReadHeader(env, call.arguments[1 + header], bytes, &headers[count++]);
  }
  return Detect(env, data, headers, count);
}

// The arguments are a header's index and its value in turn.
napi_value DetectHeaders(napi_env env, napi_callback_info info) {
  // N-API fills every place that it is offered, so offer many only when they are needed.
  Call<Data, 2> call(env, info);
  Data *data = call.state;
  if (!data->data) return Finish(env, data, UAG_DISPOSED);
  napi_value many[2 * kMaxHeaders], *list = call.arguments;
  size_t length = call.count < 2 * kMaxHeaders ? call.count : 2 * kMaxHeaders;
  uint32_t count = static_cast<uint32_t>(length / 2);
  if (count > 1) napi_get_cb_info(env, info, &length, list = many, nullptr, nullptr);
  char *bytes = data->input.Room(count * kHeaderRoom);
  if (!bytes) return Finish(env, data, UAG_NO_MEMORY);
  uag_header_value headers[kMaxHeaders];
  for (uint32_t i = 0; i < count; i++) {
    headers[i].header = UAG_NONE;
    napi_get_value_uint32(env, list[2 * i], &headers[i].header);
    bytes = ReadHeader(env, list[2 * i + 1], bytes, &headers[i]);
  }
  return Detect(env, data, headers, count);
}

// Too long a string is refused by its length, before anything is copied.
uag_status ReadEvidence(Napi::Array strings, Data *data, uag_evidence *evidence) {
  napi_env env = strings.Env();
  uint32_t count = LengthOf(strings);
  if (count > 2 * UAG_MAX_EVIDENCE_COUNT) return UAG_EVIDENCE_LIMIT;
  napi_value values[2 * UAG_MAX_EVIDENCE_COUNT];
  size_t units = 0;
  for (uint32_t i = 0; i < count; i++) {
    size_t length = 0;
    values[i] = Get(strings, i);
    napi_get_value_string_utf16(env, values[i], nullptr, 0, &length);
    units += length;
    if (length > UAG_MAX_VALUE_LENGTH || units > UAG_MAX_EVIDENCE_SIZE) return UAG_EVIDENCE_LIMIT;
  }
  // Reading an array can run JavaScript, so only now is it known whether the data is still there.
  if (!data->data) return UAG_DISPOSED;
  size_t room = 3 * units + 1;
  char *bytes = data->input.Room(room);
  uag_entry *entries = data->entries.Room(count / 2);
  if (!bytes || !entries) return UAG_NO_MEMORY;
  auto read = [&](napi_value string) {
    size_t length = 0;
    napi_get_value_string_utf8(env, string, bytes, room, &length);
    bytes += length;
    room -= length;
    return uag_span{bytes - length, static_cast<uint32_t>(length)};
  };
  *evidence = uag_evidence_over(entries, count / 2);
  uag_status status = UAG_OK;
  for (uint32_t i = 0; i + 1 < count && status == UAG_OK; i += 2) {
    uag_span key = read(values[i]);
    status = uag_evidence_add(evidence, key, read(values[i + 1]));
  }
  return status;
}

napi_value DetectEvidence(napi_env env, napi_callback_info info) {
  Call<Data> call(env, info);
  Data *data = call.state;
  uag_evidence evidence;
  uag_status status = ReadEvidence(call[0].As<Napi::Array>(), data, &evidence);
  if (status == UAG_OK) {
    uag_results_measure(data->results, true);
    status = uag_detect(data->results, &evidence);
    uag_results_measure(data->results, false);
  }
  if (status != UAG_OK) return Finish(env, data, status);
  char *texts = data->patch_texts.Room(uag_answer_text_size(data->results));
  if (!texts) return Finish(env, data, UAG_NO_MEMORY);
  uint32_t size = 0;
  uag_pack_answer(data->results, data->answer, texts, &size);
  return Finish(env, data, UAG_OK, texts, size);
}

napi_value Explain(napi_env env, napi_callback_info info) {
  Data *data = Call<Data>(env, info).state;
  if (data->data) uag_results_record(data->results, true);
  napi_value texts = DetectHeaders(env, info);
  if (data->data) uag_results_record(data->results, false);
  return texts;
}

napi_value Trace(napi_env env, napi_callback_info info) {
  Data *data = Call<Data>(env, info).state;
  uag_span trace = data->data ? uag_results_trace(data->results) : uag_span{};
  return ToBytes(env, trace.bytes, trace.length);
}

napi_value MatchedTexts(napi_env env, napi_callback_info info) {
  Data *data = Call<Data>(env, info).state;
  const uag_answer *answer = data->data ? uag_results_answer(data->results) : nullptr;
  return ToArray(env, answer ? answer->result_count : 0,
                 [&](uint32_t i) { return ToString(env, answer->matched[i]); });
}

}  // namespace

void AddDetectMethods(Napi::Object object, Data *data) {
  AddMethod(object, "detectUserAgent", DetectUserAgent, data);
  AddMethod(object, "detectPresent", DetectPresent, data);
  AddMethod(object, "detectHeaders", DetectHeaders, data);
  AddMethod(object, "detectEvidence", DetectEvidence, data);
  AddMethod(object, "explain", Explain, data);
  AddMethod(object, "trace", Trace, data);
  AddMethod(object, "matchedTexts", MatchedTexts, data);
}

}  // namespace uagraph
