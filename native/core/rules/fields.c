#include "rules/fields.h"

#include "base/tidy.h"
#include "base/vector.h"
#include "rules/encodings.h"

enum { VENDOR = 2, MOST_BUILT = UAG_MAX_SUBJECT_BYTES };

bool uag_has_same_text(const uag_fields *fields, uint32_t field, const uint8_t *item,
                       const uint8_t *end) {
  uag_span text = uag_field_text(fields, field);
  for (; item < end; item += 4) {
    uint32_t other = uag_u32(item);
    if (other == UAG_NONE) continue;
    if (other & UAG_IS_FIELD
            ? uag_equal_folded(text, uag_field_text(fields, other % UAG_FIELD_COUNT))
            : fields->values[field] == UAG_OWN_TEXT &&
                  uag_equal(text, uag_string_of(fields->program, other))) {
      return true;
    }
  }
  return false;
}

// A slice is two places, each a mark and a distance after it.
UAG_INLINE uag_span slice(const uint8_t *at, const uag_subject *subject, const uag_marks *marks,
                          char buffer[UAG_MAX_SUBJECT_BYTES]) {
  int32_t start = marks->at[at[0] % UAG_MARK_COUNT], end = marks->at[at[2] % UAG_MARK_COUNT];
  if (start < 0 || end < 0) return (uag_span){0};
  start += at[1];
  end = UAG_MIN(end + at[3], subject->length);
  if (start >= end) return (uag_span){0};
  return subject->is_ascii ? (uag_span){subject->source.bytes + start, (uint32_t)(end - start)}
                           : uag_subject_encode(subject, start, end, buffer);
}

// The same bytes of an ASCII subject where blocks may overrun.
UAG_INLINE const uint8_t *written(const uag_subject *subject, uag_span slice) {
  return subject->written + (slice.bytes - subject->source.bytes);
}

// The part of tidying that writes nothing.
UAG_INLINE uag_span shortened(const uag_fields *fields, uag_tidying tidying, uag_span text) {
  if (tidying == UAG_TIDY_VERSION) return uag_trimmed_version(text);
  if (tidying == UAG_TIDY_MODEL) return uag_tidy_model(text, uag_field_text(fields, VENDOR));
  return tidying == UAG_TIDY_SPACES ? uag_trimmed(text) : text;
}

static uag_span tidied(uag_fields *fields, uag_tidying tidying, char *bytes, uint32_t length) {
  switch (tidying) {
    case UAG_TIDY_VERSION:
      return uag_tidy_version(bytes, length);
    case UAG_TIDY_NAME:
      return uag_tidy_name(bytes, length);
    case UAG_TIDY_PERCENTS:
      return uag_trimmed((uag_span){bytes, uag_decode_percents(bytes, length)});
    case UAG_TIDY_ESCAPES:
      return (uag_span){bytes, uag_decode_escapes(bytes, length)};
    default:
      return shortened(fields, tidying, (uag_span){bytes, length});
  }
}

// Whether tidying a short slice of the subject would write nothing, so that it needs no copy.
UAG_INLINE bool stays_as_it_is(uag_tidying tidying, const uag_subject *subject, uag_span text) {
  if (tidying <= UAG_TIDY_SPACES || tidying == UAG_TIDY_MODEL) return true;
  if (tidying != UAG_TIDY_VERSION || text.length > UAG_VECTOR_SIZE) return false;
  const uint8_t *bytes = written(subject, text);
  const uint8_t *underscores = (const uint8_t *)"________________";
  return (uag_bytes_within(bytes, underscores, underscores) & ((1u << text.length) - 1)) == 0;
}

// One byte more than a property keeps shows whether the cut falls inside a character.
UAG_INLINE uint32_t most_built(uint32_t field) {
  return field < UAG_MAX_FIELDS ? UAG_MAX_VALUE_TEXT + 1 : MOST_BUILT;
}

// Moves the cursor past a piece, and gives its text with room after it, which may be in `buffer`.
UAG_INLINE uag_span piece_at(const uag_fields *fields, const uint8_t **cursor,
                             const uag_subject *subject, const uag_marks *marks,
                             char buffer[MOST_BUILT + UAG_TIDY_BLOCK]) {
  const uint8_t *at = *cursor;
  if (*at == UAG_PIECE_SLICE) {
    *cursor += 5;
    uag_span text = slice(at + 1, subject, marks, buffer);
    if (text.bytes && subject->is_ascii) text.bytes = (const char *)written(subject, text);
    return text;
  }
  if (*at == UAG_PIECE_STRING) {
    *cursor += 4;
    return uag_string_of(fields->program, uag_u24(at + 1));
  }
  *cursor += 2;
  uag_span text = uag_field_text(fields, at[1] % UAG_FIELD_COUNT);
  text.length = UAG_MIN(text.length, MOST_BUILT);
  memset(buffer + text.length, 0, UAG_TIDY_BLOCK);
  uag_copy_is_ascii(buffer, text.bytes, text.length);
  return (uag_span){buffer, text.length};
}

