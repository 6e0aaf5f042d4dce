#include "detect/data.h"
#include "graph/node.h"
#include "support.h"

enum { TEXTS = 300, LONGEST = 200 };

// Tolerances make random texts match, and so lead deep into the graphs.
static uag_options lenient(uag_mode mode) {
  uag_options options = uag_default_options();
  options.mode = mode;
  options.memory_budget = 0;
  options.difference = 1 << 27;
  options.drift = 40;
  options.record_matched = true;
  return options;
}

static uint32_t digest_many(const uag_data *data, int count) {
  uag_results *results = uag_results_create(data);
  uint32_t digest = 0, random = 7;
  for (int i = 0; i < count; i++) {
    char text[LONGEST];
    uint32_t length = next_random(&random) % LONGEST;
    random_text(&random, text, length);
    digest = digest * 31 + digest_detection(data, results, (uag_span){text, length});
  }
  uag_results_free(results);
  return digest;
}

TEST(kernel_and_mode_do_not_change_answers) {
  uint32_t expected = 0;
  for (uint32_t k = 0; uag_kernel_name(k); k++) {
    for (uag_mode mode = UAG_MODE_MEMORY; mode <= UAG_MODE_FILE; mode++) {
      uag_options options = lenient(mode);
      options.kernel = uag_kernel_name(k);
      uag_data *data = open_file(ODD_FILE, &options);
      uint32_t digest = digest_many(data, TEXTS);
      if (expected == 0) expected = digest;
      CHECK(digest == expected);
      uag_close(data);
    }
  }
}

TEST(file_is_shared_by_data_with_other_options) {
  uag_options options = lenient(UAG_MODE_MEMORY);
  uag_data *first = open_file(ODD_FILE, NULL), *second = open_file(ODD_FILE, &options);
  uag_data *other = open_file(PLAIN_FILE, NULL);
  CHECK(first->file == second->file && first->file != other->file);
  uint32_t digest = digest_many(second, 10);
  uag_close(first);
  CHECK(digest_many(second, 10) == digest);
  uag_close(second);
  uag_close(other);
}

static void open_and_detect(void *expected, uint32_t number) {
  uag_options options = lenient(number % 4 ? UAG_MODE_FILE : UAG_MODE_MEMORY);
  uag_data *data = open_file(ODD_FILE, &options);
  CHECK(digest_many(data, 40) == *(uint32_t *)expected);
  uag_close(data);
}

// There are more threads than the smallest cache has pages, and they race to build the filters.
TEST(threads_open_and_read_one_file) {
  uag_options options = lenient(UAG_MODE_MMAP);
  uag_data *data = open_file(ODD_FILE, &options);
  uint32_t expected = digest_many(data, 40);
  uag_close(data);
  run_threads(12, open_and_detect, &expected);
}

static uint8_t *collection(uag_copy copy, uag_collection_id id) {
  return copy.bytes + uag_u32(copy.bytes + 74 + 12 * id);
}

static void put(uint8_t *at, uint32_t number) { memcpy(at, &number, sizeof number); }

TEST(file_with_a_cycle_is_refused_or_walked_to_a_limit) {
  for (int validate = 0; validate < 2; validate++) {
    uag_copy copy = read_file(PLAIN_FILE);
    uint8_t *nodes = collection(copy, UAG_NODES), *roots = collection(copy, UAG_ROOTS);
    uint32_t second = UAG_NODE_HEAD_SIZE + UAG_RECORD_SIZE * uag_u32(nodes + 10);
    put(nodes + second, second);
    for (uint8_t *root = roots; root < nodes; root += 4) put(root, second);
    uag_options options = lenient(UAG_MODE_MEMORY);
    options.validate = validate;
    uag_error error;
    uag_data *data = uag_open_copy(copy, &options, &error);
    CHECK((data == NULL) == validate);
    if (data) digest_many(data, 2);
    CHECK(data || (error.status == UAG_CORRUPT && strstr(error.detail, "cycle")));
    uag_close(data);
  }
}

TEST(file_with_random_damage_is_refused_or_served) {
  uag_copy original = read_file(ODD_FILE);
  uint32_t random = 1, served = 0, refused = 0;
  for (int i = 0; i < 400; i++) {
    uag_copy copy = uag_copy_bytes(original.bytes, original.size);
    for (int changes = 1 << i % 6; changes > 0; changes--) {
      copy.bytes[next_random(&random) % (i % 4 ? copy.size : 8000)] = (uint8_t)next_random(&random);
    }
    uag_options options = lenient(UAG_MODE_MEMORY);
    options.validate = i % 5;
    uag_error error;
    uag_data *data = uag_open_copy(copy, &options, &error);
    if (data) digest_many(data, 2);
    CHECK(data || (error.status != UAG_OK && error.part));
    ++*(data ? &served : &refused);
    uag_close(data);
  }
  CHECK(served > 50 && refused > 50);
  uag_copy_free(original);
}
