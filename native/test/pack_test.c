// The quick way from headers to a packed answer, against the plain one.
#include "detect/data.h"
#include "support.h"

enum { MOST_HEADERS = 24, LONGEST = 600, MOST_WORDS = 1024, CASES = 20000 };

static const char *const VALUES[] = {
    ("Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 (KHTML, like Gecko) "
     "Chrome/131.0.0.0 Safari/537.36"),
    "Mozilla/5.0 (Linux; Android 14; Pixel 9 Build/AP3A.240905.015) AppleWebKit/537.36",
    "Zq/1.0%20(Android%2014;%20Zq%20%C3%A9)",
    "\"Chromium\";v=\"131.0.6778.81\", \"Brave\";v=\"131.0.6778.81\"",
    "\"Android\"",
    "\"15.0.0\"",
    "?1",
    "",
};

typedef struct {
  int32_t words[MOST_WORDS];
  char texts[UAG_HEADER_TEXTS_ROOM];
  uint32_t word_count, text_size;
} packed;

// It lies in an allocation of its own, so that a sanitizer sees a read past its margins.
static uag_header_value some_header(uint32_t *random, uint32_t header) {
  uag_span text = uag_span_of(VALUES[next_random(random) % UAG_COUNT(VALUES)]);
  uint32_t added = next_random(random) % 8 ? 0 : next_random(random) % LONGEST;
  char *bytes = (char *)calloc(text.length + added + 2 * UAG_MARGIN, 1) + UAG_MARGIN;
  memcpy(bytes, text.bytes, text.length);
  memset(bytes + text.length, '1', added);
  return (uag_header_value){header, next_random(random) % 2, {bytes, text.length + added}};
}

TEST(packed_detection_gives_the_words_of_the_plain_route) {
  uag_data *data = open_file(STAGES_FILE, NULL);
  uag_results *results = uag_results_create(data);
  uint32_t random = 1, known = uag_schema_of(data)->header_count;
  CHECK(uag_most_answer_words(data) <= MOST_WORDS && known < MOST_HEADERS);
  for (int i = 0; i < CASES; i++) {
    // Every header at times, which blanks the script that asks for hints.
    uag_header_value headers[MOST_HEADERS];
    uint32_t count = i % 10 ? next_random(&random) % 6 : known + 1;
    for (uint32_t h = 0; h < count; h++) {
      headers[h] = some_header(&random, i % 10 ? next_random(&random) % (known + 1) : h % known);
    }
    packed quick = {0}, plain = {0};
    uag_packed outcome =
        uag_detect_packed(results, headers, count, quick.words, quick.texts, &quick.text_size);
    quick.word_count = outcome.word_count;
    CHECK(outcome.status == UAG_OK && uag_detect_headers(results, headers, count) == UAG_OK);
    plain.word_count = uag_pack_answer(results, plain.words, plain.texts, &plain.text_size);
    CHECK(memcmp(&quick, &plain, sizeof quick) == 0);
    for (uint32_t h = 0; h < count; h++) free((char *)headers[h].value.bytes - UAG_MARGIN);
  }
  uag_results_free(results);
  uag_close(data);
}
