#include <stdatomic.h>

#include "support.h"

enum { FAILING_KEY = 13 };

static atomic_uint loads;

static uint64_t identity(uint64_t key) { return key; }

static uag_status load_square(void *state, uint64_t key, void *item) {
  (void)state;
  loads++;
  *(uint64_t *)item = key * key;
  return key == FAILING_KEY ? UAG_UNREADABLE : UAG_OK;
}

static uag_cache *squares(uint32_t capacity, uint32_t concurrency) {
  return uag_cache_create(
      &(uag_cache_options){capacity, sizeof(uint64_t), concurrency, NULL, identity, load_square});
}

static const uint64_t *get(uag_cache *cache, uint64_t key) {
  const void *item;
  CHECK(uag_cache_get(cache, key, &item) == UAG_OK && *(const uint64_t *)item == key * key);
  return item;
}

// Whether the key had to be loaded.
static bool misses(uag_cache *cache, uint64_t key) {
  unsigned before = loads;
  uag_cache_release(cache, get(cache, key));
  return loads != before;
}

TEST(cache_evicts_the_least_recently_used_and_counts) {
  uag_cache *cache = squares(2, 1);
  CHECK(misses(cache, 1) && misses(cache, 2) && !misses(cache, 1));
  CHECK(misses(cache, 3) && !misses(cache, 1) && misses(cache, 2));
  uag_cache_stats stats = uag_cache_stats_of(cache);
  CHECK(stats.hits == 2 && stats.misses == 4 && stats.capacity == 16);
  uag_cache_free(cache);
}

TEST(cache_keeps_an_item_until_its_last_release) {
  uag_cache *cache = squares(2, 1);
  const uint64_t *pinned = get(cache, 5);
  uag_cache_release(cache, get(cache, 5));
  for (uint64_t key = 20; key < 40; key++) CHECK(misses(cache, key));
  CHECK(*pinned == 25 && !misses(cache, 5));
  uag_cache_release(cache, pinned);
  uag_cache_free(cache);
}

TEST(cache_fails_at_once_when_all_is_pinned) {
  uag_cache *cache = squares(2, 1);
  const void *first = get(cache, 1), *second = get(cache, 2), *item;
  CHECK(uag_cache_get(cache, 3, &item) == UAG_CACHE_FULL && !item && loads == 2);
  uag_cache_release(cache, first);
  CHECK(misses(cache, 3));
  uag_cache_release(cache, second);
  uag_cache_free(cache);
}

TEST(cache_keeps_nothing_of_a_failed_load) {
  uag_cache *cache = squares(1, 1);
  const void *item;
  CHECK(misses(cache, 1));
  for (unsigned attempt = 1; attempt <= 2; attempt++) {
    CHECK(uag_cache_get(cache, FAILING_KEY, &item) == UAG_UNREADABLE && !item);
    CHECK(loads == 1 + attempt);
  }
  CHECK(misses(cache, 1) && !misses(cache, 1));
  uag_cache_free(cache);
}

enum { THREADS = 8, GETS = 20000 };

static void get_and_hold(void *cache, uint32_t seed) {
  const void *held = NULL, *item;
  uint64_t held_key = 0;
  for (int i = 0; i < GETS; i++) {
    uint64_t key = next_random(&seed) % 64;
    uag_status status = uag_cache_get(cache, key, &item);
    CHECK(status == UAG_CACHE_FULL || status == (key == FAILING_KEY ? UAG_UNREADABLE : UAG_OK));
    if (held) {
      CHECK(*(const uint64_t *)held == held_key * held_key);
      uag_cache_release(cache, held);
    }
    held = item;
    held_key = key;
  }
  if (held) uag_cache_release(cache, held);
}

TEST(threads_share_a_cache_that_is_too_small) {
  uag_cache *cache = squares(19, 2);
  run_threads(THREADS, get_and_hold, cache);
  uag_cache_stats stats = uag_cache_stats_of(cache);
  CHECK(stats.hits + stats.misses == THREADS * GETS && stats.hits > 0 && stats.misses > 0);
  uag_cache_free(cache);
}
