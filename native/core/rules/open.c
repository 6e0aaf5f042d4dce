// Reads the directory of compiled rules, and makes the memory to run them in.
#include <stdlib.h>

#include "base/status.h"
#include "rules/rules.h"

// The numbers that the rules start with.
enum {
  STRING_ENDS,
  STRING_COUNT,
  SETS,
  SET_COUNT,
  BOUNDARIES,
  BOUNDARY_COUNT,
  STAGES,
  STAGE_COUNT,
  FIRST_ACTIONS,
  CHOICE_COUNT,
  FRAME_COUNT,
  MOST_KEYS,
  DIRECTORY_LENGTH,
};

enum { STAGE_SIZE = 24, BOUNDARY_SIZE = 8 };
// The compiler keeps within these. A damaged file could ask for any amount of memory.
enum { MOST_CHOICES = 1 << 16, MOST_FRAMES = 1 << 20 };

static bool fits(const uag_program *program, uint32_t offset, uint64_t count, uint32_t size) {
  return offset + count * size <= program->size;
}

static bool read_stage(const uag_file *file, const uag_program *program, const uint8_t *at,
                       uag_stage *stage) {
  uint32_t subject = uag_u32(at), templates = uag_u32(at + 8), sections = uag_u32(at + 16);
  uint32_t section_count = uag_u32(at + 20);
  bool is_field = subject & UAG_IS_FIELD;
  *stage = (uag_stage){
      .header = is_field ? UAG_NONE : uag_file_header(file, uag_string_of(program, subject)),
      .field = is_field ? subject % UAG_FIELD_COUNT : UAG_NONE,
      .decodes = uag_u32(at + 4),
      .templates = uag_templates_at(program, templates),
      .list = uag_rule_list_at(program, uag_u32(at + 12)),
      .sections = uag_at(program, sections),
      .sections_end = uag_at(program, sections + (uint64_t)section_count * UAG_SECTION_SIZE)};
  return (is_field || stage->header != UAG_NONE) &&
         fits(program, sections, section_count, UAG_SECTION_SIZE);
}

uag_rules *uag_rules_open(const uag_file *file, uag_error *error) {
  uag_program program = {.bytes = file->rules, .size = file->blocks[UAG_BLOCK_RULES].length};
  uint32_t n[DIRECTORY_LENGTH] = {0};
  if (program.bytes) memcpy(n, program.bytes, sizeof n);
  bool whole = n[SET_COUNT] > 0 && fits(&program, n[SETS], n[SET_COUNT], UAG_SET_SIZE) &&
               fits(&program, n[STRING_ENDS], n[STRING_COUNT] + 1ull, 4) &&
               fits(&program, n[BOUNDARIES], n[BOUNDARY_COUNT], BOUNDARY_SIZE) &&
               fits(&program, n[STAGES], n[STAGE_COUNT], STAGE_SIZE) &&
               n[STAGE_COUNT] <= UAG_MOST_STAGES && n[CHOICE_COUNT] <= MOST_CHOICES &&
               n[FRAME_COUNT] <= MOST_FRAMES && n[MOST_KEYS] <= program.size;
  uag_rules *rules = whole ? malloc(sizeof *rules + n[STAGE_COUNT] * sizeof(uag_stage)) : NULL;
  if (whole && !rules) {
    uag_fail(error, UAG_NO_MEMORY);
    return NULL;
  }
  if (rules) {
    const uint8_t *bytes = program.bytes;
    *rules = (uag_rules){
        {bytes, bytes + program.size, program.size, bytes + n[SETS], bytes + n[BOUNDARIES],
         bytes + n[STRING_ENDS], n[SET_COUNT], n[BOUNDARY_COUNT], n[STRING_COUNT]},
        uag_at(&program, n[FIRST_ACTIONS] ? n[FIRST_ACTIONS] : program.size),
        n[CHOICE_COUNT],
        n[FRAME_COUNT],
        uag_candidate_room(n[MOST_KEYS]),
        n[STAGE_COUNT],
        {0}};
    for (uint32_t i = 0; whole && i < rules->stage_count; i++) {
      const uint8_t *at = bytes + n[STAGES] + STAGE_SIZE * i;
      uag_stage *stage = &rules->stages[i];
      whole = read_stage(file, &rules->program, at, stage);
      rules->subjects[i] =
          (uint8_t)(stage->field != UAG_NONE ? stage->field : stage->header % UAG_MAX_FIELDS);
    }
  }
  if (whole) return rules;
  free(rules);
  uag_fail_with(error, UAG_CORRUPT, "rules", "their directory points outside them");
  return NULL;
}

static void find_first_values(uag_run *run) {
  static const uag_marks no_marks;
  memset(run->fields.values, 0xff, sizeof run->fields.values);
  uag_run_actions(&run->fields, run->rules->first_actions, &run->subject, &no_marks, NULL);
  for (uint32_t i = 0; i < UAG_FIELD_COUNT; i++) {
    run->first_values[i] = UAG_MAX(run->fields.values[i], UAG_NO_VALUE);
  }
}

uag_run *uag_run_create(const uag_rules *rules, const uag_kernel *kernel) {
  uag_run *run = uag_block_alloc(sizeof *run, false);
  if (!run) return NULL;
  run->rules = rules;
  run->program = rules->program;
  run->fields.program = &run->program;
  run->candidates = malloc(3 * (size_t)rules->candidate_room * sizeof *run->candidates);
  find_first_values(run);
  if (uag_matcher_init(&run->matcher, &run->program, &run->subject, kernel, rules->choice_count,
                       rules->frame_count) &&
      run->candidates) {
    return run;
  }
  uag_run_free(run);
  return NULL;
}

void uag_run_free(uag_run *run) {
  if (!run) return;
  uag_matcher_destroy(&run->matcher);
  free(run->candidates);
  uag_block_free(run, sizeof *run);
}
