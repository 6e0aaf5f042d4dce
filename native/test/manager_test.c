#include <stdatomic.h>

#include "support.h"

static void count_destruction(void *counter) { ++*(int *)counter; }

TEST(manager_leaves_a_resource_to_its_last_user) {
  int first = 0, second = 0;
  uag_manager *manager = uag_manager_create(count_destruction);
  CHECK(!uag_manager_acquire(manager));
  CHECK(uag_manager_replace(manager, &first) == UAG_OK);
  uag_handle *old = uag_manager_acquire(manager), *again = uag_handle_retain(old);
  CHECK(uag_manager_replace(manager, &second) == UAG_OK);
  uag_handle *current = uag_manager_acquire(manager);
  CHECK(uag_handle_resource(old) == &first && uag_handle_resource(current) == &second);
  uag_handle_release(old);
  CHECK(first == 0);
  uag_handle_release(again);
  CHECK(first == 1);
  uag_manager_free(manager);
  CHECK(second == 0);
  uag_handle_release(current);
  CHECK(first == 1 && second == 1);
}

TEST(manager_destroys_a_resource_that_nobody_uses) {
  int first = 0, second = 0;
  uag_manager *manager = uag_manager_create(count_destruction);
  uag_manager_replace(manager, &first);
  uag_manager_replace(manager, &second);
  CHECK(first == 1 && second == 0);
  uag_manager_free(manager);
  CHECK(second == 1);
}

static const char *const files[] = {PLAIN_FILE, ODD_FILE};
static atomic_int opened, closed;

typedef struct {
  uag_manager *manager;
  char text[200];
  uint64_t sizes[2];  // Tell the two files apart.
  uint32_t digests[2];
} reloading;

static void close_data(void *data) {
  uag_close(data);
  closed++;
}

static uint32_t detect_once(const uag_data *data, const reloading *shared) {
  uag_results *results = uag_results_create(data);
  uint32_t digest = digest_detection(data, results, (uag_span){shared->text, sizeof shared->text});
  uag_results_free(results);
  return digest;
}

static void reload_or_detect(void *state, uint32_t number) {
  reloading *shared = state;
  for (uint32_t i = 0; number < 2 && i < 60; i++, opened++) {
    uag_options options = uag_default_options();
    options.mode = (uag_mode)(i % 3);
    CHECK(uag_manager_replace(shared->manager, open_file(files[i % 2], &options)) == UAG_OK);
  }
  for (int i = 0; number >= 2 && i < 600; i++) {
    uag_handle *handle = uag_manager_acquire(shared->manager);
    const uag_data *data = uag_handle_resource(handle);
    CHECK(detect_once(data, shared) ==
          shared->digests[uag_schema_of(data)->size == shared->sizes[1]]);
    uag_handle_release(handle);
  }
}

TEST(threads_detect_while_others_reload) {
  reloading shared = {.manager = uag_manager_create(close_data)};
  random_text(&(uint32_t){1}, shared.text, sizeof shared.text);
  for (int i = 0; i < 2; i++, opened++) {
    uag_data *data = open_file(files[i], NULL);
    shared.sizes[i] = uag_schema_of(data)->size;
    shared.digests[i] = detect_once(data, &shared);
    uag_manager_replace(shared.manager, data);
  }
  CHECK(shared.digests[0] != shared.digests[1]);
  run_threads(6, reload_or_detect, &shared);
  uag_manager_free(shared.manager);
  CHECK(opened == closed);
}
