// Each shard has its own lock, hash chains and list of the slots that nobody has pinned.
#include <stdlib.h>

#include "base/bytes.h"
#include "base/platform.h"

enum { LEAST_SHARD_CAPACITY = 8 };

typedef struct slot {
  uint64_t key;
  struct slot *chained;
  struct slot *older, *newer;  // Only while it is not pinned.
  uint32_t pins;
  bool filled;
} slot;

typedef struct {
  uag_mutex mutex;
  slot idle;  // The head of a ring: `idle.newer` is the next to be evicted.
  slot **chains;
  uint32_t chain_count;
  uint64_t hits, misses;
} shard;

struct uag_cache {
  uag_cache_options options;
  uint32_t shard_count;
  slot *slots;  // Slot i belongs to shard i % shard_count, and holds item i.
  slot **chains;
  uint8_t *items;
  shard shards[];
};

static size_t items_size(const uag_cache *cache) {
  return (size_t)cache->options.capacity * cache->options.item_size;
}

static void unlink_idle(slot *s) {
  s->older->newer = s->newer;
  s->newer->older = s->older;
}

static void link_after(slot *older, slot *s) {
  s->older = older;
  s->newer = older->newer;
  s->older->newer = s->newer->older = s;
}

// The link that points at the key's slot, or the end of its chain.
static slot **find(const uag_cache *cache, shard *owner, uint64_t key) {
  slot **link = &owner->chains[cache->options.hash(key) / cache->shard_count % owner->chain_count];
  while (*link && (*link)->key != key) link = &(*link)->chained;
  return link;
}

static uint8_t *item_of(const uag_cache *cache, const slot *s) {
  return cache->items + (size_t)(s - cache->slots) * cache->options.item_size;
}

uag_cache *uag_cache_create(const uag_cache_options *options) {
  uint32_t capacity = options->capacity;
  if (capacity == 0 || options->item_size == 0) return NULL;
  uint32_t shard_count = UAG_MAX(1, UAG_MIN(options->concurrency, capacity / LEAST_SHARD_CAPACITY));
  uag_cache *cache = calloc(1, sizeof *cache + shard_count * sizeof(shard));
  if (!cache) return NULL;
  cache->options = *options;
  cache->slots = calloc(capacity, sizeof(slot));
  cache->chains = calloc(capacity, sizeof(slot *));
  cache->items = uag_block_alloc(items_size(cache), false);
  if (!cache->slots || !cache->chains || !cache->items) {
    uag_cache_free(cache);
    return NULL;
  }
  cache->shard_count = shard_count;
  for (uint32_t i = 0; i < shard_count; i++) {
    shard *owner = &cache->shards[i];
    uag_mutex_init(&owner->mutex);
    owner->idle.older = owner->idle.newer = &owner->idle;
    owner->chain_count = capacity / shard_count;
    owner->chains = cache->chains + (size_t)i * owner->chain_count;
  }
  for (uint32_t i = 0; i < capacity; i++) {
    link_after(cache->shards[i % shard_count].idle.older, &cache->slots[i]);
  }
  return cache;
}

void uag_cache_free(uag_cache *cache) {
  if (!cache) return;
  for (uint32_t i = 0; i < cache->shard_count; i++) uag_mutex_destroy(&cache->shards[i].mutex);
  uag_block_free(cache->items, items_size(cache));
  free(cache->chains);
  free(cache->slots);
  free(cache);
}

// Loads the key into the idlest slot. After a failure that slot is empty, and first in line again.
static uag_status load(uag_cache *cache, shard *owner, uint64_t key, slot **loaded) {
  slot *s = owner->idle.newer;
  if (s == &owner->idle) return UAG_CACHE_FULL;
  if (s->filled) *find(cache, owner, s->key) = s->chained;
  uag_status status = cache->options.load(cache->options.state, key, item_of(cache, s));
  s->filled = status == UAG_OK;
  if (!s->filled) return status;
  s->key = key;
  s->chained = NULL;
  *loaded = *find(cache, owner, key) = s;
  return UAG_OK;
}

uag_status uag_cache_get(uag_cache *cache, uint64_t key, const void **item) {
  shard *owner = &cache->shards[cache->options.hash(key) % cache->shard_count];
  uag_status status = UAG_OK;
  uag_mutex_lock(&owner->mutex);
  slot *s = *find(cache, owner, key);
  if (s) {
    owner->hits++;
  } else {
    owner->misses++;
    status = load(cache, owner, key, &s);
  }
  if (s && s->pins++ == 0) unlink_idle(s);
  uag_mutex_unlock(&owner->mutex);
  *item = s ? item_of(cache, s) : NULL;
  return status;
}

void uag_cache_release(uag_cache *cache, const void *item) {
  size_t index = (size_t)((const uint8_t *)item - cache->items) / cache->options.item_size;
  shard *owner = &cache->shards[index % cache->shard_count];
  uag_mutex_lock(&owner->mutex);
  if (--cache->slots[index].pins == 0) link_after(owner->idle.older, &cache->slots[index]);
  uag_mutex_unlock(&owner->mutex);
}

uag_cache_stats uag_cache_stats_of(uag_cache *cache) {
  uag_cache_stats stats = {.capacity = items_size(cache)};
  for (uint32_t i = 0; i < cache->shard_count; i++) {
    shard *owner = &cache->shards[i];
    uag_mutex_lock(&owner->mutex);
    stats.hits += owner->hits;
    stats.misses += owner->misses;
    uag_mutex_unlock(&owner->mutex);
  }
  return stats;
}
