// A loaded Hash file: its bytes, in one of three modes, and what has been parsed out of them. It
// does not depend on the matching options, so data sets can share it.
#ifndef UAG_FILE_H
#define UAG_FILE_H

#include "base/bytes.h"
#include "base/platform.h"

enum {
  UAG_FILE_HEADER_SIZE = 182,
  UAG_PROFILE_HEAD_SIZE = 9,
  UAG_PROPERTY_SIZE = 44,
  UAG_VALUE_SIZE = 14,
  UAG_RULES_PADDING = 2048,
  UAG_PART_SEPARATOR = 0x1f,  // Joins the parts of a pseudo header, and their values.
};

// In the order of the file.
typedef enum {
  UAG_STRINGS,
  UAG_COMPONENTS,
  UAG_MAPS,
  UAG_PROPERTIES,
  UAG_VALUES,
  UAG_PROFILES,
  UAG_ROOTS,
  UAG_NODES,
  UAG_PROFILE_OFFSETS,
  UAG_COLLECTION_COUNT,
} uag_collection_id;

typedef struct {
  uint32_t position, length, count;
  uint32_t stride;  // Only for records of a fixed size.
} uag_collection;

// Nodes to walk: those of the file, or a reduced copy of them.
typedef struct {
  const uint8_t *bytes;  // NULL in UAG_MODE_FILE.
  uint32_t length;
  uint32_t max_steps;  // A longer walk has met a cycle.
  struct uag_filters *filters;
} uag_nodes;

typedef struct uag_file {
  uag_mode mode;
  const uint8_t *bytes;  // NULL in UAG_MODE_FILE, which has the next three instead.
  uag_os_file source;
  uag_cache *pages;
  uint32_t *page_checksums;  // NULL unless the file was validated.

  uag_collection collections[UAG_COLLECTION_COUNT];
  uag_schema schema;
  uint32_t *header_table;  // Open addressing over schema.headers, by folded name.
  uint32_t header_table_size;

  struct {
    uint32_t offset, length;  // Among the nodes.
  } blocks[UAG_BLOCK_COUNT];
  uint8_t *rules;  // A copy of that block in every mode, followed by UAG_RULES_PADDING zeros.

  uag_nodes nodes;
  uag_nodes reduced;        // Empty unless graph/reduce.c made it.
  struct uag_share *share;  // NULL unless it came from uag_file_acquire.
} uag_file;

// ---- The steps of loading, in order: header.c, pages.c, schema.c, blocks.c

// `start` holds the file's first bytes: UAG_FILE_HEADER_SIZE, or all if there are fewer.
bool uag_parse_header(uag_file *file, const uint8_t *start, uint64_t size, uag_error *error);
// Reports damage in a collection, and returns false.
#define uag_damaged(error, id, ...) \
  uag_fail_with(error, UAG_CORRUPT, uag_collection_name(id), __VA_ARGS__)
const char *uag_collection_name(uag_collection_id id);

bool uag_pages_open(uag_file *file, uint64_t budget, const uag_options *options, uag_error *error);
// Reads the whole file. `page_checksums` may be NULL.
uag_status uag_checksum(const uag_os_file *source, uint32_t *page_checksums, uint64_t *checksum);
// Gives zeros, and sets the reader's status, if it fails.
void uag_pages_read(uag_reader *reader, uint64_t position, uint32_t size, uint8_t *buffer);

bool uag_parse_schema(uag_file *file, uag_reader *reader, uag_error *error);
void uag_free_schema(uag_file *file);
uint32_t uag_file_header(const uag_file *file, uag_span name);

bool uag_load_blocks(uag_file *file, uag_reader *reader, bool validate, uag_error *error);

// ---- Reading

static inline bool uag_holds(const uag_file *file, uag_collection_id id, uint64_t offset,
                             uint64_t size) {
  return offset + size <= file->collections[id].length;
}

// Bytes that uag_holds has vouched for. They may be copied into `buffer`.
static inline const uint8_t *uag_read(uag_reader *reader, uag_collection_id id, uint64_t offset,
                                      uint32_t size, uint8_t *buffer) {
  const uag_file *file = reader->file;
  uint64_t position = file->collections[id].position + offset;
  if (file->bytes) return file->bytes + position;
  uag_pages_read(reader, position, size, buffer);
  return buffer;
}

// The start of a record of a fixed size, or NULL if there is no such index.
static inline const uint8_t *uag_read_record(uag_reader *reader, uag_collection_id id,
                                             uint32_t index, uint32_t size, uint8_t *buffer) {
  const uag_collection *collection = &reader->file->collections[id];
  if (index >= collection->count) return NULL;
  return uag_read(reader, id, (uint64_t)index * collection->stride, size, buffer);
}

// Whether a whole string, with a NUL, is there.
bool uag_is_string(uag_reader *reader, uint32_t string);

#endif
