// Detection on the calling thread. This is the hot path, so it uses N-API directly.
#include "data.h"

namespace uagraph {
namespace {

napi_value Finish(napi_env env, Data *data, uag_status status) {
  data->patch_texts.Clear();
  if (status == UAG_OK &&
      !WriteAnswer(data->data, data->results, data->answer, &data->patch_texts)) {
    status = UAG_NO_MEMORY;
  }
  data->status = status;
  data->answer[0] = status != UAG_OK;
  return ToPatchTexts(env, data->patch_texts);
}

// `list` has a header's index and its value in turn.
uag_status DetectList(napi_env env, Data *data, const napi_value *list, size_t length) {
  if (!data->data) return UAG_DISPOSED;
  uint32_t count = length / 2 < kMaxHeaders ? static_cast<uint32_t>(length / 2) : kMaxHeaders;
  char *bytes = data->input.Room(count * kHeaderRoom);
  if (!bytes) return UAG_NO_MEMORY;
  uag_header_value headers[kMaxHeaders];
  for (uint32_t i = 0; i < count; i++) {
    headers[i].header = UAG_NONE;
    napi_get_value_uint32(env, list[2 * i], &headers[i].header);
    headers[i].value = ReadHeader(env, list[2 * i + 1], bytes);
    bytes += headers[i].value.length;
  }
  return uag_detect_headers(data->results, headers, count);
}

napi_value DetectUserAgent(napi_env env, napi_callback_info info) {
  Call<Data, 1> call(env, info);
  Data *data = call.state;
  if (!data->data) return Finish(env, data, UAG_DISPOSED);
  char bytes[kHeaderRoom];
  uag_header_value header = {uag_schema_of(data->data)->user_agent,
                             ReadHeader(env, call.arguments[0], bytes)};
  return Finish(env, data, uag_detect_headers(data->results, &header, 1));
}

napi_value DetectHeaders(napi_env env, napi_callback_info info) {
  // N-API fills every place that it is offered, so offer many only when they are needed.
  Call<Data, 8> few(env, info);
  if (few.count <= 8) {
    return Finish(env, few.state, DetectList(env, few.state, few.arguments, few.count));
  }
  napi_value list[2 * kMaxHeaders];
  size_t length = few.count < 2 * kMaxHeaders ? few.count : 2 * kMaxHeaders;
  napi_get_cb_info(env, info, &length, list, nullptr, nullptr);
  return Finish(env, few.state, DetectList(env, few.state, list, length));
}

// Too long a string is refused by its length, before anything is copied.
uag_status ReadEvidence(Napi::Array strings, Data *data, uag_evidence *evidence) {
  napi_env env = strings.Env();
  uint32_t count = strings.Length();
  if (count > 2 * UAG_MAX_EVIDENCE_COUNT) return UAG_EVIDENCE_LIMIT;
  napi_value values[2 * UAG_MAX_EVIDENCE_COUNT];
  size_t units = 0;
  for (uint32_t i = 0; i < count; i++) {
    size_t length = 0;
    values[i] = strings.Get(i);
    napi_get_value_string_utf16(env, values[i], nullptr, 0, &length);
    units += length;
    if (length > UAG_MAX_VALUE_LENGTH || units > UAG_MAX_EVIDENCE_SIZE) return UAG_EVIDENCE_LIMIT;
  }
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
  uag_status status =
      data->data ? ReadEvidence(call[0].As<Napi::Array>(), data, &evidence) : UAG_DISPOSED;
  if (status == UAG_OK) {
    uag_results_measure(data->results, true);
    status = uag_detect(data->results, &evidence);
    uag_results_measure(data->results, false);
  }
  return Finish(env, data, status);
}

// Collects NativeSearch objects.
struct Recorder {
  static void Step(void *state, const uag_step *step) {
    Recorder *self = static_cast<Recorder *>(state);
    const int64_t fields[] = {step->node, step->graph,  step->rule,    step->first,
                              step->last, step->length, step->position};
    self->steps.Set(self->steps.Length(),
                    ToArray(self->steps.Env(), 7, [&](uint32_t i) { return fields[i]; }));
  }

  static void Search(void *state, const uag_key *key, uag_span text, uint32_t profile) {
    Recorder *self = static_cast<Recorder *>(state);
    Napi::Env env = self->steps.Env();
    Napi::Object search = Napi::Object::New(env);
    search.Set("component", key->component);
    search.Set("header", key->header);
    search.Set("text", ToBytes(env, text.bytes, text.length));
    search.Set("profile", static_cast<int32_t>(profile));
    search.Set("steps", self->steps);
    self->searches.Set(self->searches.Length(), search);
    self->steps = Napi::Array::New(env);
  }

  Napi::Array searches, steps;
};

napi_value Explain(napi_env env, napi_callback_info info) {
  Call<Data> call(env, info);
  Data *data = call.state;
  if (!data->data) return Finish(env, data, UAG_DISPOSED);
  Napi::Array headers = call[0].As<Napi::Array>();
  napi_value list[2 * kMaxHeaders];
  uint32_t length = 0;
  for (; length < headers.Length() && length < 2 * kMaxHeaders; length++) {
    list[length] = headers.Get(length);
  }
  Recorder recorder = {call[1].As<Napi::Array>(), Napi::Array::New(env)};
  uag_tracer tracer = {&recorder, Recorder::Step, Recorder::Search};
  uag_results_trace(data->results, &tracer);
  uag_status status = DetectList(env, data, list, length);
  uag_results_trace(data->results, nullptr);
  return Finish(env, data, status);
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
  AddMethod(object, "detectHeaders", DetectHeaders, data);
  AddMethod(object, "detectEvidence", DetectEvidence, data);
  AddMethod(object, "explain", Explain, data);
  AddMethod(object, "matchedTexts", MatchedTexts, data);
}

}  // namespace uagraph
