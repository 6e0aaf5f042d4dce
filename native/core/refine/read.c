// Takes versions, model codes and names out of the request.
#include "refine/run.h"

// The commonest sets have a letter. docs/compiled-files.md spells them out.
static uag_span next_set(uag_code *code) {
  switch (uag_next_byte(code)) {
    case 'd':
      return UAG_LITERAL("@@@@@@@@@@@@OOC@@@@@@@@@@@@@@@@@@");
    case 'v':
      return UAG_LITERAL("@@@@@@@@@@@DOOC@@@@@@@@@@@@@@@@@@");
    case 'u':
      return UAG_LITERAL("@@@@@@@@@@@DOOC@@@@@@@@H@@@@@@@@@");
    case 'a':
      return UAG_LITERAL("@@@@@@@@@@@@OOC@NOOOOOG@NOOOOOG@@");
    case 'f':
      return UAG_LITERAL("@@@@@@@@OOMGOOGOOOOOOOOOOOOOOOOGO");
    case 'g':
      return UAG_LITERAL("@@@@@@@@OOOGOOGOOOOOOOOOOOOOOOOGO");
    case 'p':
      return UAG_LITERAL("@@@@@@@@OOOOOOOOOOOOOOOOOOOOOOOGO");
    default:
      return uag_next_bytes(code, UAG_SET_SIZE);
  }
}

// The first place at or after `from` where `text` holds `part`, or UAG_NONE.
static uint32_t find(uag_span text, uint32_t from, uag_span part) {
  if (part.length > text.length || from > text.length - part.length) return UAG_NONE;
  if (part.length == 0) return from;
  const char *at = text.bytes + from, *end = text.bytes + text.length - part.length + 1;
  for (; (at = memchr(at, part.bytes[0], (size_t)(end - at))) != NULL; at++) {
    if (memcmp(at, part.bytes, part.length) == 0) return (uint32_t)(at - text.bytes);
  }
  return UAG_NONE;
}

typedef struct {
  char side;  // '>' after the anchor, '<' before it, '=' around it.
  bool starts_with_digit;
  uint32_t keep, max;
  const char *set;
  uag_span stop, anchor;
} reading;

// Positions count in the edged text, whose first and last bytes are never part of a value.
static uag_span run_beside(const uag_subject *subject, uag_span edged, const reading *read,
                           uint32_t at) {
  uint32_t start = at, end = at + read->anchor.length, last = edged.length - 1;
  uint32_t keep = UAG_MIN(read->keep, read->anchor.length);
  if (read->starts_with_digit && (end >= last || !uag_is_digit(edged.bytes[end]))) {
    return (uag_span){0};
  }
  if (read->side != '<') {
    uint32_t from = end, limit = UAG_MIN(last, end + read->max);
    while (end < limit && uag_in_set(read->set, edged.bytes[end])) end++;
    uag_span through_stop = {edged.bytes, UAG_MIN(end + read->stop.length, edged.length)};
    uint32_t stop = read->stop.length > 0 ? find(through_stop, from, read->stop) : UAG_NONE;
    end = UAG_MIN(end, stop);
    if (read->side == '>') start = from - keep;
  }
  if (read->side != '>') {
    while (start > 1 && at - start < read->max && uag_in_set(read->set, edged.bytes[start - 1]))
      start--;
    if (read->side == '<') end = at + keep;
  }
  start = UAG_MAX(start, 1);
  end = UAG_MIN(end, last);
  return start < end ? (uag_span){subject->original.bytes + start - 1, end - start} : (uag_span){0};
}

uag_span uag_read_part(uag_subject *subject, char side, uag_code *code) {
  reading read = {.side = side, .starts_with_digit = uag_next_byte(code) == 'd'};
  read.keep = uag_next_number(code);
  read.max = uag_next_number(code);
  uag_span set = next_set(code);
  read.set = set.bytes;
  read.stop = uag_next_text(code);
  uag_span edged = uag_edged(subject);
  uint32_t from = set.length > 0 && subject->original.bytes ? 0 : UAG_NONE;
  for (uint32_t left = uag_next_number(code); left > 1 && code->at != code->end; left--) {
    uag_span anchor = uag_next_text(code);
    uint32_t at = find(edged, from, anchor);
    from = at == UAG_NONE ? UAG_NONE : at + anchor.length;
  }
  read.anchor = uag_next_text(code);
  for (uint32_t at = from; (at = find(edged, at, read.anchor)) != UAG_NONE; at++) {
    uag_span text = run_beside(subject, edged, &read, at);
    if (text.length > 0) return text;
  }
  return (uag_span){0};
}

// Whole blocks become a few vector instructions, with no branch on the length.
static void replace_underscores(char *bytes, uint32_t length, char with) {
  for (char *block = bytes; block < bytes + length; block += UAG_TEXT_BLOCK) {
    for (int i = 0; i < UAG_TEXT_BLOCK; i++) block[i] = block[i] == '_' ? with : block[i];
  }
}

// A name ends where the brackets that it stands in do, and a model also at a slash.
static uint32_t name_length(const char *bytes, uint32_t length, char stop) {
  uint32_t depth = 0;
  for (uint32_t i = 0; i < length; i++) {
    depth += bytes[i] == '(';
    if (bytes[i] == stop || (bytes[i] == ')' && depth-- == 0)) return i;
  }
  return length;
}

uag_span uag_tidy(char kind, char *bytes, uint32_t length) {
  if (kind == 'w' || kind == 'm') length = name_length(bytes, length, kind == 'm' ? '/' : 0);
  if (kind == 'w' || kind == 'v') replace_underscores(bytes, length, kind == 'v' ? '.' : ' ');
  while (length > 0 && (bytes[length - 1] == ' ' || (kind == 'v' && bytes[length - 1] == '.')))
    length--;
  while (length > 0 && *bytes == ' ') bytes++, length--;
  return (uag_span){bytes, length};
}

uag_span uag_without_vendor(uag_span model, uag_span vendor) {
  if (vendor.length == 0 || model.length <= vendor.length + 1) return model;
  char separator = model.bytes[vendor.length];
  if (separator != ' ' && separator != '_' && separator != '-') return model;
  // LG-E455 and TCL-D662 are codes in their own right.
  if (separator == '-' && vendor.length <= 3) return model;
  if (!uag_equal_folded((uag_span){model.bytes, vendor.length}, vendor)) return model;
  return (uag_span){model.bytes + vendor.length + 1, model.length - vendor.length - 1};
}
