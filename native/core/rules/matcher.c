#include "rules/matcher.h"

#include <stdlib.h>

enum {
  // Real requests seldom need more, and a hostile one spends them in each branch.
  FREE_STEPS = 400,
  ALL_TRIED = INT32_MIN,  // In place of the steps, once a branch has been tried from every start.
  MOST_NESTED_LOOKS = 64,
  POSITION_WORDS = (UAG_MAX_SUBJECT + 1) / 64,
};

// What to do when the way that was taken fails.
typedef enum { TAKE_OTHER_WAY, SHORTEN_RUN, RESTORE_MARK, ONLY_VISITED } frame_kind;

typedef struct uag_frame {
  const uint8_t *next;
  uint16_t kind, number;  // The number of a mark or choice, or the byte that must follow a run.
  int16_t at, least;
} frame;

// The positions at which one choice has been visited, and those that led a look-around to its end.
typedef struct uag_visits {
  uint32_t round;  // They are stale unless this is the matcher's.
  uint64_t visited[POSITION_WORDS], succeeded[POSITION_WORDS];
} visits;

bool uag_matcher_init(uag_matcher *matcher, const uag_program *program, uag_subject *subject,
                      const uag_kernel *kernel, uint32_t choice_count, uint32_t frame_count) {
  *matcher = (uag_matcher){
      .program = program, .kernel = kernel, .subject = subject, .choice_count = choice_count};
  // An instruction pushes two frames at most, so room is checked once for each.
  matcher->frames = malloc(((size_t)frame_count + 2) * sizeof(frame));
  matcher->frames_end = matcher->frames ? matcher->frames + frame_count : NULL;
  matcher->visits = calloc((size_t)choice_count + 1, sizeof(visits));
  return matcher->frames && matcher->visits;
}

void uag_matcher_destroy(uag_matcher *matcher) {
  free(matcher->frames);
  free(matcher->visits);
}

// ---- Sets

UAG_INLINE const uint8_t *set_at(const uag_program *program, const uint8_t *operand) {
  return program->sets + UAG_SET_SIZE * (size_t)UAG_MIN(uag_u16(operand), program->set_count - 1);
}

static bool has_unit(const uag_program *program, const uint8_t *set, uint32_t unit) {
  const uint8_t *ranges = uag_at(program, uag_u32(set + 16));
  uint32_t low = 0, high = uag_u16(ranges);
  if (!uag_is_inside(program, uag_ahead(program, ranges, 4 * high))) return false;
  while (low < high) {
    uint32_t middle = (low + high) / 2;
    if (unit < uag_u16(ranges + 2 + 4 * middle)) {
      high = middle;
    } else if (unit > uag_u16(ranges + 4 + 4 * middle)) {
      low = middle + 1;
    } else {
      return true;
    }
  }
  return false;
}

// `at` may be either edge.
UAG_INLINE bool in_set(const uag_matcher *m, const uint8_t *set, int32_t at) {
  uint32_t byte = m->text[at];
  if (UAG_RARELY(byte >= UAG_NOT_ASCII)) return has_unit(m->program, set, m->subject->units[at]);
  return uag_u32(set + 4 * (byte >> 5)) >> (byte & 31) & 1;
}

UAG_INLINE int32_t end_of_run(const uag_matcher *m, const uint8_t *operand, int32_t at,
                              int32_t limit) {
  if (uag_u16(operand) == UAG_ANY_IN_LINE && m->subject->is_raised && m->subject->is_one_line) {
    return limit;
  }
  const uint8_t *set = set_at(m->program, operand);
  for (;; at++) {
    at = m->kernel->end_of_run(m->text, at, limit, set);
    if (!UAG_RARELY(m->text[at] >= UAG_NOT_ASCII) || at == limit || !in_set(m, set, at)) return at;
  }
}

// The last place from `least` to `at` that has a byte; below `least` if none has.
UAG_INLINE int32_t last_place_of(const uint8_t *text, uint8_t byte, int32_t least, int32_t at) {
  const uint64_t each_byte = 0x0101010101010101u, low_bits = 0x7f * each_byte;
  for (; at >= least; at -= 8) {
    uint64_t word = uag_u64(text + at - 7) ^ byte * each_byte;
    uint64_t found = ~(((word & low_bits) + low_bits) | word | low_bits);
    if (found) return at - 7 + uag_highest_bit(found) / 8;
  }
  return at;
}

