// A detection leaves its words in the session's answer and the text of its patches in the output.
// It returns the number of words, or a negated uag_status.
#include <string.h>

#include "binding.h"

EXPORT(answerAddress) const int32_t *answer_address(const session *self) { return self->answer; }

EXPORT(mostAnswerWords) uint32_t most_answer_words(const session *self) {
  return uag_most_answer_words(self->data);
}

static int32_t finish(session *self, uag_status status) {
  output_clear();
  if (status != UAG_OK) return -(int32_t)status;
  char *texts = output_room(uag_answer_text_size(self->results));
  if (!texts) return -UAG_NO_MEMORY;
  uint32_t used = 0, words = uag_pack_answer(self->results, self->answer, texts, &used);
  output_grow(used);
  return (int32_t)words;
}

EXPORT(userAgentHeader) uint32_t user_agent_header(const session *self) {
  return uag_schema_of(self->data)->user_agent;
}

EXPORT(detectHeaders) int32_t detect_headers(session *self, uint32_t count) {
  output_clear();
  char *texts = output_room(UAG_HEADER_TEXTS_ROOM);
  if (!texts) return -UAG_NO_MEMORY;
  uint32_t used = 0;
  uag_packed packed =
      uag_detect_packed(self->results, input_headers(count), count, self->answer, texts, &used);
  output_grow(used);
  return packed.status == UAG_OK ? (int32_t)packed.word_count : -(int32_t)packed.status;
}

EXPORT(explain) int32_t explain(session *self, uint32_t count) {
  uag_results_record(self->results, true);
  int32_t words = detect_headers(self, count);
  uag_results_record(self->results, false);
  return words;
}

// The input's texts are keys and values in turn.
EXPORT(detectEvidence) int32_t detect_evidence(session *self, uint32_t count) {
  static uag_entry entries[UAG_MAX_EVIDENCE_COUNT];
  uag_evidence evidence = uag_evidence_over(entries, UAG_MAX_EVIDENCE_COUNT);
  const uag_span *texts = input_texts(count);
  uag_status status = texts ? UAG_OK : UAG_EVIDENCE_LIMIT;
  for (uint32_t i = 0; status == UAG_OK && i + 1 < count; i += 2) {
    status = uag_evidence_add(&evidence, texts[i], texts[i + 1]);
  }
  if (status == UAG_OK) {
    uag_results_measure(self->results, true);
    status = uag_detect(self->results, &evidence);
    uag_results_measure(self->results, false);
  }
  return finish(self, status);
}

// These two read the latest detection.
EXPORT(trace) uag_status trace(const session *self) {
  uag_span recorded = uag_results_trace(self->results);
  output_clear();
  char *room = output_room(recorded.length);
  if (!room) return UAG_NO_MEMORY;
  memcpy(room, recorded.bytes, recorded.length);
  output_grow(recorded.length);
  return UAG_OK;
}

EXPORT(matchedTexts) uag_status matched_texts(const session *self) {
  const uag_answer *answer = uag_results_answer(self->results);
  output_clear();
  output_json("[");
  for (uint32_t i = 0; i < answer->result_count; i++) output_json("%s,", answer->matched[i]);
  output_json("]");
  return output_status();
}
