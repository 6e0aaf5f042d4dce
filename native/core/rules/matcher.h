// Runs one branch of a pattern on a subject, and gives what RegExp would.
//
// It backtracks freely for as long as that is cheap. Then it starts again, and this time visits no
// choice twice at one position, so that the cost is at most program times text.
#ifndef UAG_MATCHER_H
#define UAG_MATCHER_H

#include "graph/kernel.h"
#include "rules/subject.h"

typedef struct {
  int16_t at[UAG_MARK_COUNT];  // -1 for a mark that is not set.
} uag_marks;

typedef struct {
  const uag_program *program;
  const uag_kernel *kernel;
  uag_subject *subject;
  uag_marks marks;  // Of the latest match.

  const uint8_t *text;
  const uint8_t *branch;  // The one that was tried last,
  int32_t free_steps;     // and what it has left.

  struct uag_frame *frames, *frames_end;
  struct uag_visits *visits;  // By choice.
  uint32_t choice_count, round;
} uag_matcher;

// The program says how many choices and frames its largest pattern needs.
bool uag_matcher_init(uag_matcher *matcher, const uag_program *program, uag_subject *subject,
                      const uag_kernel *kernel, uint32_t choice_count, uint32_t frame_count);
void uag_matcher_destroy(uag_matcher *matcher);

// Call it when the subject has changed, or before trying the same branches again.
static inline void uag_matcher_reset(uag_matcher *matcher) { matcher->branch = NULL; }

// Both give the record that follows the end of a match that starts below `limit`; or NULL. The
// first finds the leftmost, and so may the second, wherever it starts, if the branch is costly.
const uint8_t *uag_match_anywhere(uag_matcher *matcher, const uint8_t *branch, int32_t limit);
const uint8_t *uag_match_at(uag_matcher *matcher, const uint8_t *branch, int32_t start,
                            int32_t limit);

#endif