// Both have room for a word past their end.
UAG_INLINE bool has_text(const uint8_t *subject, const uint8_t *text, int32_t length) {
  for (; length > 8; length -= 8, subject += 8, text += 8) {
    if (uag_u64(subject) != uag_u64(text)) return false;
  }
  return (uag_u64(subject) ^ uag_u64(text)) << (-8 * length & 63) == 0;
}

// ---- Visits

typedef enum { NEW, FAILED, SUCCEEDED } outcome;

// A visit that is not on the way being tried has failed: no way comes back without consuming.
static outcome visit(uag_matcher *m, uint32_t choice, int32_t at) {
  if (choice >= m->choice_count) return FAILED;
  visits *known = &m->visits[choice];
  if (known->round != m->round) *known = (visits){.round = m->round};
  uint64_t bit = 1ull << (at & 63);
  if (known->visited[at >> 6] & bit) return known->succeeded[at >> 6] & bit ? SUCCEEDED : FAILED;
  known->visited[at >> 6] |= bit;
  return NEW;
}

static void note_success(uag_matcher *m, const frame *base, const frame *top) {
  for (; base < top; base++) {
    if (base->kind != ONLY_VISITED) continue;
    m->visits[base->number].succeeded[base->at >> 6] |= 1ull << (base->at & 63);
  }
}

static void forget_visits(uag_matcher *m) {
  if (++m->round != 0) return;
  memset(m->visits, 0, m->choice_count * sizeof(visits));
  m->round = 1;
}

// ---- Instructions

typedef const uint8_t *runner(uag_matcher *m, const uint8_t *next, int32_t at, frame *base,
                              uint32_t depth);
static runner run_freely, run_remembering;

