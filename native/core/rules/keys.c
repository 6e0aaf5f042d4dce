#include "rules/keys.h"

enum {
  LIST_HEAD_SIZE = 14,
  MANY_CANDIDATES = 1024,  // Only a text that is made of keys has more.
  SPARE_ROOM = MANY_CANDIDATES + UAG_FOUND_SLACK,
  LINES_TO_RECORD = 4,  // Few rules have more code than this between a branch and their record.
};

_Static_assert(UAG_MAX_SUBJECT + 1 + UAG_KEY_LENGTH <= UAG_MOST_WINDOWS, "a subject fits");

uag_rule_list uag_rule_list_at(const uag_program *program, uint32_t offset) {
  const uint8_t *head = uag_at(program, offset);
  uint32_t key_count = uag_u32(head + 4), keyless_count = uag_u32(head + 8);
  uint32_t word_bits = head[12] % 32, bucket_bits = head[13] % 32;
  uint64_t words = (uint64_t)offset + LIST_HEAD_SIZE;
  uint64_t buckets = words + (key_count ? 4ull << word_bits : 0);
  uint64_t keys = buckets + (key_count ? (4ull << bucket_bits) + 4 : 0);
  uint64_t keyless = keys + (uint64_t)UAG_KEY_SIZE * key_count;
  uint64_t code = keyless + 4 * (uint64_t)keyless_count;
  const uint8_t *bytes = program->bytes;
  if (code > program->size || word_bits == 0 || bucket_bits == 0) {
    return (uag_rule_list){.code = program->end};
  }
  uag_filter filter = {32 - word_bits, bytes + words};
  return (uag_rule_list){
      .code = bytes + code,
      .rules_size = uag_u32(head),
      .keyless_count = keyless_count,
      .keyless = bytes + keyless,
      .table = {filter, 32 - bucket_bits, key_count, bytes + buckets, bytes + keys}};
}

uint32_t uag_candidate_room(uint32_t most_keys) { return most_keys + SPARE_ROOM; }

// It starts one place early and ends three late, as the edges count as punctuation. If it is not
// all ASCII, the key of the patterns that need such a character follows.
static inline uag_swept_text swept_text_of(uag_subject *subject) {
  const uint8_t *capitals = uag_subject_bytes(subject, true) - 1;
  uint8_t *folded = subject->folded + UAG_MARGIN - 1;
  if (subject->is_ascii) return (uag_swept_text){folded, capitals, subject->length + 1};
  memset(folded + subject->length + UAG_KEY_LENGTH, '~', UAG_KEY_LENGTH);
  return (uag_swept_text){folded, capitals, subject->length + 1 + UAG_KEY_LENGTH};
}

UAG_INLINE void order(uint32_t *low, uint32_t *high) {
  uint32_t a = *low, b = *high;
  *low = UAG_MIN(a, b);
  *high = UAG_MAX(a, b);
}

// A short text seldom has more, and would wait longer for vectors than this takes.
UAG_INLINE void sort_four(uint32_t *items, uint32_t count) {
  uint32_t a = items[0] | -(uint32_t)(count < 1), b = items[1] | -(uint32_t)(count < 2);
  uint32_t c = items[2] | -(uint32_t)(count < 3), d = items[3] | -(uint32_t)(count < 4);
  order(&a, &b);
  order(&c, &d);
  order(&a, &c);
  order(&b, &d);
  order(&b, &c);
  items[0] = a;
  items[1] = b;
  items[2] = c;
  items[3] = d;
}

// The second half lies where the merged items will, and is read before it is overwritten.
static void sort(const uag_kernel *kernel, uint32_t *items, uint32_t count, uint32_t *spare) {
  if (count <= UAG_FEW_ITEMS) {
    kernel->sort_few(items, count);
    return;
  }
  uint32_t half = count / 2;
  sort(kernel, items, half, spare);
  sort(kernel, items + half, count - half, spare);
  const uint32_t *left = memcpy(spare, items, half * sizeof *items), *right = items + half;
  for (const uint32_t *end = items + count; left < spare + half;) {
    bool takes_left = right == end || *left < *right;
    *items++ = takes_left ? *left++ : *right++;
  }
}

// For a text that has too many keys: each gives one candidate at most. `seen` is spare memory.
UAG_NOINLINE uint32_t find_keys_once(const uag_swept_text *text, const uag_key_table *table,
                                     uint32_t *candidates, uint32_t room, uint32_t *seen) {
  if (table->key_count >= room) return 0;
  uint32_t places[UAG_MOST_WINDOWS], count = uag_sift_windows(text, &table->filter, places);
  memset(seen, 0, (table->key_count / 32 + 1) * sizeof *seen);
  return uag_collect(text, table, places, count, candidates, room, seen);
}

void uag_nominate(const uag_kernel *kernel, uag_subject *subject, const uag_rule_list *list,
                  uint32_t *candidates, uint32_t room) {
  uint32_t count = UAG_MIN(list->keyless_count, room - SPARE_ROOM);
  // The padding and the room allow for whole blocks.
  for (uint32_t i = 0; i < count; i += 4) memcpy(candidates + i, list->keyless + 4 * (size_t)i, 16);
  if (list->table.key_count > 0) {
    uag_swept_text text = swept_text_of(subject);
    uint32_t *keyed = candidates + count, *spare = candidates + room;
    uint32_t found = kernel->find_keys(&text, &list->table, keyed, MANY_CANDIDATES);
    if (found == UAG_NONE) found = find_keys_once(&text, &list->table, keyed, room - count, spare);
    for (uint32_t i = 0; i < found; i++) {
      uag_prefetch_lines(list->code + (keyed[i] >> UAG_START_BITS), LINES_TO_RECORD);
    }
    count += found;
    if (count > 4) {
      sort(kernel, candidates, count, spare);
    } else {
      sort_four(candidates, count);
    }
  }
  candidates[count] = UAG_LAST_CANDIDATE;
}
