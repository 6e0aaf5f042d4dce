// A text, a NUL, and any bytes as a branch: the matcher must end, and stay inside both. The end of
// the same bytes serves as the sets and boundaries.
#include "../support.h"
#include "rules/rules.h"

// Few, so that a short program can run out of them.
enum { CHOICES = 8, FRAMES = 600, SETS = 3, BOUNDARIES = 2, BOUNDARY_SIZE = 8 };

static uag_rules *rules;

static uag_run *new_run(const uag_kernel *kernel) {
  static const uint8_t no_actions[1];
  if (!rules) rules = calloc(1, sizeof *rules);
  *rules = (uag_rules){.first_actions = no_actions,
                       .choice_count = CHOICES,
                       .frame_count = FRAMES,
                       .candidate_room = 1};
  return uag_run_create(rules, kernel);
}

static const uint8_t *search(uag_run *run, uag_span text) {
  const uag_program *program = &run->program;
  run->program = rules->program;
  uag_subject_set(&run->subject, text);
  uag_matcher_reset(&run->matcher);
  const uint8_t *record = uag_match_anywhere(&run->matcher, program->bytes, UAG_MAX_SUBJECT + 1);
  if (!record) return NULL;
  CHECK(record > program->bytes && record <= program->bytes + program->size);
  for (int mark = 0; mark < UAG_MARK_COUNT; mark++) {
    CHECK(run->matcher.marks.at[mark] >= -1 && run->matcher.marks.at[mark] <= run->subject.length);
  }
  return record;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
  static uag_run *best, *plain;
  if (!best) {
    best = new_run(uag_kernel_named(NULL));
    plain = new_run(&uag_kernel_scalar);
  }
  uag_span code = {(const char *)bytes, (uint32_t)size}, text = uag_take_piece(&code, '\0');
  if (code.length < SETS * UAG_SET_SIZE) return 0;
  uint8_t *padded = memcpy(calloc(code.length + UAG_RULES_PADDING, 1), code.bytes, code.length);
  const uint8_t *end = padded + code.length;
  rules->program = (uag_program){.bytes = padded,
                                 .end = end,
                                 .size = code.length,
                                 .sets = end - SETS * UAG_SET_SIZE,
                                 .boundaries = end - BOUNDARIES * BOUNDARY_SIZE,
                                 .set_count = SETS,
                                 .boundary_count = BOUNDARIES};
  const uint8_t *record = search(best, text);
  CHECK(record == search(plain, text));
  CHECK(!record || memcmp(&best->matcher.marks, &plain->matcher.marks, sizeof(uag_marks)) == 0);
  free(padded);
  return 0;
}
