#include "rules/subject.h"

#include "base/utf8.h"

// A key may have a neighbour so far out.
enum { BLOCK = 16, READ_PAST_END = 6 };

static void add_unit(uag_subject *subject, uint32_t unit) {
  subject->copy[UAG_MARGIN + subject->length] = (uint8_t)UAG_MIN(unit, UAG_NOT_ASCII);
  subject->units[subject->length++] = (uint16_t)unit;
}

static void decode(uag_subject *subject) {
  uag_span rest = subject->source;
  subject->length = 0;
  while (rest.length > 0 && subject->length < UAG_MAX_SUBJECT) {
    uint32_t code = uag_take_character(&rest);
    if (code == UAG_NONE) code = UAG_REPLACEMENT;
    add_unit(subject, code < 0x10000 ? code : 0xd7c0 + (code >> 10));
    if (code >= 0x10000 && subject->length < UAG_MAX_SUBJECT) {
      add_unit(subject, 0xdc00 | (code & 0x3ff));
    }
  }
  memset(subject->copy + UAG_MARGIN + subject->length, 0, UAG_MARGIN);
}

void uag_subject_set(uag_subject *subject, uag_span source) {
  uint8_t *bytes = subject->copy + UAG_MARGIN;
  uint32_t length = UAG_MIN(source.length, UAG_MAX_SUBJECT);
  subject->source = source;
  subject->written = bytes;
  subject->length = (int32_t)length;
  subject->is_raised = false;
  subject->is_ascii = uag_copy_is_ascii((char *)bytes, source.bytes, length);
  memset(bytes + length, 0, UAG_MARGIN);
  if (!subject->is_ascii) decode(subject);
}

// Whole blocks become a few vector instructions, with no branch on the length.
void uag_subject_raise(uag_subject *subject) {
  const uint8_t *restrict from = subject->written;
  uint8_t *restrict raised = subject->raised + UAG_MARGIN;
  uint8_t *restrict folded = subject->folded + UAG_MARGIN;
  uint8_t breaks = 0;
  int32_t at = 0;
  do {
    for (int32_t i = at; i < at + BLOCK; i++) {
      uint8_t capital = raised[i] = (uint8_t)uag_raise((char)from[i]);
      uint8_t other = (uint8_t)(capital - '0') < 10 ? capital : ' ';
      folded[i] = (uint8_t)(capital - 'A') < 26 ? capital : other;
      breaks |= (uint8_t)((capital == '\n') | (capital == '\r'));
    }
  } while ((at += BLOCK) < subject->length + READ_PAST_END);
  folded[-1] = ' ';
  subject->is_raised = true;
  subject->is_one_line = subject->is_ascii && !breaks;
}

uag_span uag_subject_encode(const uag_subject *subject, int32_t start, int32_t end,
                            char buffer[UAG_MAX_SUBJECT_BYTES]) {
  if (subject->is_ascii) return (uag_span){subject->source.bytes + start, (uint32_t)(end - start)};
  return uag_encode_utf16(subject->units + start, (size_t)(end - start), buffer, UINT16_MAX);
}

uint32_t uag_subject_offset(const uag_subject *subject, int32_t unit) {
  uag_span rest = subject->source;
  while (unit > 0 && rest.length > 0) {
    uint32_t code = uag_take_character(&rest);
    unit -= code != UAG_NONE && code >= 0x10000 ? 2 : 1;
  }
  return subject->source.length - rest.length;
}
