// Prepares the text that stages search and steps read.
#include "refine/run.h"

void uag_set_subject(uag_subject *subject, uag_span text, bool ignores_case) {
  text.length = UAG_MIN(text.length, UAG_MAX_SUBJECT);
  if (subject->original.bytes == text.bytes && subject->original.length == text.length &&
      subject->ignores_case == ignores_case) {
    return;
  }
  subject->original = text;
  subject->ignores_case = ignores_case;
  subject->is_edged = false;
  subject->hashed.sums = NULL;
}

// The last block overlaps the one before it, so that each is a few vector instructions.
static void copy_raised(char *restrict copy, const char *restrict bytes, uint32_t length) {
  if (length < UAG_TEXT_BLOCK) {
    for (uint32_t i = 0; i < length; i++) copy[i] = uag_raise(bytes[i]);
    return;
  }
  for (size_t next = 0; next < length; next += UAG_TEXT_BLOCK) {
    size_t at = UAG_MIN(next, length - UAG_TEXT_BLOCK);
    for (size_t i = 0; i < UAG_TEXT_BLOCK; i++) copy[at + i] = uag_raise(bytes[at + i]);
  }
}

uag_span uag_edged(uag_subject *subject) {
  uag_span text = subject->original;
  if (!subject->is_edged) {
    if (subject->ignores_case) {
      copy_raised(subject->edged + 1, text.bytes, text.length);
    } else if (text.length > 0) {
      memcpy(subject->edged + 1, text.bytes, text.length);
    }
    subject->edged[0] = subject->edged[1 + text.length] = '\n';
    subject->is_edged = true;
  }
  return (uag_span){subject->edged, text.length + 2};
}

uint32_t uag_search_stage(uag_run *run, const uag_stage *stage, uag_span text) {
  uag_subject *subject = &run->subject;
  uag_set_subject(subject, text, stage->search.ignores_case);
  if (!subject->hashed.sums) {
    subject->hashed = uag_hash_text(run->results, uag_from(uag_edged(subject), 1), text.bytes);
  }
  return uag_search(run->results, &stage->search, &subject->hashed, subject->original);
}
