// The first 182 bytes: what kind of file this is, and where its collections lie.
#include <inttypes.h>

#include "base/status.h"
#include "file/file.h"

static const struct {
  const char *name;
  uint32_t record_size;  // 0 if it varies.
} collections[UAG_COLLECTION_COUNT] = {
    {"strings", 0},
    {"components", 0},
    {"maps", 4},
    {"properties", UAG_PROPERTY_SIZE},
    {"values", UAG_VALUE_SIZE},
    {"profiles", 0},
    {"root nodes", 8},
    {"nodes", 0},
    {"profile offsets", 8},
};

const char *uag_collection_name(uag_collection_id id) { return collections[id].name; }

// Names what people most often have in place of a data file.
static bool check_kind(uag_span start, uag_error *error) {
  static const char version[] = {4, 0, 0, 0, 1, 0, 0, 0};
  if (start.length == 0) return uag_fail(error, UAG_EMPTY);
  if (memcmp(start.bytes, version, UAG_MIN(start.length, sizeof version)) == 0) return true;
  if (uag_starts_with(start, UAG_LITERAL("\x1f\x8b"))) {
    return uag_fail_with(error, UAG_COMPRESSED, NULL, "it is gzipped, so unpack it with gunzip");
  }
  if (uag_starts_with(start, UAG_LITERAL("PK\3\4"))) {
    return uag_fail_with(error, UAG_COMPRESSED, NULL, "it is a zip archive, so unpack it");
  }
  if (uag_starts_with(start, UAG_LITERAL("\xef\xbb\xbf"))) start = uag_from(start, 3);
  if (uag_starts_with(start, UAG_LITERAL("version https://git-lfs"))) {
    return uag_fail_with(error, UAG_LFS_POINTER, NULL, "fetch the data with \"git lfs pull\"");
  }
  if (start.length >= sizeof version) {
    uint32_t major = uag_u32((const uint8_t *)start.bytes);
    uint32_t minor = uag_u32((const uint8_t *)start.bytes + 4);
    if (major > 0 && major < 256 && minor < 256) {
      return uag_fail_with(error, UAG_WRONG_VERSION, "header",
                           "expected 4.1, but found %" PRIu32 ".%" PRIu32, major, minor);
    }
  }
  return uag_fail_with(error, UAG_WRONG_FORMAT, "header", "it does not start with version 4.1");
}

static uag_date date_at(const uint8_t *at) { return (uag_date){uag_i16(at), at[2], at[3]}; }

static bool parse_collections(uag_file *file, const uint8_t *at, uint64_t size, uag_error *error) {
  uint64_t end = UAG_FILE_HEADER_SIZE;
  for (uag_collection_id id = 0; id < UAG_COLLECTION_COUNT; id++, at += 12) {
    uag_collection *collection = &file->collections[id];
    *collection = (uag_collection){uag_u32(at), uag_u32(at + 4), uag_u32(at + 8), 0};
    if (collection->position != end) {
      return uag_fail_with(error, UAG_CORRUPT, "header",
                           "expected the %s at byte %" PRIu64
                           ", but they are said to be at %" PRIu32,
                           collections[id].name, end, collection->position);
    }
    end += collection->length;
    if (collections[id].record_size == 0 || collection->count == 0) continue;
    collection->stride = collection->length / collection->count;
    if (collection->stride < collections[id].record_size) {
      return uag_damaged(error, id, "%" PRIu32 " records do not fit in %" PRIu32 " bytes",
                         collection->count, collection->length);
    }
  }
  if (end == size) return true;
  return uag_fail_with(error, end > size ? UAG_TRUNCATED : UAG_CORRUPT, "header",
                       "expected %" PRIu64 " bytes, but found %" PRIu64, end, size);
}

bool uag_parse_header(uag_file *file, const uint8_t *start, uint64_t size, uag_error *error) {
  uag_span available = {(const char *)start, (uint32_t)UAG_MIN(size, UAG_FILE_HEADER_SIZE)};
  if (!check_kind(available, error)) return false;
  if (size < UAG_FILE_HEADER_SIZE) {
    return uag_fail_with(error, UAG_TRUNCATED, "header",
                         "expected at least %d bytes, but found %" PRIu64, UAG_FILE_HEADER_SIZE,
                         size);
  }
  if (!parse_collections(file, start + 74, size, error)) return false;
  uag_schema *schema = &file->schema;
  for (int i = 0; i < 4; i++) schema->version[i] = uag_i32(start + 4 * i);
  schema->copyright = uag_u32(start + 48);
  schema->product = uag_u32(start + 58);
  schema->published = date_at(start + 66);
  schema->next_update = date_at(start + 70);
  schema->value_count = file->collections[UAG_VALUES].count;
  schema->profile_count = file->collections[UAG_PROFILE_OFFSETS].count;
  return true;
}
