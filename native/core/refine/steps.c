// Runs the steps of a profile: conditions, and changes to single properties.
#include "file/records.h"
#include "refine/run.h"

// UAG_NONE unless steps may use it.
UAG_INLINE uint32_t next_field(const uag_run *run, uag_code *code) {
  uint32_t field = uag_next_number(code);
  return field < UAG_MAX_FIELDS && run->refiner->fields >> field & 1 ? field : UAG_NONE;
}

static uint32_t stored_value(uag_run *run, uint32_t field) {
  uint32_t component = run->refiner->schema->properties[field].component;
  return uag_stored_value(run->results, run->profiles[component], field);
}

// A property's value so far; empty if it has none. It may lie in `buffer`.
static uag_span value_of(uag_run *run, uint32_t field, char buffer[UAG_MAX_PATCH_TEXT]) {
  if (field == UAG_NONE) return (uag_span){0};
  if (run->changed >> field & 1) return run->fields[field];
  return uag_read_short_value(run->reader, stored_value(run, field), buffer, UAG_MAX_PATCH_TEXT);
}

static bool has_value(uag_run *run, uint32_t field) {
  if (field == UAG_NONE) return false;
  return run->changed >> field & 1 ? run->fields[field].bytes != NULL
                                   : stored_value(run, field) != UAG_NONE;
}

// Most conditions ask only whether there is a value, and so need not fetch its text.
UAG_INLINE bool is_one_of(uag_run *run, uag_code *code) {
  char buffer[UAG_MAX_PATCH_TEXT];
  uint32_t field = next_field(run, code);
  uag_span value = {0};
  bool found = false, is_set = has_value(run, field);
  for (uint32_t left = uag_next_number(code); left > 0 && code->at != code->end; left--) {
    uag_span text = uag_next_text(code);
    if (is_set && text.length > 0 && !value.bytes) value = value_of(run, field, buffer);
    found |= text.length == 0 ? !is_set : uag_equal(text, value);
  }
  return found;
}

UAG_INLINE uag_span join_parts(uag_run *run, uag_code *code, char *buffer, uint32_t capacity,
                               bool *complete) {
  uint32_t length = 0;
  *complete = true;
  for (uint32_t left = uag_next_number(code); left > 0 && code->at != code->end; left--) {
    char value[UAG_MAX_PATCH_TEXT], kind = uag_next_byte(code);
    uag_span part;
    if (kind == 'B') {
      part = run->blanks[uag_next_number(code) % UAG_MAX_BLANKS];
    } else if (kind == 'T') {
      part = uag_next_text(code);
    } else if (kind == 'P') {
      part = value_of(run, next_field(run, code), value);
    } else {
      uag_code read = *code;  // A copy, so that the cursor itself can stay in registers.
      part = uag_read_part(&run->subject, kind, &read);
      *code = read;
      *complete &= part.length > 0;
    }
    part.length = UAG_MIN(part.length, capacity - length);
    if (part.length > 0) memmove(buffer + length, part.bytes, part.length);
    length += part.length;
  }
  return (uag_span){buffer, length};
}

uag_span uag_join_parts(uag_run *run, uag_code *code, char *buffer, uint32_t capacity,
                        bool *complete) {
  return join_parts(run, code, buffer, capacity, complete);
}

static void change(uag_run *run, uint32_t field, uag_span text) {
  if (field == UAG_NONE) return;
  run->fields[field] = text;
  run->changed |= 1u << field;
}

UAG_INLINE void set(uag_run *run, uag_code *code) {
  char unused[sizeof ***run->room], vendor[UAG_MAX_PATCH_TEXT];
  uint32_t field = next_field(run, code);
  char clean_up = uag_next_byte(code);
  uint32_t vendor_field = clean_up == 'm' ? next_field(run, code) : UAG_NONE;
  char *room = field == UAG_NONE ? unused : (*run->room)[field][run->second_rooms >> field & 1];
  bool complete;
  uag_span text = join_parts(run, code, room, UAG_MAX_PATCH_TEXT + 1, &complete);
  text = uag_tidy(clean_up, room, text.length);
  if (clean_up == 'm') text = uag_without_vendor(text, value_of(run, vendor_field, vendor));
  if (text.length == 0 || field == UAG_NONE) return;
  change(run, field, text);
  run->second_rooms ^= 1u << field;
}

bool uag_run_steps(uag_run *run, uag_code code) {
  while (code.at != code.end) {
    char step = uag_next_byte(&code);
    if (step == '+') {
      set(run, &code);
    } else if (step == '-') {
      change(run, next_field(run, &code), (uag_span){0});
      run->shortcut_taken = false;
    } else if ((step != '?' && step != '!') || is_one_of(run, &code) != (step == '?')) {
      return false;
    }
  }
  return true;
}

// The value that holds a profile's steps, or UAG_NONE. Reserved properties come last.
UAG_INLINE uint32_t steps_of(const uag_refiner *refiner, const uag_short_profile *profile) {
  const uag_property *steps = refiner->steps[profile->component];
  if (!steps || profile->count == 0) return UAG_NONE;
  uint32_t value = uag_u32(profile->values + 4 * (profile->count - 1));
  return value - steps->first_value < steps->value_count ? value : UAG_NONE;
}

void uag_expect_steps(uag_run *run, uint32_t offset) {
  uag_short_profile profile;
  if (run->reader->file->bytes && uag_read_short_profile(run->reader, offset, &profile)) {
    uag_expect_value(run->reader, steps_of(run->refiner, &profile));
  }
}

void uag_apply_profile(uag_run *run, uint32_t offset) {
  const uag_refiner *refiner = run->refiner;
  uag_short_profile profile;
  if (!uag_read_short_profile(run->reader, offset, &profile)) return;
  if (profile.component < refiner->reserved) {
    run->profiles[profile.component] = offset;
    run->changed &= ~refiner->fields_of[profile.component];
    run->shortcut_taken = false;
  }
  uint32_t steps = steps_of(refiner, &profile);
  if (steps == UAG_NONE) return;
  char buffer[UAG_MAX_STEPS];
  uag_run_steps(run, uag_code_of(uag_read_short_value(run->reader, steps, buffer, sizeof buffer)));
}
