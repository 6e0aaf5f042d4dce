// Seeded property tests: every kernel against the definition of the hash.
#include "graph/kernel.h"

#include "base/vector.h"
#include "support.h"

enum { LONGEST = 400, ROOM = LONGEST + 1 + UAG_KERNEL_SLACK, CASES = 4000 };

typedef struct {
  uint32_t random;
  const uag_kernel *kernel;
  uag_text text;
  uint32_t length;  // Of a window.
  int32_t first, last;
} scan_case;

static uint32_t below(scan_case *c, uint32_t limit) { return next_random(&c->random) % limit; }

static uint32_t plain_hash(const char *bytes, uint32_t length) {
  uint32_t hash = 0;
  for (uint32_t i = 0; i < length; i++) {
    int32_t byte = (int8_t)bytes[i];
    hash = hash * 997 + (uint32_t)byte;
  }
  return hash;
}

// The hash of a window in, or just outside, the case's range.
static uint32_t some_hash(scan_case *c) {
  uint32_t at = below(c, (uint32_t)c->text.length - c->length + 1);
  return plain_hash(c->text.bytes + at, c->length);
}

static void for_each_case(void (*check)(scan_case *c)) {
  uint32_t powers[ROOM], inverses[ROOM], sums[ROOM];
  uag_fill_powers(powers, inverses, ROOM);
  for (uint32_t k = 0; uag_kernel_name(k); k++) {
    scan_case c = {.random = 1, .kernel = uag_kernel_named(uag_kernel_name(k))};
    for (int i = 0; i < CASES; i++) {
      uint32_t length = 1 + below(&c, i % 2 ? LONGEST : 40);
      char *bytes = malloc(length);  // Exactly, so that a sanitizer sees a read past it.
      random_text(&c.random, bytes, length);
      for (uint32_t j = 0; i % 3 == 0 && j < length; j++) bytes[j] = (char)(bytes[j] & 0x81) | 2;
      for (uint32_t j = 0; j < ROOM; j++) sums[j] = i % 5 ? next_random(&c.random) : 0;
      c.kernel->sum(bytes, length, inverses, sums);
      uint32_t skip = below(&c, length) / 4;  // Slices must work too.
      c.text = (uag_text){bytes + skip, sums + skip, powers + skip, (int32_t)(length - skip)};
      c.length = 1 + below(&c, UAG_MIN(length - skip, i % 7 ? 12 : 255));
      uint32_t positions = length - skip - c.length + 1;
      c.first = (int32_t)below(&c, positions);
      c.last = c.first + (int32_t)below(&c, positions - (uint32_t)c.first);
      check(&c);
      free(bytes);
    }
  }
}

static void check_hashes(scan_case *c) {
  for (int32_t at = c->first; at <= c->last; at++) {
    CHECK(uag_window_hash(&c->text, at, c->length) == plain_hash(c->text.bytes + at, c->length));
  }
}

static void check_scan_codes(scan_case *c) {
  uag_record records[16];
  uint32_t count = below(c, 2) ? 1 : below(c, 17);
  int32_t expected = -1;
  for (uint32_t i = 0; i < count; i++) {
    records[i] = (uag_record){below(c, 3) ? below(c, 2) : some_hash(c), (int32_t)some_hash(c)};
  }
  for (int32_t at = c->last; at >= c->first; at--) {
    uint32_t hash = plain_hash(c->text.bytes + at, c->length);
    for (uint32_t i = 0; i < count; i++) expected = records[i].code == hash ? at : expected;
  }
  CHECK(c->kernel->scan_codes(&c->text, c->first, c->last, c->length, (const uint8_t *)records,
                              count) == expected);
}

static void check_sift(scan_case *c) {
  uint32_t word_bits = 1 + below(c, 10);
  uint32_t *words = calloc(1, sizeof(uint32_t) << word_bits);
  uag_filter filter = {32 - word_bits, (const uint8_t *)words};
  for (uint32_t left = below(c, 6); left > 0; left--) {
    uint32_t hash = some_hash(c);
    uag_filter_add(words, filter.shift, hash);
    CHECK(uag_filter_passes(&filter, hash));
  }
  uint64_t expected = 0;
  for (int32_t at = c->first; at <= c->last && at - c->first < UAG_SIFTED; at++) {
    uint64_t passes = uag_filter_passes(&filter, plain_hash(c->text.bytes + at, c->length));
    expected |= passes << (at - c->first);
  }
  CHECK(c->kernel->sift(&c->text, c->first, c->last, c->length, &filter) == expected);
  free(words);
}

static void check_end_of_run(scan_case *c) {
  uint8_t set[16], bytes[LONGEST + UAG_RUN_SLACK];
  for (size_t i = 0; i < sizeof set; i++) set[i] = (uint8_t) ~(below(c, 4) ? 0 : 1 << below(c, 8));
  for (size_t i = 0; i < sizeof bytes; i++) bytes[i] = (uint8_t)below(c, 0x81);
  int32_t end = c->first;
  while (end < c->last && bytes[end] < 0x80 && set[bytes[end] / 8] & 1 << bytes[end] % 8) end++;
  CHECK(c->kernel->end_of_run(bytes, c->first, c->last, set) == end);
}

