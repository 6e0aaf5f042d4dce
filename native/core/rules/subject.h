// The text that patterns search, with one byte for each UTF-16 unit so that it counts as RegExp's.
#ifndef UAG_SUBJECT_H
#define UAG_SUBJECT_H

#include "rules/format.h"

enum {
  UAG_NOT_ASCII = 0x80,  // Stands for any other unit, which `units` then has.
  UAG_MAX_SUBJECT_BYTES = 3 * UAG_MAX_SUBJECT + 1,
};

// The margins are zeros, so that blocks may overrun and NUL is the edge.
typedef uint8_t uag_subject_room[UAG_MARGIN + UAG_MAX_SUBJECT + 1 + UAG_MARGIN];

typedef struct {
  uag_span source;         // UTF-8.
  const uint8_t *written;  // With margins: the source itself, or `copy`.
  int32_t length;
  bool is_ascii;
  bool is_raised, is_one_line;  // The second is known once the first is true.
  uag_subject_room copy, raised;
  uag_subject_room folded;  // Raised, with a space for the edges and all but letters and digits.
  uint16_t units[UAG_MAX_SUBJECT + 1];
} uag_subject;

void uag_subject_set(uag_subject *subject, uag_span source);

// For ASCII that has margins of its own, and is no longer than a subject.
static inline void uag_subject_borrow(uag_subject *subject, uag_span source) {
  subject->source = source;
  subject->written = (const uint8_t *)source.bytes;
  subject->length = (int32_t)source.length;
  subject->is_ascii = true;
  subject->is_raised = false;
}

void uag_subject_raise(uag_subject *subject);

// Its bytes, with the ASCII letters in capitals if case is ignored.
static inline const uint8_t *uag_subject_bytes(uag_subject *subject, bool ignores_case) {
  if (!ignores_case) return subject->written;
  if (!subject->is_raised) uag_subject_raise(subject);
  return subject->raised + UAG_MARGIN;
}

// Where a unit lies in the source.
uint32_t uag_subject_offset(const uag_subject *subject, int32_t unit);

// The units from `start` to `end` as UTF-8. It may lie in `buffer`.
uag_span uag_subject_encode(const uag_subject *subject, int32_t start, int32_t end,
                            char buffer[UAG_MAX_SUBJECT_BYTES]);

#endif
