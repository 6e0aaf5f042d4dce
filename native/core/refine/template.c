// Fits a user agent to the tree of templates.
#include "refine/shortcut.h"

// The bundled templates need a small part of each. A damaged tree could take for ever.
enum { MOST_TRIES = 2048, MOST_CHOICES = 32 };

// Where a fitting stands.
typedef struct {
  uint16_t piece, at, blanks, passed_over;
} place;

UAG_INLINE bool starts_with(const uag_piece *piece, uag_span text, uint32_t at) {
  return piece->length <= text.length - at && text.bytes[at] == piece->first &&
         memcmp(text.bytes + at, piece->text, piece->length) == 0;
}

// The length of a version whose first number is in the piece's range; else 0.
UAG_INLINE uint32_t version_length(const uag_piece *piece, uag_span text) {
  uint32_t at = 0, major = 0;
  for (; at < text.length && at < 5 && uag_is_digit(text.bytes[at]); at++) {
    major = major * 10 + (uint32_t)(text.bytes[at] - '0');
  }
  if (major < piece->least || major > piece->most || (at > 1 && text.bytes[0] == '0')) return 0;
  for (; at < text.length; at++) {
    char byte = text.bytes[at];
    if (!(uag_is_digit(byte) | (byte == '.') | (byte == '_'))) break;
  }
  return at > 0 && uag_is_digit(text.bytes[at - 1]) ? at : 0;
}

// A field holds no semicolon, and ends where any text that may follow it begins; else 0.
UAG_INLINE uint32_t field_length(const uag_shortcut *shortcut, const uag_piece *piece,
                                 uag_span text, uint32_t *tries) {
  for (uint32_t at = 0; at < text.length && *tries < MOST_TRIES; at++) {
    if (!shortcut->may_end_field[(uint8_t)text.bytes[at]]) continue;
    for (uint32_t after = piece->next; after != 0; after = shortcut->pieces[after].other) {
      if (starts_with(&shortcut->pieces[after], text, at)) return at;
      ++*tries;
    }
    if (text.bytes[at] == ';') break;
  }
  return 0;
}

const uag_template *uag_fit_template(uag_run *run, uag_span text) {
  const uag_shortcut *shortcut = run->refiner->shortcut;
  const uag_template *found = NULL;
  bool watched = uag_is_watched(run->results);
  place choices[MOST_CHOICES];
  uint32_t number = shortcut->piece_count, at = 0, blanks = 0, passed_over = 0;
  uint32_t choice_count = 0, tries = 0, matched = 0;
  for (; tries < MOST_TRIES; tries++) {
    if (number == 0) {
      if (choice_count == 0) break;
      place back = choices[--choice_count];
      number = back.piece, at = back.at, blanks = back.blanks, passed_over = back.passed_over;
    }
    const uag_piece *piece = &shortcut->pieces[number];
    uint32_t length = 0;
    if (piece->kind == UAG_TEXT) {
      if (starts_with(piece, text, at)) length = piece->length;
    } else if (piece->kind == UAG_END) {
      if (at == text.length && passed_over < shortcut->template_count) {
        found = &shortcut->templates[passed_over];
        break;
      }
    } else if (blanks < UAG_MAX_BLANKS) {
      uag_span rest = uag_from(text, at);
      length = piece->kind == UAG_VERSION ? version_length(piece, rest)
                                          : field_length(shortcut, piece, rest, &tries);
      run->blanks[blanks] = (uag_span){rest.bytes, length};
    }
    if (watched)
      uag_report_node(run->results, number, text, (uag_span){text.bytes + at, length}, length > 0);
    if (length == 0) {
      passed_over += piece->templates;
      number = piece->other;
      continue;
    }
    choices[choice_count] = (place){piece->other, (uint16_t)at, (uint16_t)blanks,
                                    (uint16_t)(passed_over + piece->templates)};
    choice_count += piece->other != 0 && choice_count + 1 < MOST_CHOICES;
    blanks += piece->kind != UAG_TEXT;
    at += length;
    number = piece->next;
    matched++;
  }
  const uag_refiner *refiner = run->refiner;
  uag_report_search(run->results, &shortcut->gate->search.key, text,
                    found ? refiner->defaults[refiner->reserved] : UAG_NONE, tries, matched);
  return found;
}
