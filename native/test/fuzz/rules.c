// A text, a NUL, and damage to real compiled rules: an offset of three bytes and bits to flip, as
// often as the input has room for. The text stands in every header. Undamaged rules must answer the
// same with templates and the best kernel as with neither. FUZZ_DATA may name the file.
#include "../support.h"
#include "detect/data.h"

enum { MOST_HEADERS = 64, CHANGE_SIZE = 4 };

static void read_match(void *state, const uag_rule_match *match) {
  (void)state;
  CHECK(match->start <= match->subject.length && match->end <= match->subject.length);
}

// `others` is what the headers other than the user agent hold.
static void compare(const uag_file *file, uag_run *runs[2], uag_span text, uag_span others,
                    bool must_agree) {
  uag_span values[MOST_HEADERS];
  uag_headers headers = {values, UINT32_MAX, UINT32_MAX};
  for (uint32_t i = 0; i < MOST_HEADERS; i++) {
    values[i] = i == file->schema.user_agent ? text : others;
  }
  uag_run_rules(runs[0], &headers, NULL);
  uag_run_rules(runs[1], &headers, &(uag_watcher){NULL, read_match});
  for (uint32_t field = 0; field < UAG_MAX_FIELDS; field++) {
    uag_span one = uag_field_text(&runs[0]->fields, field);
    uag_span other = uag_field_text(&runs[1]->fields, field);
    CHECK(!must_agree ||
          (one.bytes && other.bytes ? uag_equal(one, other) : one.bytes == other.bytes));
  }
}

static void serve(const uag_file *file, uag_span text, bool is_whole) {
  uag_error error;
  uag_rules *rules = uag_rules_open(file, &error);
  CHECK(rules || (!is_whole && error.status == UAG_CORRUPT));
  if (!rules) return;
  uag_run *runs[2] = {uag_run_create(rules, uag_kernel_named(NULL)),
                      uag_run_create(rules, &uag_kernel_scalar)};
  compare(file, runs, text, UAG_LITERAL(""), is_whole);
  compare(file, runs, text, text, is_whole);
  uag_run_free(runs[0]);
  uag_run_free(runs[1]);
  free(rules);
}

// Doing it twice undoes it.
static void flip(const uag_file *file, uag_span changes) {
  const uint8_t *at = (const uint8_t *)changes.bytes;
  for (uint32_t left = changes.length / CHANGE_SIZE; left > 0; left--, at += CHANGE_SIZE) {
    file->rules[uag_u24(at) % file->blocks[UAG_BLOCK_RULES].length] ^= at[3];
  }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
  static uag_data *data;
  if (!data) data = open_file(getenv("FUZZ_DATA") ? getenv("FUZZ_DATA") : STAGES_FILE, NULL);
  CHECK(data->rules && data->file->schema.header_count <= MOST_HEADERS);
  uag_span changes = {(const char *)bytes, (uint32_t)size}, text = uag_take_piece(&changes, '\0');
  text.length = UAG_MIN(text.length, UAG_MAX_HEADER_LENGTH);
  flip(data->file, changes);
  serve(data->file, text, changes.length < CHANGE_SIZE);
  flip(data->file, changes);
  return 0;
}
