// Runs a file's stages in order, and hands over what they settled on.
#include "refine/run.h"

// Steps can start searches, so a damaged file could otherwise go round for ever.
enum { MOST_SEARCHES_BY_STEPS = 8 };

void uag_set_subject(uag_run *run, uag_span text, bool ignores_case) {
  uag_subject *subject = &run->subject;
  text.length = UAG_MIN(text.length, UAG_MAX_SUBJECT);
  if (subject->original.bytes == text.bytes && subject->original.length == text.length &&
      subject->ignores_case == ignores_case) {
    return;
  }
  subject->original = text;
  subject->ignores_case = ignores_case;
  char *restrict copy = subject->edged + 1;
  const char *restrict bytes = text.bytes;
  if (ignores_case) {
    for (uint32_t i = 0; i < text.length; i++) {
      copy[i] = (char)(bytes[i] - ((uint8_t)(bytes[i] - 'a') < 26 ? 'a' - 'A' : 0));
    }
  } else {
    memcpy(copy, bytes, text.length);
  }
  subject->edged[0] = copy[text.length] = '\n';
  subject->hashed = uag_hash_text(run->results, (uag_span){copy, text.length + 1}, text.bytes);
}

uint32_t uag_search_stage(uag_run *run, const uag_stage *stage, uag_span text) {
  uag_set_subject(run, text, stage->ignores_case);
  return uag_search(run->results, &stage->key, &run->subject.hashed, run->subject.original,
                    stage->most_nodes);
}

static void run_stage(uag_run *run, const uag_stage *stage, uag_span header) {
  if (!uag_run_steps(run, stage->guard)) return;
  uag_code input = stage->input;
  if (input.at == input.end) {
    uag_apply_profile(run, uag_search_stage(run, stage, header));
    return;
  }
  char buffer[UAG_MAX_OWN_TEXT];
  bool complete;
  uag_set_subject(run, header, stage->ignores_case);
  uag_span text = uag_join_parts(run, &input, buffer, UAG_MAX_SUBJECT, &complete);
  if (complete) uag_apply_profile(run, uag_search_stage(run, stage, text));
  run->subject.original = (uag_span){0};
}

void uag_refine(const uag_refiner *refiner, uag_results *results, const uag_span *headers) {
  uag_run run;  // Most of it is buffers, which need no clearing.
  run.refiner = refiner;
  run.results = results;
  run.reader = uag_results_reader(results);
  run.subject.original = (uag_span){0};
  run.shortcut_taken = false;
  run.searches_left = MOST_SEARCHES_BY_STEPS;
  run.changed = 0;
  uint32_t user_agent = refiner->schema->user_agent;
  run.user_agent = user_agent == UAG_NONE ? (uag_span){0} : headers[user_agent];
  memset(run.blanks, 0, sizeof run.blanks);
  for (uint32_t c = 0; c < refiner->reserved; c++) {
    run.profiles[c] = refiner->schema->components[c].default_profile;
  }

  for (uint32_t i = 0; i < refiner->stage_count; i++) {
    const uag_stage *stage = &refiner->stages[i];
    uag_span header = headers[stage->key.header];
    if (header.length > 0 && stage->in_order && !(stage->covered && run.shortcut_taken)) {
      run_stage(&run, stage, header);
    }
  }

  for (uint32_t c = 0; c < refiner->reserved; c++) uag_set_profile(results, c, run.profiles[c]);
  for (uint32_t field = 0, left = run.changed; left != 0; field++, left >>= 1) {
    if (left & 1) uag_patch_text(results, field, run.fields[field]);
  }
}
