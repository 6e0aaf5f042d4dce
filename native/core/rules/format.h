// The layout of compiled rules, which lib/compiler/exact writes. docs/formats.md explains it.
//
// The bytes are never validated. They are followed by UAG_RULES_PADDING zeros, more than any one
// item takes, and a zero ends whatever is being read. So it is enough to check where items start.
#ifndef UAG_FORMAT_H
#define UAG_FORMAT_H

#include "base/bytes.h"

enum {
  UAG_MAX_SUBJECT = 511,  // In UTF-16 units, which are what RegExp counts.
  UAG_FIELD_COUNT = 64,   // The properties, and from UAG_MAX_FIELDS on the parts of a request.
  UAG_SET_SIZE = 20,      // A bit for each ASCII character, then where its other ranges are.
  UAG_ANY_IN_LINE = 0,    // The set of a dot.
  UAG_UNBOUNDED = 0xffff,
};

// Places in the subject that a match records. Groups 1 to 9 follow the whole match.
enum {
  UAG_MATCH_START,
  UAG_MATCH_END,
  UAG_SUBJECT_START = 20,
  UAG_SUBJECT_END,
  UAG_MARK_COUNT = 32,
};

// Each with its operands. A choice counts its distance from its first byte; the others that go
// forwards count from their second, so that they always move on.
typedef enum {
  UAG_OP_FAIL,
  UAG_OP_MATCH,       // The rule's record follows.
  UAG_OP_TEXT,        // u8 length, bytes
  UAG_OP_SET,         // u16 set
  UAG_OP_SET_OR_END,  // u16 set
  UAG_OP_SET_BACK,    // u16 set
  UAG_OP_NEXT_IN,     // u16 set. These two consume nothing, and NUL stands for the edge.
  UAG_OP_LAST_IN,     // u16 set
  UAG_OP_RUN,         // u16 set, u16 least, u16 most, u16 choice number, u8 next byte
  UAG_OP_CHOICE,      // u8 next byte, u16 choice number, u24 distance to the second way
  UAG_OP_JUMP,        // u24 distance
  UAG_OP_LOOP,        // u24 distance back to a choice
  UAG_OP_MARK,        // u8 mark
  UAG_OP_UNMARK,      // u8 mark
  UAG_OP_SEEK,        // u8 mark, u24 distance to go if it is not set
  UAG_OP_LOOK,        // u8 negated, u24 distance past its body, which ends in a match
} uag_op;

// In place of the byte that must come next.
enum { UAG_ANY_BYTE = 0, UAG_NEVER_GIVES_BACK = 0xff };

// The first byte of a branch. Its other bits number the boundary that must lie before a match.
enum { UAG_IGNORES_CASE = 1, UAG_ANCHORED = 2, UAG_STARTS_WITH_RUN = 4, UAG_BOUNDARY_SHIFT = 3 };

// The first byte of a rule's record: what follows, in this order. Its actions always do.
enum { UAG_READS_MARKS = 1, UAG_HAS_NARROWER = 2, UAG_HAS_CONDITIONS = 4, UAG_HAS_TESTS = 8 };

// The top two bits of a condition's first byte, whose others are its field.
enum { UAG_NAMES_FIELDS = 0x40, UAG_NEGATED = 0x80 };

// The top two bits of an action's first byte, whose others are its field. One that builds no text
// is followed by a u24: 0 for no value, or a string's number plus one.
enum { UAG_KEEPS_IF_EMPTY = 0x40, UAG_BUILDS = 0x80 };

enum { UAG_PIECE_STRING = 1, UAG_PIECE_SLICE, UAG_PIECE_FIELD };

typedef enum {
  UAG_TIDY_NOTHING,
  UAG_TIDY_SPACES,
  UAG_TIDY_VERSION,
  UAG_TIDY_NAME,
  UAG_TIDY_MODEL,
  UAG_TIDY_PERCENTS,
  UAG_TIDY_ESCAPES,
} uag_tidying;

// Where a string's number may stand, this bit says that a field's does.
#define UAG_IS_FIELD 0x80000000u

typedef struct {
  const uint8_t *bytes, *end;
  uint32_t size;
  const uint8_t *sets, *boundaries, *string_ends;
  uint32_t set_count, boundary_count, string_count;
} uag_program;

static inline uint32_t uag_u16(const uint8_t *at) { return (uint16_t)uag_i16(at); }
static inline uint32_t uag_u24(const uint8_t *at) { return uag_u32(at) & 0xffffff; }

// What lies at an offset; zeros if that is past the end.
static inline const uint8_t *uag_at(const uag_program *program, uint64_t offset) {
  return program->bytes + UAG_MIN(offset, program->size);
}

static inline bool uag_is_inside(const uag_program *program, const uint8_t *at) {
  return at < program->end;
}

static inline const uint8_t *uag_ahead(const uag_program *program, const uint8_t *from,
                                       uint32_t distance) {
  return from + UAG_MIN((int64_t)distance, program->end - from);
}

static inline uag_span uag_string_of(const uag_program *program, uint32_t string) {
  if (string >= program->string_count) return UAG_LITERAL("");
  uint32_t start = uag_u32(program->string_ends + 4 * (size_t)string);
  uint32_t end = uag_u32(program->string_ends + 4 * (size_t)string + 4);
  if (start > end || end > program->size) return UAG_LITERAL("");
  return (uag_span){(const char *)program->bytes + start, end - start};
}

#endif