// Compiled twice, once for each value of `remembers`. Only UAG_OP_LOOP goes backwards, and only to
// a choice, so even a damaged program ends.
UAG_INLINE const uint8_t *run(uag_matcher *m, const uint8_t *next, int32_t at, frame *base,
                              uint32_t depth, const bool remembers) {
  const uag_program *program = m->program;
  const uint8_t *text = m->text;
  const int32_t length = m->subject->length;
  int16_t *marks = m->marks.at;
  frame *top = base;
  for (;;) {
    switch (*next) {
      case UAG_OP_MATCH:
        goto succeed;
      case UAG_OP_TEXT:
        if (next[1] > length - at || !has_text(text + at, next + 2, next[1])) break;
        at += next[1];
        next += 2 + next[1];
        continue;
      case UAG_OP_SET:
      case UAG_OP_SET_OR_END:
        if (at < length ? !in_set(m, set_at(program, next + 1), at++) : *next == UAG_OP_SET) break;
        next += 3;
        continue;
      case UAG_OP_SET_BACK:
        if (at == 0 || !in_set(m, set_at(program, next + 1), --at)) break;
        next += 3;
        continue;
      case UAG_OP_NEXT_IN:
      case UAG_OP_LAST_IN:
        if (!in_set(m, set_at(program, next + 1), at - (*next == UAG_OP_LAST_IN))) break;
        next += 3;
        continue;
      case UAG_OP_RUN: {
        if (top >= m->frames_end) return NULL;
        int32_t least = at + (int32_t)uag_u16(next + 3), most = (int32_t)uag_u16(next + 5);
        if (remembers) {
          outcome known = visit(m, uag_u16(next + 7), at);
          if (known == SUCCEEDED) goto succeed;
          if (known == FAILED) break;
          *top++ = (frame){NULL, ONLY_VISITED, (uint16_t)uag_u16(next + 7), (int16_t)at, 0};
        }
        if (remembers && most == UAG_UNBOUNDED) {
          // A step at a time, so that each is a visit. Such a run has no least length.
          if (at < length && in_set(m, set_at(program, next + 1), at)) {
            *top++ = (frame){next + 10, TAKE_OTHER_WAY, 0, (int16_t)at++, 0};
          } else {
            next += 10;
          }
          continue;
        }
        int32_t end = end_of_run(m, next + 1, at, UAG_MIN(length, at + most));
        if (!remembers) m->free_steps -= (end - at) >> 2;
        if (end < least) break;
        *top = (frame){next + 10, SHORTEN_RUN, next[9], (int16_t)end, (int16_t)least};
        top += (end > least) & (next[9] != UAG_NEVER_GIVES_BACK);
        at = end;
        next += 10;
        continue;
      }
      case UAG_OP_CHOICE: {
        if (top >= m->frames_end) return NULL;
        if (remembers) {
          outcome known = visit(m, uag_u16(next + 2), at);
          if (known == SUCCEEDED) goto succeed;
          if (known == FAILED) break;
          *top++ = (frame){NULL, ONLY_VISITED, (uint16_t)uag_u16(next + 2), (int16_t)at, 0};
        } else if (--m->free_steps < 0) {
          return NULL;
        }
        const uint8_t *other = uag_ahead(program, next, uag_u24(next + 4));
        if (next[1] != UAG_ANY_BYTE && next[1] != text[at]) {
          next = other;
          continue;
        }
        *top++ = (frame){other, TAKE_OTHER_WAY, 0, (int16_t)at, 0};
        next += 7;
        continue;
      }
      case UAG_OP_JUMP:
        next = uag_ahead(program, next + 1, uag_u24(next + 1));
        continue;
      case UAG_OP_LOOP:
        next = uag_at(program, (uint64_t)(next - program->bytes) - uag_u24(next + 1));
        if (*next != UAG_OP_CHOICE) break;
        continue;
      case UAG_OP_MARK:
      case UAG_OP_UNMARK: {
        uint16_t mark = next[1] % UAG_MARK_COUNT;
        if (top >= m->frames_end) return NULL;
        if (top > base) *top++ = (frame){NULL, RESTORE_MARK, mark, marks[mark], 0};
        marks[mark] = (int16_t)(*next == UAG_OP_MARK ? at : -1);
        next += 2;
        continue;
      }
      case UAG_OP_SEEK: {
        int32_t place = marks[next[1] % UAG_MARK_COUNT];
        next = place < 0 ? uag_ahead(program, next + 1, uag_u24(next + 2)) : next + 5;
        if (place >= 0) at = place;
        continue;
      }
      case UAG_OP_LOOK: {
        if (depth == MOST_NESTED_LOOKS) return NULL;
        bool found = (remembers ? run_remembering : run_freely)(m, next + 5, at, top, depth + 1);
        if (!remembers && --m->free_steps < 0) return NULL;
        if (found == next[1]) break;
        next = uag_ahead(program, next + 1, uag_u24(next + 2));
        continue;
      }
      default:
        break;
    }

    for (;; top--) {
      if (top == base || (!remembers && --m->free_steps < 0)) return NULL;
      frame *last = top - 1;
      if (last->kind == RESTORE_MARK) marks[last->number] = last->at;
      if (last->kind == RESTORE_MARK || last->kind == ONLY_VISITED) continue;
      next = last->next;
      at = last->at;
      if (last->kind == TAKE_OTHER_WAY) {
        top--;
        break;
      }
      at--;
      if (last->number != UAG_ANY_BYTE)
        at = last_place_of(text, (uint8_t)last->number, last->least, at);
      if (*next == UAG_OP_SET || *next == UAG_OP_NEXT_IN) {
        const uint8_t *set = set_at(program, next + 1);
        while (at >= last->least && !in_set(m, set, at)) at--;
      }
      if (at < last->least) continue;
      last->at = (int16_t)at;
      break;
    }
  }

succeed:
  if (remembers && depth > 0) note_success(m, base, top);
  if (depth == 0 && marks[UAG_MATCH_END] < 0) marks[UAG_MATCH_END] = (int16_t)at;
  return next + 1;
}

static const uint8_t *run_freely(uag_matcher *m, const uint8_t *next, int32_t at, frame *base,
                                 uint32_t depth) {
  return run(m, next, at, base, depth, false);
}

static const uint8_t *run_remembering(uag_matcher *m, const uint8_t *next, int32_t at, frame *base,
                                      uint32_t depth) {
  return run(m, next, at, base, depth, true);
}

