// Any bytes as a data file: refused or served, with and without validation.
#include "../support.h"
#include "file/file.h"

// Makes the collections fill the file, so that a change of its size gets past the header.
static void repair_header(uag_copy copy) {
  uint32_t position = UAG_FILE_HEADER_SIZE, size = (uint32_t)copy.size;
  for (int id = 0; id < UAG_COLLECTION_COUNT && size >= UAG_FILE_HEADER_SIZE; id++) {
    uint8_t *at = copy.bytes + 74 + 12 * id;
    uint32_t length = size - position;
    if (id + 1 < UAG_COLLECTION_COUNT) length = UAG_MIN(length, uag_u32(at + 4));
    memcpy(at, (uint32_t[]){position, length}, 8);
    position += length;
  }
}

static void read_metadata(const uag_data *data) {
  const uag_schema *schema = uag_schema_of(data);
  uag_reader reader = uag_reader_begin(data);
  char buffer[64];
  uag_profile profile;
  bool has_profile = uag_read_profile(&reader, uag_profile_at(&reader, 0), &profile);
  for (uint32_t p = 0; p < schema->property_count; p++) {
    uag_property_details details = uag_read_property_details(&reader, p);
    uag_read_string(&reader, uag_read_tier(&reader, details.first_tier), buffer, sizeof buffer);
    uag_read_value(&reader, details.default_value, buffer, sizeof buffer);
    uint32_t position;
    if (has_profile) uag_profile_values(&reader, &profile, p, &position);
  }
  CHECK(uag_reader_end(&reader) == UAG_OK);
}

// Returns a digest of the answers.
static uint32_t serve(const uag_data *data, uag_span text) {
  const uag_schema *schema = uag_schema_of(data);
  uag_results *results = uag_results_create(data);
  uint32_t digest = digest_detection(data, results, text);
  digest += digest_detection(data, results, UAG_LITERAL(""));
  uag_header_value headers[16];
  for (uint32_t i = 0; i < UAG_COUNT(headers); i++) {
    headers[i] = (uag_header_value){
        i, false, {text.bytes, i == schema->user_agent ? text.length : text.length / 8}};
  }
  CHECK(uag_detect_headers(results, headers, UAG_COUNT(headers)) == UAG_OK);
  digest += digest_answer(data, results);
  uag_entry entries[1];
  uag_evidence evidence = uag_evidence_over(entries, 1);
  uag_evidence_add(&evidence, UAG_LITERAL("query.51D_ProfileIds"), UAG_LITERAL("1|2|3|10000"));
  CHECK(uag_detect(results, &evidence) == UAG_OK);
  digest += digest_answer(data, results);
  uag_results_free(results);
  read_metadata(data);
  return digest;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
  // The two tags of the header, which nothing reads, choose the options and the user agent.
  uint8_t flags = size > 48 ? bytes[16] : 0;
  char text[96];
  for (size_t i = 0; i < sizeof text; i++)
    text[i] = (char)(size > 48 ? UAG_MAX(bytes[17 + i % 31], 1) : 1);
  uag_options options = uag_default_options();
  options.graphs[UAG_PERFORMANCE] = flags & 1;
  options.record_matched = options.allow_unmatched = flags & 2;
  options.difference = flags & 4 ? (flags & 8 ? INT32_MAX : 2) : 0;
  options.drift = flags & 16 ? (flags & 8 ? INT32_MAX : 2) : 0;
  uint32_t digests[2] = {0};
  for (int validate = 1; validate >= 0; validate--) {
    uag_copy copy = uag_copy_bytes(bytes, size);
    if (flags & 32) repair_header(copy);
    uag_error error;
    options.validate = validate;
    uag_data *data = uag_open_copy(copy, &options, &error);
    CHECK(data || error.status != UAG_OK);
    if (data) digests[validate] = serve(data, (uag_span){text, sizeof text});
    uag_close(data);
  }
  // Whatever is derived from a valid file must leave its answers as they are.
  CHECK(digests[1] == 0 || digests[0] == digests[1]);
  return 0;
}
