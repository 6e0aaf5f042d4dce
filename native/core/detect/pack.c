// An answer as integers and one run of text, which is what crosses to JavaScript fastest.
#include "base/tidy.h"
#include "detect/results.h"

enum { FIXED_WORDS = 9, PATCH_COUNT = 8 };
enum { PROPERTY, KIND, START, END, PATCH_WORDS };
enum { NO_VALUE, ASCII, UTF8 };

_Static_assert(UAG_MAX_FIELDS *(UAG_MAX_VALUE_TEXT + 1) <= UAG_HEADER_TEXTS_ROOM, "values fit");

uint32_t uag_most_answer_words(const uag_data *data) {
  return FIXED_WORDS + data->file->schema.component_count + UAG_MAX_FIELDS +
         PATCH_WORDS * uag_max_patches(data);
}

uint32_t uag_answer_text_size(const uag_results *results) {
  uint32_t size = 0;
  for (uint32_t i = 0; i < results->answer.patch_count; i++) {
    size += results->answer.patches[i].text.length;
  }
  return size;
}

typedef struct {
  uint32_t *start, *stored, *next;
  char *texts;
  uint32_t used;
  const uint32_t *latest;  // The last patch that has a text of its own, or NULL.
} packer;

UAG_INLINE bool is_latest_text(const packer *out, uag_span text) {
  const uint32_t *patch = out->latest;
  return patch && text.length > 0 && patch[END] - patch[START] == text.length &&
         memcmp(out->texts + patch[START], text.bytes, text.length) == 0;
}

// A browser and its engine often have one version. Their stored values then lead to one patch, so
// that JavaScript makes one string of it.
UAG_INLINE void pack_patch(packer *out, uint32_t property, uag_span text) {
  uint32_t *at = out->next;
  if (is_latest_text(out, text)) {
    for (int i = KIND; i < PATCH_WORDS; i++) at[i] = out->latest[i];
  } else {
    bool is_ascii = uag_copy_is_ascii(out->texts + out->used, text.bytes, text.length);
    at[KIND] = !text.bytes ? NO_VALUE : is_ascii ? ASCII : UTF8;
    at[START] = out->used;
    at[END] = out->used += text.length;
    out->latest = at;
  }
  at[PROPERTY] = property;
  if (out->stored && property < UAG_MAX_FIELDS) {
    out->stored[property] = (uint32_t)(out->start - out->latest);
  }
  out->next += PATCH_WORDS;
}

UAG_INLINE uint32_t *pack_fixed(const uag_answer *answer, uint32_t *at) {
  *at++ = 0;  // A binding says here that the detection failed.
  *at++ = answer->result_count;
  *at++ = answer->method;
  *at++ = answer->measured;
  *at++ = answer->iterations;
  *at++ = answer->matched_nodes;
  *at++ = answer->difference;
  *at++ = answer->drift;
  *at++ = answer->patch_count;
  return at;
}

uint32_t uag_pack_answer(const uag_results *results, int32_t *words, char *texts, uint32_t *used) {
  const uag_answer *answer = &results->answer;
  packer out = {.start = (uint32_t *)words, .texts = texts, .used = *used};
  out.next = pack_fixed(answer, out.start);
  for (uint32_t c = 0; c < results->schema->component_count; c++) *out.next++ = answer->profiles[c];
  if (answer->stored) {
    out.stored = memcpy(out.next, answer->stored, UAG_MAX_FIELDS * sizeof *out.stored);
    out.next += UAG_MAX_FIELDS;
  }
  for (uint32_t i = 0; i < answer->patch_count; i++) {
    pack_patch(&out, answer->patches[i].property, answer->patches[i].text);
  }
  *used = out.used;
  return (uint32_t)(out.next - out.start);
}

// Whether the script that asks for client hints has nothing left to ask for.
UAG_INLINE bool has_wanted_hints(const uag_results *results) {
  const uag_data *data = results->data;
  for (uint32_t i = 0; i < data->hints_wanted_count; i++) {
    if (!results->header_values[data->hints_wanted[i]].bytes) return false;
  }
  return data->hints_script != UAG_NONE;
}

_Static_assert(UAG_FROM_RULES == UAG_NONE - 1, "pack_fields subtracts");

// With headers alone and nothing to record, the fields of the rules are the whole answer.
UAG_INLINE void pack_fields(const uag_results *results, packer *out) {
  const uag_data *data = results->data;
  const uag_run *run = results->run;
  const uag_answer counts = {.result_count = 1,
                             .method = run->matched > 0 ? UAG_METHOD_PREDICTIVE : UAG_METHOD_NONE,
                             .measured = true,
                             .iterations = run->tried,
                             .matched_nodes = run->matched};
  uint32_t *restrict profiles = pack_fixed(&counts, out->start);
  uint32_t component_count = results->schema->component_count;
  UAG_KEEP_AS_LOOP
  for (uint32_t c = 0; c < component_count; c++) profiles[c] = UAG_NONE - data->active[c];
  out->stored = profiles + component_count;
  uag_store_fields(results, out->stored);
  const uint32_t *patches = out->next = out->stored + UAG_MAX_FIELDS;
  for (uint32_t left = uag_built_properties(results); left; left &= left - 1) {
    uint32_t field = (uint32_t)uag_lowest_bit(left);
    if (run->fields.values[field] == UAG_OWN_TEXT) pack_patch(out, field, run->fields.texts[field]);
  }
  if (has_wanted_hints(results)) pack_patch(out, data->hints_script, UAG_LITERAL(""));
  out->start[PATCH_COUNT] = (uint32_t)(out->next - patches) / PATCH_WORDS;
}

uag_packed uag_detect_packed(uag_results *results, const uag_header_value *headers, uint32_t count,
                             int32_t *words, char *texts, uint32_t *used) {
  const uag_options *options = &results->data->options;
  const uag_header_value *end = headers + count;
  bool is_plain = results->run && count > 0 && !results->walker.tracer &&
                  !options->record_matched && !options->allow_unmatched;
  for (const uag_header_value *h = headers; h < end; h++) {
    is_plain &= h->header < results->schema->header_count;
  }
  if (!is_plain) {
    uag_status status = uag_detect_headers(results, headers, count);
    return (uag_packed){status,
                        status == UAG_OK ? uag_pack_answer(results, words, texts, used) : 0};
  }
  uag_headers given = {.values = results->header_values};
  // Backwards, since the first value of a header counts.
  for (const uag_header_value *h = end; h > headers;) {
    h--;
    given.values[h->header] = uag_searched_part(h->value);
    given.present |= uag_header_bit(h->header);
    given.copied |= h->has_margins ? 0 : uag_header_bit(h->header);
  }
  uag_run_rules(results->run, &given, NULL);
  packer out = {.start = (uint32_t *)words, .texts = texts, .used = *used};
  pack_fields(results, &out);
  for (const uag_header_value *h = headers; h < end; h++) given.values[h->header] = (uag_span){0};
  *used = out.used;
  return (uag_packed){UAG_OK, (uint32_t)(out.next - out.start)};
}
