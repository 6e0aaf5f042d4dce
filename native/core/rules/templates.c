#include "rules/templates.h"

#include "base/vector.h"

// A graph is its root's offset among the nodes, a count of ranges, which is a power of two, the
// lowest byte of each range, the highest of each, and then the nodes.
enum { ROOT = 0, RANGE_COUNT = 4, RANGES = 8 };

// A node follows the commonest template that is left for as long as the text does, and then skips
// its run, if it has one. Each of its two words is a byte, and above that a number.
enum {
  CHARACTERS = 0,  // Their count; their first range.
  RUN = 4,         // The count of ways, and LONG_RUN; what the run takes, or 0 for no run.
  WAYS = 8,
};

// A way is taken by a key: the byte where the text stopped, and above it how many characters had
// matched. It is its lowest key as u16, how many more it takes, and a word: the characters that the
// run gives back, and the next node's offset. The way of NUL leads to the templates that end there.
enum { WAY_SIZE = 7, PLACE = 1, SPAN = 2, NEXT = 3 };

// A long run takes a set of bits at an offset of the program. A short one takes either of two
// vectors of ranges, and ends within two vectors of text.
enum { LONG_RUN = 0x80 };
enum { FIRST_MARK = 2, MOST_RUNS = 16 };

uag_templates uag_templates_at(const uag_program *program, uint32_t offset) {
  const uint8_t *graph = uag_at(program, offset);
  uint32_t range_count = uag_u32(graph + RANGE_COUNT);
  uint64_t nodes = (uint64_t)offset + RANGES + 2 * (uint64_t)range_count;
  uint64_t root = nodes + uag_u32(graph + ROOT);
  if (offset == 0 || range_count == 0 || root >= program->size) return (uag_templates){0};
  return (uag_templates){program->bytes + root, program->bytes + nodes, graph + RANGES,
                         range_count};
}

// How many of `count` characters lie in their ranges, before one does not.
static inline int32_t matching_length(const uint8_t *text, const uint8_t *lowest,
                                      const uint8_t *highest, int32_t count) {
  for (int32_t at = 0;; at += UAG_VECTOR_SIZE) {
    uint32_t others = uag_bytes_within(text + at, lowest + at, highest + at) ^ UAG_EVERY_BYTE;
    int32_t left = count - at;
    // A branch, so that a processor goes on from `count` before it has seen the text.
    if (left <= UAG_VECTOR_SIZE && !(others & ((1u << left) - 1))) return count;
    if (others) return at + uag_lowest_bit(others);
  }
}

static inline int32_t length_of_short_run(const uint8_t *text, const uint8_t *lowest,
                                          const uint8_t *highest) {
  uint32_t first = uag_bytes_within(text, lowest, highest);
  uint32_t second = uag_bytes_within(text, lowest + UAG_VECTOR_SIZE, highest + UAG_VECTOR_SIZE);
  return uag_lowest_bit(~(first | second));
}

// Branches, and no table: a processor guesses the way, and goes on before it knows the key.
static inline const uint8_t *way_of(const uint8_t *node, uint32_t key) {
  const uint8_t *way = node + WAYS;
  for (int32_t left = node[RUN] % LONG_RUN; key - uag_u16(way) > way[SPAN]; way += WAY_SIZE) {
    if (--left <= 0) return NULL;
  }
  return way;
}

// A count, and the u24 offset of each template: its later stages, conditions and actions.
static uag_fit first_that_holds(const uag_fields *fields, const uint8_t *templates) {
  for (uint32_t i = 0; i < templates[0]; i++) {
    const uint8_t *record = uag_at(fields->program, uag_u24(templates + 1 + 3 * i));
    const uint8_t *actions = uag_check_conditions(fields, record + 1);
    if (actions) return (uag_fit){actions, record[0]};
  }
  return (uag_fit){0};
}

// Takes a node's run, and the way after it. NULL if the text fits none.
UAG_INLINE const uint8_t *way_after_run(const uag_matcher *matcher, const uint8_t *node,
                                        const uint8_t *ranges, size_t range_count, int32_t *at) {
  const uint8_t *text = matcher->subject->written;
  const int32_t start = *at, length = matcher->subject->length;
  uint32_t run = uag_u32(node + RUN) >> 8;
  int32_t end = start;
  if (UAG_RARELY(node[RUN] & LONG_RUN)) {
    end = matcher->kernel->end_of_run(text, start, length, uag_at(matcher->program, run));
  } else {
    ranges += (run - 1) & (range_count - 1);
    end += length_of_short_run(text + end, ranges, ranges + range_count);
    if (UAG_RARELY(end == start + UAG_VECTOR_SIZE) && end <= length) {
      end += length_of_short_run(text + end, ranges, ranges + range_count);
      if (end == start + 2 * UAG_VECTOR_SIZE) return NULL;
    }
    if (end > length) return NULL;
  }
  const uint8_t *way = way_of(node, (uint32_t)node[CHARACTERS] << 8 | text[end]);
  *at = end;
  return way && UAG_RARELY(way[NEXT]) && (*at -= way[NEXT]) < start ? NULL : way;
}

uag_fit uag_fit_template(const uag_templates *templates, uag_matcher *matcher,
                         const uag_fields *fields) {
  const uint8_t *node = templates->root, *text = matcher->subject->written;
  const size_t range_count = templates->range_count;
  const int32_t length = matcher->subject->length;
  int32_t at = matcher->marks.at[UAG_MATCH_START] = 0;
  for (uint32_t runs = 0;;) {
    const uint8_t *ranges = templates->ranges + (uag_u32(node) >> 8 & (range_count - 1)), *way;
    int32_t matched = matching_length(text + at, ranges, ranges + range_count,
                                      UAG_MIN(node[CHARACTERS], length - at));
    if (matched == node[CHARACTERS] && uag_u32(node + RUN) >> 8) {
      at += node[CHARACTERS];
      way = way_after_run(matcher, node, templates->ranges, range_count, &at);
      if (!way) break;
      matcher->marks.at[FIRST_MARK + runs++ % MOST_RUNS] = (int16_t)at;
    } else {
      way = way_of(node, (uint32_t)matched << 8 | text[at + matched]);
      // That is `matched` again, but a processor has it without waiting for the text.
      if (!way || (at += way[PLACE]) > length) break;
    }
    // Every way leads to an earlier node, so even a damaged graph ends.
    if (uag_u32(way + NEXT) >> 8 >= (size_t)(node - templates->nodes)) break;
    node = templates->nodes + (uag_u32(way + NEXT) >> 8);
    if (way[0] == 0) return at == length ? first_that_holds(fields, node) : (uag_fit){0};
  }
  return (uag_fit){0};
}
