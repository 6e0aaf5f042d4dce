#include "support.h"

#include <pthread.h>

#include "detect/results.h"

uint32_t next_random(uint32_t *state) {
  uint32_t z = *state += 0x9e3779b9u;
  z = (z ^ z >> 16) * 0x85ebca6bu;
  z = (z ^ z >> 13) * 0xc2b2ae35u;
  return z ^ z >> 16;
}

void random_text(uint32_t *state, char *text, uint32_t length) {
  for (uint32_t i = 0; i < length; i++) {
    uint32_t random = next_random(state);
    text[i] = (char)(random % 16 ? 32 + (random >> 8) % 95 : 1 + (random >> 8) % 255);
  }
}

uag_copy read_file(const char *path) {
  static char bytes[1 << 20];
  FILE *file = fopen(path, "rb");
  CHECK(file);
  size_t size = fread(bytes, 1, sizeof bytes, file);
  CHECK(feof(file));
  fclose(file);
  return uag_copy_bytes(bytes, size);
}

uag_data *open_file(const char *path, const uag_options *options) {
  uag_error error;
  uag_options defaults = uag_default_options();
  uag_data *data = uag_open(path, options ? options : &defaults, &error);
  CHECK(data);
  return data;
}

typedef struct {
  pthread_t thread;
  void (*work)(void *state, uint32_t number);
  void *state;
  uint32_t number;
} job;

static void *run_job(void *argument) {
  job *mine = argument;
  mine->work(mine->state, mine->number);
  return NULL;
}

void run_threads(uint32_t count, void (*work)(void *state, uint32_t number), void *state) {
  job jobs[16];
  CHECK(count <= UAG_COUNT(jobs));
  for (uint32_t i = 0; i < count; i++) {
    jobs[i] = (job){.work = work, .state = state, .number = i};
    CHECK(pthread_create(&jobs[i].thread, NULL, run_job, &jobs[i]) == 0);
  }
  for (uint32_t i = 0; i < count; i++) pthread_join(jobs[i].thread, NULL);
}

static uint32_t mix(uint32_t digest, uint32_t number) {
  return (digest ^ number) * 0x01000193u + 1;
}

static uint32_t mix_text(uint32_t digest, uag_span text) {
  for (uint32_t i = 0; i < text.length; i++) digest = mix(digest, (uint8_t)text.bytes[i]);
  return mix(digest, text.length);
}

static uint32_t mix_profile(uint32_t digest, uag_reader *reader, uint32_t offset) {
  uag_profile profile;
  char buffer[64];
  if (!uag_read_profile(reader, offset, &profile)) return digest;
  for (uint32_t i = 0; i < UAG_MIN(profile.value_count, 32); i++) {
    uint32_t value = uag_profile_value(reader, &profile, i);
    digest = mix_text(digest, uag_read_value(reader, value, buffer, sizeof buffer));
  }
  return mix(digest, profile.id);
}

uint32_t digest_answer(const uag_data *data, const uag_results *results) {
  const uag_answer *answer = uag_results_answer(results);
  const uint32_t fields[] = {answer->result_count,  answer->method,     answer->iterations,
                             answer->matched_nodes, answer->difference, answer->drift};
  uint32_t digest = 0;
  for (size_t i = 0; i < UAG_COUNT(fields); i++) digest = mix(digest, fields[i]);
  for (uint32_t i = 0; i < answer->result_count; i++) digest = mix_text(digest, answer->matched[i]);
  CHECK(answer->patch_count <= uag_max_patches(data));
  for (const uag_patch *p = answer->patches; p < answer->patches + answer->patch_count; p++) {
    CHECK(uag_is_selected(data, p->property));
    digest = mix_text(mix(digest, p->property), p->text);
  }
  for (int i = 0; answer->stored && i < UAG_MAX_FIELDS; i++)
    digest = mix(digest, answer->stored[i]);
  uag_reader reader = uag_reader_begin(data);
  for (uint32_t c = 0; c < uag_schema_of(data)->component_count; c++) {
    digest = mix_profile(mix(digest, answer->profiles[c]), &reader, answer->profiles[c]);
  }
  CHECK(uag_reader_end(&reader) == UAG_OK);
  return digest;
}

uint32_t digest_detection(const uag_data *data, uag_results *results, uag_span user_agent) {
  uag_header_value header = {.header = uag_schema_of(data)->user_agent, .value = user_agent};
  CHECK(uag_detect_headers(results, &header, 1) == UAG_OK);
  return digest_answer(data, results);
}
