// Lines of `key=value`, detected in two ways that must agree: in memory with the best kernel, and
// from the file with the scalar one. The first byte chooses the options. FUZZ_DATA may name a
// second data file, such as the bundled one, for some of them.
#include "../support.h"

enum { VARIANTS = 8 };

typedef struct {
  uag_data *data;
  uag_results *results;
} engine;

static engine open_engine(unsigned variant, bool plain) {
  uag_options options = uag_default_options();
  options.record_matched = options.allow_unmatched = variant & 1;
  options.graphs[UAG_PERFORMANCE] = variant & 2;
  options.max_matched_length = variant & 2 ? 100 : 500;
  options.difference = options.drift = variant & 4 ? 3 : 0;
  options.mode = plain ? UAG_MODE_FILE : UAG_MODE_MEMORY;
  options.kernel = plain ? "scalar" : NULL;
  const char *path = getenv("FUZZ_DATA");
  uag_data *data = open_file(path && variant % 3 == 0 ? path : ODD_FILE, &options);
  return (engine){data, uag_results_create(data)};
}

static bool count_bytes(void *total, const uag_entry *entry) {
  for (uint32_t i = 0; i < entry->value.length; i++) CHECK(entry->value.bytes[i] != 0);
  *(size_t *)total += entry->name.length + entry->value.length;
  return true;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
  static engine engines[VARIANTS][2];
  if (size == 0) return 0;
  uag_entry entries[24];
  uag_evidence evidence = uag_evidence_over(entries, UAG_COUNT(entries));
  for (uag_span rest = {(const char *)bytes + 1, (uint32_t)size - 1}; rest.length > 0;) {
    uag_span line = uag_take_piece(&rest, '\n'), key = uag_take_piece(&line, '=');
    uag_evidence_add(&evidence, key, line);
  }
  uint32_t digests[2];
  for (int i = 0; i < 2; i++) {
    engine *e = &engines[bytes[0] % VARIANTS][i];
    if (!e->data) *e = open_engine(bytes[0] % VARIANTS, i);
    size_t total = 0;
    CHECK(uag_evidence_each(&evidence, ~0u, e->data, count_bytes, &total) == UAG_OK);
    CHECK(uag_detect(e->results, &evidence) == UAG_OK);
    digests[i] = digest_answer(e->data, e->results);
  }
  CHECK(digests[0] == digests[1]);
  return 0;
}
