// The scalar kernel, which is the fallback and the others' oracle, and the choice among them.
#include "graph/kernel.h"

#include "graph/sort_few.h"

_Static_assert(UAG_HASH_BASE *UAG_HASH_BASE_INVERSE == 1, "the inverse is modulo 2^32");

enum { BLOCK = 32 };

static void sum(const char *bytes, uint32_t length, const uint32_t *inverses, uint32_t *sums) {
  uint32_t total = sums[0] = 0;
  for (uint32_t i = 0; i < length; i++) {
    sums[i + 1] = total += (uint32_t)(int8_t)bytes[i] * inverses[i];
  }
}

// A block has no branch, so compilers do it with whatever vectors every processor of a kind has.
// The hash is spelled out over pointers: through uag_window_hash, long scans are slower.
static bool block_has(const uag_text *text, int32_t first, uint32_t length, uint32_t code) {
  const uint32_t *starts = text->sums + first, *ends = starts + length;
  const uint32_t *powers = text->powers + first + length;
  uint32_t hits = 0;
  for (int i = 0; i < BLOCK; i++) hits += powers[i] * (ends[i] - starts[i]) == code;
  return hits != 0;
}

static int32_t scan_codes(const uag_text *text, int32_t first, int32_t last, uint32_t length,
                          const uint8_t *records, uint32_t count) {
  int32_t end = last + 1;
  for (uint32_t i = 0; i < count; i++) {
    uint32_t code = uag_u32(records + i * UAG_RECORD_SIZE);
    int32_t at = first;
    while (end - at >= BLOCK && !block_has(text, at, length, code)) at += BLOCK;
    while (at < end && uag_window_hash(text, at, length) != code) at++;
    end = at;
  }
  return end <= last ? end : -1;
}

// One of a filter's three bits dismisses most windows, so only the rest are tested in full.
static uint64_t sift(const uag_text *text, int32_t first, int32_t last, uint32_t length,
                     const uag_filter *filter) {
  uint64_t passed = 0;
  for (int32_t at = UAG_MIN(last, first + UAG_SIFTED - 1); at >= first; at--) {
    passed = passed << 1 | uag_filter_may_pass(filter, uag_window_hash(text, at, length));
  }
  for (uint64_t left = passed; left != 0; left &= left - 1) {
    int bit = uag_lowest_bit(left);
    passed ^= (uint64_t)!uag_filter_passes(filter, uag_window_hash(text, first + bit, length))
              << bit;
  }
  return passed;
}

static int32_t end_of_run(const uint8_t *bytes, int32_t at, int32_t limit, const uint8_t *set) {
  while (at < limit && bytes[at] < 0x80 && set[bytes[at] >> 3] >> (bytes[at] & 7) & 1) at++;
  return at;
}

uint32_t uag_scalar_find_keys(const uag_swept_text *text, const uag_key_table *table,
                              uint32_t *candidates, uint32_t room) {
  uint32_t places[UAG_MOST_WINDOWS], count = uag_sift_windows(text, &table->filter, places);
  return uag_collect(text, table, places, count, candidates, room, NULL);
}

static void sort_few(uint32_t *items, uint32_t count) { uag_sort_few(items, count, 8); }

const uag_kernel uag_kernel_scalar = {
    "scalar", 2, sum, scan_codes, sift, end_of_run, uag_scalar_find_keys, sort_few};

static const uag_kernel *kernel_at(uint32_t index) {
#if defined(UAG_KERNEL_AVX2)
  uag_vectors vectors = uag_cpu_vectors();
#ifdef UAG_KERNEL_AVX512
  if (vectors >= UAG_AVX512 && index-- == 0) return &uag_kernel_avx512;
#endif
  if (vectors >= UAG_AVX2 && index-- == 0) return &uag_kernel_avx2;
#elif defined(UAG_KERNEL_NEON)
  if (index-- == 0) return &uag_kernel_neon;
#endif
  return index == 0 ? &uag_kernel_scalar : NULL;
}

const char *uag_kernel_name(uint32_t index) {
  const uag_kernel *kernel = kernel_at(index);
  return kernel ? kernel->name : NULL;
}

const uag_kernel *uag_kernel_named(const char *name) {
  const uag_kernel *kernel;
  for (uint32_t i = 0; name && (kernel = kernel_at(i)); i++) {
    if (strcmp(kernel->name, name) == 0) return kernel;
  }
  return kernel_at(0);
}

void uag_fill_powers(uint32_t *powers, uint32_t *inverses, uint32_t count) {
  uint32_t power = UAG_HASH_BASE_INVERSE, inverse = 1;
  for (uint32_t i = 0; i < count; i++, power *= UAG_HASH_BASE, inverse *= UAG_HASH_BASE_INVERSE) {
    powers[i] = power;
    inverses[i] = inverse;
  }
}
