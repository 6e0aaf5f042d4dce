// The order of things: stages, their sections, and each section's candidates.
#include "rules/encodings.h"
#include "rules/rules.h"

enum { NO_LIMIT = UAG_MAX_SUBJECT + 1, TEST_SIZE = 7, SHORT_LIST_LINES = 24 };

// The candidates of one list, from the next that is to be tried.
typedef struct {
  const uint8_t *code;
  const uint32_t *next;
} queue;

// Candidates below this have a lower offset. UAG_LAST_CANDIDATE is never below it.
static uint32_t bound_of(uint32_t offset) { return offset << UAG_START_BITS; }

UAG_INLINE const uint32_t *skip_to(const uint32_t *next, uint32_t bound) {
  while (*next < bound) next++;
  return next;
}

// Tries the candidates below a bound until one matches from a start below `limit`.
UAG_INLINE const uint8_t *next_match(uag_run *run, queue *waiting, uint32_t bound, int32_t limit) {
  for (uint32_t candidate; (candidate = *waiting->next) < bound;) {
    if (*++waiting->next == candidate) continue;
    const uint8_t *branch = uag_ahead(&run->program, waiting->code, candidate >> UAG_START_BITS);
    int32_t start = (int32_t)(candidate & UAG_ANY_START);
    run->tried++;
    const uint8_t *record = start == UAG_ANY_START
                                ? uag_match_anywhere(&run->matcher, branch, limit)
                                : uag_match_at(&run->matcher, branch, start, limit);
    if (record) return record;
  }
  return NULL;
}

// Each test is a pattern's place among the code, and whether it must not match. Gives what follows
// them if they all pass; else NULL.
UAG_NOINLINE const uint8_t *pass_tests(uag_run *run, queue waiting, const uint8_t *tests) {
  uint32_t left = uag_u16(tests);
  for (tests += 2; left > 0 && uag_is_inside(&run->program, tests); left--, tests += TEST_SIZE) {
    queue own = {waiting.code, skip_to(waiting.next, bound_of(uag_u32(tests + 1)))};
    uag_matcher_reset(&run->matcher);
    bool matches = next_match(run, &own, bound_of(uag_u32(tests + 4)), NO_LIMIT);
    if (matches == tests[0]) return NULL;
  }
  return tests;
}

// Another branch of the same pattern may match further left.
UAG_NOINLINE void find_leftmost(uag_run *run, queue waiting, uint32_t bound, uag_marks *marks) {
  while (next_match(run, &waiting, bound, marks->at[UAG_MATCH_START])) *marks = run->matcher.marks;
}

static void report(uag_run *run, const uint8_t *record, const uag_marks *marks, uint64_t changed) {
  for (uint64_t left = changed; left != 0; left &= left - 1) {
    run->headers[uag_lowest_bit(left)] = run->header;
  }
  const uag_program *program = &run->program;
  uag_rule_match match = {
      (uint32_t)(record - program->bytes),
      run->header,
      run->stage->field,
      (uintptr_t)run->subject.source.bytes - (uintptr_t)program->bytes < program->size,
      run->subject.source,
      uag_subject_offset(&run->subject, marks->at[UAG_MATCH_START]),
      uag_subject_offset(&run->subject, marks->at[UAG_MATCH_END]),
      changed};
  run->watcher->applied(run->watcher->state, &match);
}

UAG_INLINE void apply(uag_run *run, const uint8_t *record, const uint8_t *actions,
                      uag_marks *marks) {
  uint64_t changed = 0;
  marks->at[UAG_SUBJECT_START] = 0;
  marks->at[UAG_SUBJECT_END] = (int16_t)run->subject.length;
  uag_run_actions(&run->fields, actions, &run->subject, marks, run->watcher ? &changed : NULL);
  run->matched++;
  if (run->watcher) report(run, record, marks, changed);
}

// Applies the first rule below a bound that matches. Gives the list of its narrower rules, or 0.
UAG_INLINE uint32_t apply_first(uag_run *run, queue *waiting, uint32_t bound) {
  for (const uint8_t *record; (record = next_match(run, waiting, bound, NO_LIMIT));) {
    uint32_t rule_bound = bound_of((uint32_t)(record - waiting->code));
    const uint8_t *rest = record + 1;
    uint32_t narrower = 0;
    if (*record & UAG_HAS_NARROWER) {
      // Most such lists are short, and this makes one wait for memory out of four.
      narrower = uag_u32(rest);
      uag_prefetch_lines(uag_at(&run->program, narrower), SHORT_LIST_LINES);
      rest += 4;
    }
    if (*record & UAG_HAS_CONDITIONS) rest = uag_check_conditions(&run->fields, rest);
    uag_marks kept, *marks = &run->matcher.marks;
    if (rest && (*waiting->next < rule_bound || *record & UAG_HAS_TESTS)) {
      kept = *marks;
      marks = &kept;
      if (*record & UAG_READS_MARKS || run->watcher)
        find_leftmost(run, *waiting, rule_bound, marks);
      if (*record & UAG_HAS_TESTS) rest = pass_tests(run, *waiting, rest);
    }
    if (rest) {
      apply(run, record, rest, marks);
      return narrower;
    }
    waiting->next = skip_to(waiting->next, rule_bound);
  }
  return 0;
}

