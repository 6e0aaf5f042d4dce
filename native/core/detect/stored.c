// The values of a refined answer's profiles, by property. The bundled data has 40,000 profiles, and
// a caller that gets values directly need keep nothing for any of them.
#include "detect/results.h"
#include "file/records.h"

static void load(uag_results *results, uint32_t component, uint32_t offset) {
  uag_short_profile profile;
  if (!uag_read_short_profile(&results->walker.reader, offset, &profile)) profile.count = 0;
  results->stored_profiles[component] = offset;
  uint32_t at = 0;  // Values ascend, as the properties do.
  for (uint32_t left = results->data->fields_of[component]; left != 0; left &= left - 1) {
    int32_t field = uag_lowest_bit(left);
    const uag_property *property = &results->schema->properties[field];
    uint32_t value = at < profile.count ? uag_u32(profile.values + 4 * at) : UAG_NONE;
    bool belongs = value - property->first_value < property->value_count;
    results->stored[field] = belongs ? value : UAG_NONE;
    at += belongs;
  }
}

void uag_forget_stored(uag_results *results) {
  memset(results->stored, 0xff, sizeof results->stored);
  memset(results->stored_profiles, 0xff, sizeof results->stored_profiles);
}

uint32_t uag_stored_value(uag_results *results, uint32_t profile, uint32_t property) {
  uint32_t component = results->schema->properties[property].component;
  if (results->stored_profiles[component] != profile) load(results, component, profile);
  return results->stored[property];
}

void uag_finish_stored(uag_results *results) {
  for (uint32_t c = 0; c + 1 < results->schema->component_count; c++) {
    uint32_t profile = results->answer.profiles[c];
    if (results->stored_profiles[c] != profile) load(results, c, profile);
  }
  results->answer.stored = results->stored;
  // A read that failed gave zeros, which must not outlast this detection.
  if (results->walker.reader.status != UAG_OK) uag_forget_stored(results);
}
