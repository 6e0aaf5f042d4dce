// Reading a profile of compiled rules and its texts, which every detection does several times.
// These check their bounds as records.c does, but trust a string's size over its NUL.
#ifndef UAG_RECORDS_H
#define UAG_RECORDS_H

#include "file/file.h"

// A compiled profile has one value for a property at most.
typedef struct {
  uint32_t component, count;
  const uint8_t *values;  // May lie in `buffer`.
  uint8_t buffer[4 * UAG_MAX_FIELDS];
} uag_short_profile;

UAG_INLINE bool uag_read_short_profile(uag_reader *reader, uint32_t offset,
                                       uag_short_profile *profile) {
  if (!uag_holds(reader->file, UAG_PROFILES, offset, UAG_PROFILE_HEAD_SIZE)) return false;
  const uint8_t *head =
      uag_read(reader, UAG_PROFILES, offset, UAG_PROFILE_HEAD_SIZE, profile->buffer);
  uint64_t values = (uint64_t)offset + UAG_PROFILE_HEAD_SIZE;
  uint32_t count = uag_u32(head + 5);
  profile->component = head[0];
  profile->count = UAG_MIN(count, UAG_MAX_FIELDS);
  if (profile->component >= reader->file->schema.component_count ||
      !uag_holds(reader->file, UAG_PROFILES, values, 4 * (uint64_t)count)) {
    return false;
  }
  profile->values = uag_read(reader, UAG_PROFILES, values, 4 * profile->count, profile->buffer);
  return true;
}

// These two start to fetch what is about to be read.
UAG_INLINE void uag_expect_profile(const uag_reader *reader, uint32_t offset) {
  const uag_file *file = reader->file;
  if (!file->bytes || !uag_holds(file, UAG_PROFILES, offset, 32)) return;
  UAG_PREFETCH(file->bytes + file->collections[UAG_PROFILES].position + offset);
  UAG_PREFETCH(file->bytes + file->collections[UAG_PROFILES].position + offset + 31);
}

UAG_INLINE void uag_expect_value(uag_reader *reader, uint32_t value) {
  const uag_file *file = reader->file;
  const uint8_t *record = file->bytes ? uag_read_record(reader, UAG_VALUES, value, 6, NULL) : NULL;
  uint32_t string = record ? uag_u32(record + 2) : UAG_NONE;
  if (!uag_holds(file, UAG_STRINGS, string, 1)) return;
  UAG_PREFETCH(file->bytes + file->collections[UAG_STRINGS].position + string);
}

// Cut to `capacity`, and empty if there is no such value. It may lie in `buffer`.
UAG_INLINE uag_span uag_read_short_value(uag_reader *reader, uint32_t value, char *buffer,
                                         uint32_t capacity) {
  uint8_t head[6];
  const uint8_t *record = uag_read_record(reader, UAG_VALUES, value, sizeof head, head);
  uint64_t string = record ? uag_u32(record + 2) : UAG_NONE;
  if (!uag_holds(reader->file, UAG_STRINGS, string, 2)) return (uag_span){0};
  int32_t size = uag_i16(uag_read(reader, UAG_STRINGS, string, 2, head));
  if (size <= 0 || !uag_holds(reader->file, UAG_STRINGS, string + 2, (uint32_t)size)) {
    return (uag_span){0};
  }
  uint32_t length = UAG_MIN((uint32_t)size - 1, capacity);
  const uint8_t *bytes = uag_read(reader, UAG_STRINGS, string + 2, length, (uint8_t *)buffer);
  return (uag_span){(const char *)bytes, length};
}

#endif
