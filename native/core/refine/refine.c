// Runs a file's shortcut and stages in order, and hands over what they settled on.
#include "file/records.h"
#include "refine/shortcut.h"

// A rare leaf takes three cache misses to apply. Here they pass while the next stages search.
static void run_together(uag_run *run, const uag_stage *stages, uag_span header) {
  uint32_t leaves[UAG_MAX_TOGETHER], count = stages->together;
  for (uint32_t i = 0; i < count; i++) {
    leaves[i] = uag_search_stage(run, &stages[i], header);
    uag_expect_profile(run->reader, leaves[i]);
    if (i > 0) uag_expect_steps(run, leaves[i - 1]);
  }
  for (uint32_t i = 0; i < count; i++) uag_apply_profile(run, leaves[i]);
}

static void run_stage(uag_run *run, const uag_stage *stage, uag_span header) {
  if (stage->guard.at != stage->guard.end && !uag_run_steps(run, stage->guard)) return;
  uag_code input = stage->input;
  if (input.at == input.end) {
    uag_apply_profile(run, uag_search_stage(run, stage, header));
    return;
  }
  char buffer[UAG_MAX_OWN_TEXT];
  bool complete;
  uag_set_subject(&run->subject, header, stage->search.ignores_case);
  uag_span text = uag_join_parts(run, &input, buffer, UAG_MAX_SUBJECT, &complete);
  if (complete) uag_apply_profile(run, uag_search_stage(run, stage, text));
  uag_set_subject(&run->subject, (uag_span){0}, false);
}

void uag_refine(const uag_refiner *refiner, uag_results *results, const uag_span *headers,
                uint32_t count) {
  uag_run run;  // Most of it is buffers, which need no clearing.
  run.refiner = refiner;
  run.results = results;
  run.reader = uag_results_reader(results);
  run.room = uag_results_room(results);
  run.subject.original = (uag_span){0};
  run.subject.ignores_case = run.subject.is_edged = false;
  run.subject.hashed.sums = NULL;
  run.changed = run.second_rooms = 0;
  memset(run.blanks, 0, sizeof run.blanks);
  memcpy(run.profiles, refiner->defaults, sizeof run.profiles);
  run.shortcut_taken =
      refiner->shortcut && uag_take_shortcut(&run, headers[refiner->schema->user_agent]);

  bool is_done = run.shortcut_taken && count == 1 && refiner->covers_user_agent;
  for (uint32_t i = 0; !is_done && i < refiner->stage_count; i++) {
    const uag_stage *stage = &refiner->stages[i];
    uag_span header = headers[stage->search.key.header];
    if (header.length == 0 || !stage->in_order || (stage->covered && run.shortcut_taken)) continue;
    (stage->together > 1 ? run_together : run_stage)(&run, stage, header);
    i += stage->together - 1;
  }
  uag_settle(results, run.profiles, run.changed, run.fields);
}