// Joins a list of pieces, and tidies the text. It is empty if there is no room.
UAG_NOINLINE uag_span join(uag_fields *fields, const uint8_t **cursor, uint32_t field,
                           const uag_subject *subject, const uag_marks *marks) {
  const uint8_t *at = *cursor;
  uag_tidying tidying = at[0];
  uint32_t count = at[1], length = 0, most = most_built(field);
  uint32_t margin = field < UAG_MAX_FIELDS ? 0 : UAG_MARGIN;
  char *bytes = fields->room + fields->used + margin, buffer[MOST_BUILT + UAG_TIDY_BLOCK];
  if (fields->used + MOST_BUILT + 4 * UAG_MARGIN > UAG_TEXT_ROOM) most = 0;
  uint64_t seen = 0;
  for (at += 2; count > 0 && uag_is_inside(fields->program, at); count--) {
    uag_span piece = piece_at(fields, &at, subject, marks, buffer);
    piece.length = UAG_MIN(piece.length, most - length);
    UAG_KEEP_AS_LOOP
    for (size_t i = 0; i < piece.length; i += UAG_TIDY_BLOCK) {
      const uint8_t *block = (const uint8_t *)piece.bytes + i;
      seen |= uag_u64(block) | uag_u64(block + 8);
      memcpy(bytes + length + i, block, UAG_TIDY_BLOCK);
    }
    length += piece.length;
  }
  *cursor = at;
  if (length == 0) return (uag_span){0};
  fields->used += length + 2 * margin;
  if (!margin)
    return tidied(fields, tidying, bytes, uag_cut_value((uag_span){bytes, length}).length);
  uag_span text = tidied(fields, tidying, bytes, length);
  if (text.length > 0 && tidying != UAG_TIDY_PERCENTS && !(seen & 0x8080808080808080u)) {
    memset((char *)text.bytes - UAG_MARGIN, 0, UAG_MARGIN);
    memset((char *)text.bytes + text.length, 0, UAG_MARGIN);
    fields->with_margins |= 1ull << field;
  }
  return text;
}

// Most texts are one slice that needs no copy.
UAG_INLINE uag_span build(uag_fields *fields, const uint8_t **cursor, uint32_t field,
                          const uag_subject *subject, const uag_marks *marks) {
  const uint8_t *at = *cursor;
  if (uag_u16(at + 1) == (1 | UAG_PIECE_SLICE << 8) && subject->is_ascii) {
    uag_span text = slice(at + 3, subject, marks, NULL);
    if (text.length - 1 < most_built(field) - 1 && stays_as_it_is(at[0], subject, text)) {
      *cursor = at + 7;
      return at[0] == UAG_TIDY_NOTHING ? text : shortened(fields, at[0], text);
    }
  }
  uag_span text = join(fields, &at, field, subject, marks);
  *cursor = at;
  return text;
}

// Compiled twice, since only a watcher asks what has changed.
UAG_INLINE void run_actions(uag_fields *fields, const uint8_t *at, const uag_subject *subject,
                            const uag_marks *marks, uint64_t *changed) {
  uint64_t touched = fields->touched;
  for (uint32_t left = *at++; left > 0; left--) {
    uint32_t word = uag_u32(at), field = word % UAG_FIELD_COUNT;
    touched |= 1ull << field;
    int32_t value = (int32_t)(word >> 8) - 1;
    if (!(word & UAG_BUILDS)) {
      // Its length is soon needed if it is a vendor or a name, and few of those are in a cache.
      UAG_PREFETCH(fields->program->string_ends + 4 * (size_t)(word >> 8));
      at += 4;
    } else {
      // The other kind needs no such test: the padding has room for all that there can be.
      if (!uag_is_inside(fields->program, at++)) break;
      fields->with_margins &= ~(1ull << field);
      uag_span text = build(fields, &at, field, subject, marks);
      if (text.length == 0 && word & UAG_KEEPS_IF_EMPTY) continue;
      value = text.length > 0 ? UAG_OWN_TEXT : UAG_NO_VALUE;
      fields->texts[field] = text;
      fields->built |= 1ull << field;
    }
    if (changed) *changed |= (uint64_t)((value & fields->values[field]) != UAG_NO_VALUE) << field;
    fields->values[field] = value;
  }
  fields->touched = touched;
}

void uag_run_actions(uag_fields *fields, const uint8_t *at, const uag_subject *subject,
                     const uag_marks *marks, uint64_t *changed) {
  if (changed) {
    run_actions(fields, at, subject, marks, changed);
  } else {
    run_actions(fields, at, subject, marks, NULL);
  }
}
