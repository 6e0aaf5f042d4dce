// A walk that, at the start of a list, jumps from one candidate to the next. Whatever it skips
// could not have held, so it ends where the plain walk does.
#include "graph/visit.h"

#define NO_FAILURE INT32_MIN

// Validation does not follow jumps, so damaged ones could lead in a circle.
enum { MOST_STEPS_IN_LISTS = 4096 };

// The list that a walk is in.
typedef struct {
  uint32_t number, next_entry;
  int32_t failure;  // The branch that says that the latest entry does not hold.
} listing;

UAG_INLINE int32_t take_jump(int32_t jump, cursor *at) {
  *at = (cursor){(uint32_t)jump >> 1, 0, jump & 1 ? UAG_LAST_POSITION : 0};
  return uag_jump_branch(jump);
}

static void report(uag_walker *w, const uag_text *text, cursor at, uint32_t length,
                   int32_t position) {
  if (w->tally.marks) mark(&w->tally, text, position, length);
  uag_step step = {at.offset, UAG_PREDICTIVE, UAG_RULE_EXACT, at.first, at.last, length, position};
  if (w->tracer) w->tracer->step(w->tracer->state, &step);
}

// A `plain` walk is over nodes in memory and has nothing to record, so it compiles to less.
UAG_INLINE uint32_t walk(uag_walker *w, uint32_t root, const uag_text *given, bool plain) {
  const uag_nodes nodes = *w->nodes;
  const uag_text text = *given;
  uag_candidates *candidates = w->candidates;
  const uag_index *index = candidates->index;
  listing in = {0, 0, NO_FAILURE};
  cursor at = {root, 0, 0}, list_start = at;
  uint32_t steps = 0, matched = 0, most = most_steps(w);
  int32_t branch = 1;
  for (uag_node node; steps < most && (!plain || nodes.bytes); steps++) {
    if (branch == in.failure && in.number != 0) {
      const uag_list *list = &index->lists[in.number - 1];
      uint32_t entry = uag_next_candidate(candidates, in.next_entry, list->end);
      if (entry >= list->end) {
        if (!plain) report(w, given, list_start, 0, -1);
        in.failure = NO_FAILURE;
        branch = take_jump(list->otherwise, &at);
        continue;
      }
      uag_candidate key = candidates->by_entry[entry];
      if (!plain) report(w, given, list_start, key.length, key.length ? key.position : -1);
      matched += key.length > 0;
      in.next_entry = entry + 1;
      in.failure = uag_jump_branch(uag_i32(index->failures + 4 * entry));
      branch = take_jump(key.jump, &at);
      continue;
    }
    if (branch <= 0 || !enter(w, &nodes, &at, &node)) break;
    if (node.list - 1 < index->list_count && node.list != in.number) {
      if (!candidates->swept) uag_find_candidates(candidates, w->kernel, given);
      most = UAG_MIN(most, steps + MOST_STEPS_IN_LISTS);
      in = (listing){node.list, index->lists[node.list - 1].first, branch};
      list_start = (cursor){at.offset, 0, UAG_LAST_POSITION};
      continue;
    }
    range windows = windows_in(&node, &text, at.first, at.last);
    record_buffer records;
    if (!plain) copy_records(w, &node, windows, records);
    hit found = windows.first <= windows.last ? find_exact(w, &node, &text, windows) : miss;
    bool at_end = windows.first > windows.last && matches_nothing(w, &node, &text, at);
    if (at_end) found = (hit){text.length, 0, 0};
    if (!plain) report(w, given, at, at_end ? 0 : node.length, found.position);
    matched += found.position >= 0;
    branch = found.position < 0 ? node.unmatched
                                : uag_node_record(&w->reader, &node, found.record).branch;
    at.offset = (uint32_t)branch;
  }
  w->tally.iterations += steps;
  w->tally.matched_nodes += matched;
  return branch <= 0 && steps < most && matched > 0 ? 0 - (uint32_t)branch : UAG_NONE;
}

uint32_t uag_walk_indexed(uag_walker *w, const uag_key *key, const uag_text *text) {
  uint32_t root = key->roots[UAG_PREDICTIVE];
  bool plain = w->nodes->bytes && !w->tracer && !w->tally.marks;
  uint32_t profile = plain ? walk(w, root, text, true) : walk(w, root, text, false);
  if (profile != UAG_NONE) w->tally.graphs |= 1u << UAG_PREDICTIVE;
  return profile;
}
