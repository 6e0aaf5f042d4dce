// Hashing and scanning text, once for each instruction set.
//
// A window's hash is the sum of its bytes, each times 997 to the power of its distance from the
// window's end, modulo 2^32. 997 is odd, so it has an inverse. With sums[i] the sum of
// byte[j] * 997^-j over j < i, and powers[i] = 997^(i-1), any window [p, e) hashes to
// powers[e] * (sums[e] - sums[p]). So one pass over a text serves every node and component.
#ifndef UAG_KERNEL_H
#define UAG_KERNEL_H

#include "graph/key_table.h"

#define UAG_HASH_BASE 997u
#define UAG_HASH_BASE_INVERSE 0x318e81edu

// A kernel may touch this many elements past the end of sums, powers and inverses.
enum { UAG_KERNEL_SLACK = 64 };

// A slice of a text is the same three pointers, moved along together.
typedef struct {
  const char *bytes;
  const uint32_t *sums, *powers;
  int32_t length;
} uag_text;

static inline uint32_t uag_window_hash(const uag_text *text, int32_t start, uint32_t length) {
  uint32_t end = (uint32_t)start + length;
  return text->powers[end] * (text->sums[end] - text->sums[start]);
}

enum { UAG_SIFTED = 64, UAG_RUN_SLACK = 32, UAG_FEW_ITEMS = 64 };

// A bit for each of the first UAG_SIFTED positions from `first` to `last`.
static inline uint64_t uag_sifted_bits(int32_t first, int32_t last) {
  return UINT64_MAX >> (UAG_SIFTED - 1 - UAG_MIN(last - first, UAG_SIFTED - 1));
}

// The scans look at windows from `first` to `last`. The one at `last` must lie inside the text.
typedef struct {
  const char *name;
  uint32_t few_records;  // So many are compared directly faster than through a filter.
  // Fills sums[0] to sums[length], given inverses[j] = 997^-j.
  void (*sum)(const char *bytes, uint32_t length, const uint32_t *inverses, uint32_t *sums);
  // The leftmost position with the code of any of `count` stored records, or -1.
  int32_t (*scan_codes)(const uag_text *text, int32_t first, int32_t last, uint32_t length,
                        const uint8_t *records, uint32_t count);
  // Those of uag_sifted_bits whose window passes the filter.
  uint64_t (*sift)(const uag_text *text, int32_t first, int32_t last, uint32_t length,
                   const uag_filter *filter);
  // The first place from `at` whose byte is not in a set of 128 bits; `limit` at most. It may read
  // UAG_RUN_SLACK bytes from there.
  int32_t (*end_of_run)(const uint8_t *bytes, int32_t at, int32_t limit, const uint8_t *set);
  // What uag_collect gives for the windows that pass the table's filter.
  uint32_t (*find_keys)(const uag_swept_text *text, const uag_key_table *table,
                        uint32_t *candidates, uint32_t room);
  // Into ascending order; UAG_FEW_ITEMS at most.
  void (*sort_few)(uint32_t *items, uint32_t count);
} uag_kernel;

extern const uag_kernel uag_kernel_scalar;
uint32_t uag_scalar_find_keys(const uag_swept_text *text, const uag_key_table *table,
                              uint32_t *candidates, uint32_t room);

#if defined(__x86_64__) || defined(_M_X64)
#define UAG_KERNEL_AVX2
extern const uag_kernel uag_kernel_avx2;
int32_t uag_avx2_end_of_run(const uint8_t *bytes, int32_t at, int32_t limit, const uint8_t *set);
#ifdef __GNUC__
#define UAG_KERNEL_AVX512
extern const uag_kernel uag_kernel_avx512;
#endif
#elif defined(__aarch64__) && defined(__GNUC__)
#define UAG_KERNEL_NEON
extern const uag_kernel uag_kernel_neon;
#endif

// NULL, or a name that this processor cannot run, gives the best one.
const uag_kernel *uag_kernel_named(const char *name);

// Fills `count` elements of each table.
void uag_fill_powers(uint32_t *powers, uint32_t *inverses, uint32_t count);

#endif
