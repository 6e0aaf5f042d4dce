// Fits a user agent to the tree of templates. It works on a copy that ends in NULs, which no piece
// can hold, so no loop need look for the end.
#include "refine/shortcut.h"

// The bundled templates need a small part of each. A damaged tree could take for ever.
enum { MOST_TRIES = 2048, MOST_CHOICES = 32, WORD = sizeof(uint64_t) };

// Where a fitting stands.
typedef struct {
  uint16_t piece, at, blanks, passed_over;
} place;

UAG_INLINE uint64_t word_at(const char *bytes) {
  uint64_t word;
  memcpy(&word, bytes, WORD);
  return word;
}

// True for any piece that is not a text.
UAG_INLINE bool has_head(const uag_piece *piece, const char *bytes) {
  return (word_at(bytes) & piece->mask) == piece->head;
}

UAG_INLINE bool has_tail(const uag_piece *piece, const char *bytes, const char *end) {
  return piece->length <= WORD ||
         (piece->length <= end - bytes && memcmp(bytes, piece->text, piece->length) == 0);
}

// The length of a version whose first number is in the piece's range; else 0.
UAG_INLINE uint32_t version_length(const uag_shortcut *shortcut, const uag_piece *piece,
                                   const char *bytes) {
  uint32_t at = 0, major = 0;
  for (; at < 5 && uag_is_digit(bytes[at]); at++) major = major * 10 + (uint32_t)(bytes[at] - '0');
  if (major < piece->least || major > piece->most || (at > 1 && bytes[0] == '0')) return 0;
  while (shortcut->roles[(uint8_t)bytes[at]] & UAG_IN_VERSION) at++;
  return at > 0 && uag_is_digit(bytes[at - 1]) ? at : 0;
}

// A field holds no semicolon, and ends where any text that may follow it begins; else 0.
UAG_INLINE uint32_t field_length(const uag_shortcut *shortcut, const uag_piece *piece,
                                 const char *bytes, const char *end, uint32_t *tries) {
  for (const char *at = bytes; *tries < MOST_TRIES; at++) {
    while (!(shortcut->roles[(uint8_t)*at] & UAG_MAY_END_FIELD)) at++;
    for (uint32_t number = piece->next; number != 0; ++*tries) {
      const uag_piece *after = &shortcut->pieces[number];
      if (has_head(after, at) && has_tail(after, at, end)) return (uint32_t)(at - bytes);
      number = after->other;
    }
    if (*at == ';' || *at == 0) break;
  }
  return 0;
}

UAG_INLINE const uag_template *fit(uag_run *run, uag_span text, bool watched) {
  const uag_shortcut *shortcut = run->refiner->shortcut;
  const uag_template *found = NULL;
  char copy[UAG_MAX_SUBJECT + WORD], *end = copy + text.length;
  memcpy(copy, text.bytes, text.length);
  memset(end, 0, WORD);
  place choices[MOST_CHOICES];
  uint32_t number = shortcut->piece_count, at = 0, blanks = 0, passed_over = 0;
  uint32_t choice_count = 0, tries = 0, matched = 0;
  while (tries++ < MOST_TRIES) {
    const uag_piece *piece = &shortcut->pieces[number];
    for (; !has_head(piece, copy + at); piece = &shortcut->pieces[piece->other], tries++) {
      passed_over += piece->templates;
    }
    uint32_t length = 0;
    if (piece->kind == UAG_TEXT) {
      if (has_tail(piece, copy + at, end)) length = piece->length;
    } else if (piece->kind == UAG_END) {
      if (at == text.length && passed_over < shortcut->template_count) {
        found = &shortcut->templates[passed_over];
        break;
      }
    } else if (piece == shortcut->pieces) {
      if (choice_count == 0) break;
      place back = choices[--choice_count];
      number = back.piece, at = back.at, blanks = back.blanks, passed_over = back.passed_over;
      continue;
    } else if (blanks < UAG_MAX_BLANKS) {
      length = piece->kind == UAG_VERSION ? version_length(shortcut, piece, copy + at)
                                          : field_length(shortcut, piece, copy + at, end, &tries);
      run->blanks[blanks] = (uag_span){text.bytes + at, length};
    }
    if (length == 0) {
      passed_over += piece->templates;
      number = piece->other;
      continue;
    }
    if (watched) {
      uag_span window = {text.bytes + at, length};
      uag_report_node(run->results, (uint32_t)(piece - shortcut->pieces), text, window, true);
    }
    if (piece->other != 0 && choice_count < MOST_CHOICES) {
      choices[choice_count++] = (place){piece->other, (uint16_t)at, (uint16_t)blanks,
                                        (uint16_t)(passed_over + piece->templates)};
    }
    blanks += piece->kind != UAG_TEXT;
    at += length;
    number = piece->next;
    matched++;
  }
  const uag_refiner *refiner = run->refiner;
  uag_report_search(run->results, &shortcut->gate->search.key, text,
                    found ? refiner->defaults[refiner->reserved] : UAG_NONE, matched, matched);
  return found;
}

const uag_template *uag_fit_template(uag_run *run, uag_span text) {
  return uag_is_watched(run->results) ? fit(run, text, true) : fit(run, text, false);
}