UAG_NOINLINE void run_narrower(uag_run *run, uint32_t offset) {
  uag_rule_list list = uag_rule_list_at(&run->program, offset);
  uint32_t room = run->rules->candidate_room, *candidates = run->candidates + room;
  uag_nominate(run->matcher.kernel, &run->subject, &list, candidates, room);
  uag_matcher_reset(&run->matcher);
  apply_first(run, &(queue){list.code, candidates}, bound_of(list.rules_size));
}

// A section is where its rules end, and where its conditions are.
UAG_INLINE bool is_open(const uag_run *run, const uint8_t *section) {
  uint32_t conditions = uag_u32(section + 4);
  return !conditions || uag_check_conditions(&run->fields, uag_at(&run->program, conditions));
}

// `first` is the first section whose conditions hold.
UAG_NOINLINE void run_sections(uag_run *run, const uag_stage *stage, const uint8_t *first) {
  run->stage = stage;
  uag_matcher_reset(&run->matcher);
  uag_nominate(run->matcher.kernel, &run->subject, &stage->list, run->candidates,
               run->rules->candidate_room);
  queue waiting = {stage->list.code, run->candidates};
  uint32_t bound = first > stage->sections ? bound_of(uag_u32(first - UAG_SECTION_SIZE)) : 0;
  for (const uint8_t *section = first; section < stage->sections_end; section += UAG_SECTION_SIZE) {
    waiting.next = skip_to(waiting.next, bound);
    bound = bound_of(uag_u32(section));
    if (*waiting.next >= bound || (section > first && !is_open(run, section))) continue;
    uint32_t narrower = apply_first(run, &waiting, bound);
    if (narrower) run_narrower(run, narrower);
  }
}

// Stages that follow one another on one text share its copies. False if it is empty.
UAG_INLINE bool set_subject(uag_run *run, const uag_stage *stage) {
  uag_span text = stage->field == UAG_NONE ? run->given_headers->values[stage->header]
                                           : uag_field_text(&run->fields, stage->field);
  uag_span known = stage->decodes ? run->given : run->subject.source;
  if (text.length == 0) return false;
  if (text.bytes == known.bytes && text.length == known.length) return true;
  run->given = stage->decodes ? text : (uag_span){0};
  bool has_margins = stage->field == UAG_NONE
                         ? !(run->given_headers->copied & uag_header_bit(stage->header))
                         : uag_field_has_margins(&run->fields, stage->field);
  if (!has_margins || text.length > UAG_MAX_SUBJECT) {
    uag_subject_set(&run->subject, text);
  } else {
    uag_subject_borrow(&run->subject, text);
  }
  if (stage->decodes && uag_may_be_encoded(text, run->subject.is_ascii)) {
    uag_subject_set(&run->subject, uag_decode_user_agent(text, run->decoded));
  }
  return true;
}

// Gives the number of later stages that a template has stood for.
UAG_INLINE uint32_t run_stage(uag_run *run, const uag_stage *stage) {
  if (stage->templates.root && !run->watcher) {
    if (!set_subject(run, stage)) return 0;
    uag_fit fit = uag_fit_template(&stage->templates, &run->matcher, &run->fields);
    if (fit.actions) {
      run->tried++;
      run->matched++;
      uag_run_actions(&run->fields, fit.actions, &run->subject, &run->matcher.marks, NULL);
      return fit.later_stages;
    }
  }
  for (const uint8_t *at = stage->sections; at < stage->sections_end; at += UAG_SECTION_SIZE) {
    if (!is_open(run, at)) continue;
    if (run->watcher) {
      run->header = stage->field == UAG_NONE ? stage->header : run->headers[stage->field];
    }
    if (set_subject(run, stage)) run_sections(run, stage, at);
    break;
  }
  return 0;
}

void uag_run_rules(uag_run *run, const uag_headers *headers, const uag_watcher *watcher) {
  run->watcher = watcher;
  run->given_headers = headers;
  run->given = run->subject.source = (uag_span){0};
  run->tried = run->matched = 0;
  uag_fields_start(&run->fields, run->first_values);
  const uag_rules *rules = run->rules;
  uint64_t present = headers->present;
  for (uint32_t i = 0, count = rules->stage_count; i < count; i++) {
    if (!(present >> rules->subjects[i] & 1)) continue;
    const uag_stage *stage = &rules->stages[i];
    if (stage->field != UAG_NONE && run->fields.values[stage->field] == UAG_NO_VALUE) continue;
    i += run_stage(run, stage);
    present |= run->fields.touched & UAG_PART_BITS;
  }
}
