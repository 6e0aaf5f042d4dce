#include <stdatomic.h>
#include <stdlib.h>

#include "base/platform.h"

struct uag_handle {
  atomic_uint references;
  void *resource;
  void (*destroy)(void *resource);
};

struct uag_manager {
  // Held only to read `current` and count the reference, or to swap it: never while a resource is
  // loaded or destroyed.
  uag_mutex mutex;
  uag_handle *current;  // The manager has one of its references.
  void (*destroy)(void *resource);
};

uag_manager *uag_manager_create(void (*destroy)(void *resource)) {
  uag_manager *manager = calloc(1, sizeof *manager);
  if (!manager) return NULL;
  uag_mutex_init(&manager->mutex);
  manager->destroy = destroy;
  return manager;
}

void uag_manager_free(uag_manager *manager) {
  if (!manager) return;
  uag_handle_release(manager->current);
  uag_mutex_destroy(&manager->mutex);
  free(manager);
}

uag_status uag_manager_replace(uag_manager *manager, void *resource) {
  uag_handle *handle = malloc(sizeof *handle);
  if (!handle) {
    manager->destroy(resource);
    return UAG_NO_MEMORY;
  }
  atomic_init(&handle->references, 1);
  handle->resource = resource;
  handle->destroy = manager->destroy;
  uag_mutex_lock(&manager->mutex);
  uag_handle *previous = manager->current;
  manager->current = handle;
  uag_mutex_unlock(&manager->mutex);
  uag_handle_release(previous);
  return UAG_OK;
}

uag_handle *uag_manager_acquire(uag_manager *manager) {
  uag_mutex_lock(&manager->mutex);
  uag_handle *handle = uag_handle_retain(manager->current);
  uag_mutex_unlock(&manager->mutex);
  return handle;
}

uag_handle *uag_handle_retain(uag_handle *handle) {
  if (handle) atomic_fetch_add(&handle->references, 1);
  return handle;
}

void uag_handle_release(uag_handle *handle) {
  if (!handle || atomic_fetch_sub(&handle->references, 1) != 1) return;
  handle->destroy(handle->resource);
  free(handle);
}

void *uag_handle_resource(const uag_handle *handle) { return handle->resource; }