// ---- Starts

// A boundary is a look-behind that many patterns start with: the sets of characters that surely
// and possibly end one, and the look-behind's body, which has few ways through it.
UAG_INLINE bool follows_boundary(uag_matcher *m, uint32_t number, int32_t at) {
  const uag_program *program = m->program;
  if (number > program->boundary_count) return false;
  const uint8_t *boundary = program->boundaries + 8 * (number - 1);
  if (in_set(m, set_at(program, boundary), at - 1)) return true;
  if (!in_set(m, set_at(program, boundary + 2), at - 1)) return false;
  int32_t steps = m->free_steps;
  m->free_steps = FREE_STEPS;
  bool follows = run_freely(m, uag_at(program, uag_u32(boundary + 4)), at, m->frames, 1);
  m->free_steps = steps;
  return follows;
}

UAG_INLINE const uint8_t *try_start(uag_matcher *m, const uint8_t *branch, int32_t at,
                                    runner *run_from) {
  uint32_t boundary = *branch >> UAG_BOUNDARY_SHIFT;
  if (boundary != 0 && !follows_boundary(m, boundary, at)) return NULL;
  memset(&m->marks, 0xff, sizeof m->marks);
  m->marks.at[UAG_MATCH_START] = (int16_t)at;
  if (branch[1] != UAG_OP_MATCH) return run_from(m, branch + 1, at, m->frames, 0);
  m->marks.at[UAG_MATCH_END] = (int16_t)at;
  return branch + 2;
}

UAG_INLINE const uint8_t *search(uag_matcher *m, const uint8_t *branch, int32_t last,
                                 runner *run_from) {
  const uint8_t *opening = branch[1] == UAG_OP_MARK ? branch + 3 : branch + 1;
  for (int32_t at = 0; at <= last; at++) {
    if (*opening == UAG_OP_TEXT) {
      if (at < last) {
        const uint8_t *found = memchr(m->text + at, opening[2], (size_t)(last - at + 1));
        if (!found) return NULL;
        at = (int32_t)(found - m->text);
      }
      if (!has_text(m->text + at, opening + 2, UAG_MIN(opening[1], 8))) continue;
    } else if (*opening == UAG_OP_SET && !in_set(m, set_at(m->program, opening + 1), at)) {
      continue;
    }
    const uint8_t *record = try_start(m, branch, at, run_from);
    if (record || (run_from == run_freely && m->free_steps < 0)) return record;
    // A later start inside the same run could only end it at places that have been tried.
    if (*branch & UAG_STARTS_WITH_RUN && *opening != UAG_OP_JUMP)
      at = end_of_run(m, opening + 1, at, last);
  }
  return NULL;
}

// Gives the last place where a match may start; -1 if every place has been tried.
UAG_INLINE int32_t take_up(uag_matcher *m, const uint8_t *branch, int32_t limit) {
  if (branch != m->branch) {
    m->branch = branch;
    m->free_steps = FREE_STEPS;
  } else if (m->free_steps == ALL_TRIED) {
    return -1;
  }
  m->text = uag_subject_bytes(m->subject, *branch & UAG_IGNORES_CASE);
  return UAG_MIN(*branch & UAG_ANCHORED ? 0 : m->subject->length, limit - 1);
}

UAG_NOINLINE const uint8_t *search_remembering(uag_matcher *m, int32_t last) {
  forget_visits(m);
  m->free_steps = ALL_TRIED;
  return search(m, m->branch, last, run_remembering);
}

const uint8_t *uag_match_anywhere(uag_matcher *m, const uint8_t *branch, int32_t limit) {
  int32_t last = take_up(m, branch, limit);
  if (last < 0) return NULL;
  const uint8_t *record = search(m, branch, last, run_freely);
  return record || m->free_steps >= 0 ? record : search_remembering(m, last);
}

const uint8_t *uag_match_at(uag_matcher *m, const uint8_t *branch, int32_t start, int32_t limit) {
  int32_t last = take_up(m, branch, limit);
  if (start > last) return NULL;
  const uint8_t *record = try_start(m, branch, start, run_freely);
  return record || m->free_steps >= 0 ? record : search_remembering(m, last);
}