static int compare(const void *a, const void *b) {
  uint32_t left = *(const uint32_t *)a, right = *(const uint32_t *)b;
  return (left > right) - (left < right);
}

static void check_sort_few(scan_case *c) {
  uint32_t items[UAG_FEW_ITEMS] = {0}, expected[UAG_FEW_ITEMS], count = below(c, UAG_FEW_ITEMS + 1);
  for (uint32_t i = 0; i < count; i++) items[i] = below(c, 40) * 0x6000001u;
  qsort(memcpy(expected, items, sizeof items), count, sizeof *items, compare);
  c->kernel->sort_few(items, count);
  CHECK(memcmp(items, expected, sizeof items) == 0);
}

// Any bytes will do for a table: one key in 128 passes its check, and most windows the filter.
static void check_find_keys(scan_case *c) {
  enum { MOST_KEYS = 60, MOST_FOUND = 1024, PADDING = 128, MARGIN = UAG_KEY_LENGTH };
  uint8_t texts[2][MARGIN + LONGEST + UAG_RUN_SLACK], words[4 * 128];
  uint8_t keys[UAG_KEY_SIZE * MOST_KEYS + PADDING];
  uint32_t buckets[5], found[2][MOST_FOUND + UAG_FOUND_SLACK];
  for (size_t i = 0; i < sizeof texts; i++) ((uint8_t *)texts)[i] = (uint8_t)below(c, 0x81);
  for (size_t i = 0; i < sizeof words; i++) words[i] = (uint8_t)(below(c, 256) | below(c, 256));
  for (size_t i = 0; i < sizeof keys; i++) keys[i] = (uint8_t)below(c, 256);
  for (size_t i = 0; i < UAG_COUNT(buckets); i++) buckets[i] = below(c, MOST_KEYS + 9);
  uag_key_table table = {{31 - below(c, 7), words}, 30, MOST_KEYS, (uint8_t *)buckets, keys};
  uag_swept_text text = {texts[0] + MARGIN, texts[1] + MARGIN, c->last + 1};
  uint32_t room = below(c, 4) ? MOST_FOUND : below(c, MOST_KEYS);
  uint32_t count = uag_scalar_find_keys(&text, &table, found[0], room);
  CHECK(c->kernel->find_keys(&text, &table, found[1], room) == count);
  CHECK(count == UAG_NONE || memcmp(found[0], found[1], count * sizeof count) == 0);
}

static void check_bytes_within(scan_case *c) {
  uint8_t bytes[UAG_VECTOR_SIZE], ranges[2 * UAG_VECTOR_SIZE];
  uint32_t expected = 0;
  for (size_t i = 0; i < UAG_VECTOR_SIZE; i++) {
    uint8_t lowest = ranges[i] = (uint8_t)below(c, 0x80);
    uint8_t highest = ranges[UAG_VECTOR_SIZE + i] = (uint8_t)below(c, 0x80);
    bytes[i] = (uint8_t)below(c, 0x81);
    expected |= (uint32_t)(bytes[i] >= lowest && bytes[i] <= highest) << i;
  }
  CHECK(uag_bytes_within(bytes, ranges, ranges + UAG_VECTOR_SIZE) == expected);
}

static void check_narrow(scan_case *c) {
  static const uint16_t others[] = {0, 0x80, 0x141, 0x8041, 0xffff};
  uint16_t units[LONGEST + UAG_NARROW_SLACK];
  char bytes[LONGEST + UAG_NARROW_SLACK];
  uint32_t count = (uint32_t)c->last;
  for (size_t i = 0; i < UAG_COUNT(units); i++) units[i] = (uint16_t)(1 + below(c, 0x7f));
  units[count] = 0;
  bool is_ascii = count == 0 || below(c, 2);
  if (!is_ascii) units[below(c, count)] = others[below(c, UAG_COUNT(others))];
  CHECK(uag_narrow_utf16(units, count, bytes) == is_ascii);
  for (uint32_t i = 0; is_ascii && i < count; i++) CHECK(bytes[i] == units[i]);
}

TEST(kernel_finds_the_end_of_a_run) { for_each_case(check_end_of_run); }
TEST(kernel_finds_the_keys_that_the_scalar_one_does) { for_each_case(check_find_keys); }
TEST(kernel_sorts_a_few_items) { for_each_case(check_sort_few); }
TEST(kernel_baseline_tests_a_vector_of_ranges) { for_each_case(check_bytes_within); }
TEST(kernel_baseline_narrows_only_ascii) { for_each_case(check_narrow); }
TEST(kernel_sums_give_the_hash_of_every_window) { for_each_case(check_hashes); }
TEST(kernel_finds_the_leftmost_window_with_a_code) { for_each_case(check_scan_codes); }
TEST(kernel_sifts_out_the_windows_that_pass_a_filter) { for_each_case(check_sift); }

TEST(kernel_of_this_processor_comes_first) {
#ifdef __aarch64__
  CHECK(strcmp(uag_kernel_name(0), "neon") == 0);
#else
  CHECK((strcmp(uag_kernel_name(0), "scalar") != 0) == (uag_cpu_vectors() != UAG_NO_AVX2));
#endif
  CHECK(uag_kernel_named("scalar") == &uag_kernel_scalar);
  CHECK(uag_kernel_named("unheard of") == uag_kernel_named(NULL));
}
