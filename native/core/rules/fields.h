// What the rules have found so far, and the conditions and actions that read and change it.
#ifndef UAG_FIELDS_H
#define UAG_FIELDS_H

#include "rules/matcher.h"

// In place of a string's number.
enum { UAG_NO_VALUE = -1, UAG_OWN_TEXT = -2 };

// Enough for the most sections that a file may have to set every property.
enum { UAG_TEXT_ROOM = 1 << 18 };

typedef struct {
  const uag_program *program;
  int32_t values[UAG_FIELD_COUNT];
  uag_span texts[UAG_FIELD_COUNT];  // Of those whose value is UAG_OWN_TEXT.
  uint64_t built;                   // A bit for each field that has had a text of its own.
  uint64_t touched;                 // A bit for each field that an action has named.
  uint64_t with_margins;            // A bit for each whose own text a subject may borrow.
  uint32_t used;
  char room[UAG_TEXT_ROOM];
} uag_fields;

static inline void uag_fields_start(uag_fields *fields, const int32_t values[UAG_FIELD_COUNT]) {
  memcpy(fields->values, values, sizeof fields->values);
  fields->built = fields->touched = fields->used = 0;
}

// Its `bytes` are NULL if it has no value.
static inline uag_span uag_field_text(const uag_fields *fields, uint32_t field) {
  int32_t value = fields->values[field];
  if (value == UAG_NO_VALUE) return (uag_span){0};
  return value == UAG_OWN_TEXT ? fields->texts[field]
                               : uag_string_of(fields->program, (uint32_t)value);
}

static inline bool uag_field_has_margins(const uag_fields *fields, uint32_t field) {
  return fields->values[field] == UAG_OWN_TEXT && fields->with_margins >> field & 1;
}

// Whether a field has one of a condition's values, where their numbers cannot tell.
bool uag_has_same_text(const uag_fields *fields, uint32_t field, const uint8_t *item,
                       const uint8_t *end);

// Each is a field, a count and that many values: strings, other fields, or UAG_NONE for no value.
// Gives what follows them if they all hold; else NULL.
UAG_INLINE const uint8_t *uag_check_conditions(const uag_fields *fields, const uint8_t *at) {
  for (uint32_t left = *at++; left > 0; left--) {
    uint32_t flags = at[0], field = flags % UAG_FIELD_COUNT, count = uag_u16(at + 1);
    const uint8_t *item = at + 3;
    int32_t value = fields->values[field], first = uag_i32(item);
    bool found = first == value;
    at = item + 4;
    // Most have one value, which is none or a string.
    if (count > 1 || (first != UAG_NO_VALUE && (first < 0 || value == UAG_OWN_TEXT))) {
      at = uag_ahead(fields->program, item, 4 * count);
      for (const uint8_t *more = item + 4; more < at; more += 4) found |= uag_i32(more) == value;
      bool is_text = value == UAG_OWN_TEXT || (flags & UAG_NAMES_FIELDS && value != UAG_NO_VALUE);
      if (!found && is_text) found = uag_has_same_text(fields, field, item, at);
    }
    if (found == (flags >= UAG_NEGATED)) return NULL;
  }
  return at;
}

// `changed`, if given, gains a bit for each field that had or has a value.
void uag_run_actions(uag_fields *fields, const uint8_t *actions, const uag_subject *subject,
                     const uag_marks *marks, uint64_t *changed);

#endif
