// Runs the steps of a profile: conditions, and changes to single properties.
#include "refine/run.h"

// UAG_NONE unless steps may use it.
static uint32_t next_field(const uag_run *run, uag_code *code) {
  const uag_schema *schema = run->refiner->schema;
  uint32_t field = uag_next_number(code);
  bool exists = field < UAG_MIN(schema->property_count, UAG_MAX_FIELDS);
  return exists && !schema->properties[field].reserved ? field : UAG_NONE;
}

// A property's value so far; empty if it has none. It may lie in `buffer`.
static uag_span value_of(uag_run *run, uint32_t field, char buffer[UAG_MAX_PATCH_TEXT]) {
  if (field == UAG_NONE) return (uag_span){0};
  if (run->changed >> field & 1) return run->fields[field];
  const uag_property *property = &run->refiner->schema->properties[field];
  uag_profile profile;
  if (!uag_read_profile(run->reader, run->profiles[property->component], &profile)) {
    return (uag_span){0};
  }
  for (uint32_t i = 0; i < UAG_MIN(profile.value_count, UAG_MAX_FIELDS); i++) {
    uint32_t value = uag_profile_value(run->reader, &profile, i);
    if (value - property->first_value < property->value_count) {
      return uag_read_value(run->reader, value, buffer, UAG_MAX_PATCH_TEXT);
    }
  }
  return (uag_span){0};
}

static bool is_one_of(uag_run *run, uag_code *code) {
  char buffer[UAG_MAX_PATCH_TEXT];
  uag_span value = value_of(run, next_field(run, code), buffer);
  bool found = false;
  for (uint32_t left = uag_next_number(code); left > 0 && code->at != code->end; left--) {
    uag_span text = uag_next_text(code);
    found |= text.length == value.length && (text.length == 0 || uag_equal(text, value));
  }
  return found;
}

static uag_span next_blank(const uag_run *run, uag_code *code) {
  return run->blanks[uag_next_number(code) % UAG_MAX_BLANKS];
}

uag_span uag_join_parts(uag_run *run, uag_code *code, char *buffer, uint32_t capacity,
                        bool *complete) {
  uint32_t length = 0;
  *complete = true;
  for (uint32_t left = uag_next_number(code); left > 0 && code->at != code->end; left--) {
    char value[UAG_MAX_PATCH_TEXT], kind = uag_next_byte(code);
    uag_span part;
    if (kind == 'T') {
      part = uag_next_text(code);
    } else if (kind == 'B') {
      part = next_blank(run, code);
    } else if (kind == 'P') {
      part = value_of(run, next_field(run, code), value);
    } else {
      part = uag_read_part(&run->subject, kind, code);
      *complete &= part.length > 0;
    }
    part.length = UAG_MIN(part.length, capacity - length);
    if (part.length > 0) memmove(buffer + length, part.bytes, part.length);
    length += part.length;
  }
  return (uag_span){buffer, length};
}

static void change(uag_run *run, uint32_t field, uag_span text) {
  if (field == UAG_NONE) return;
  if (text.bytes) text.bytes = memcpy(run->field_bytes[field], text.bytes, text.length);
  run->fields[field] = text;
  run->changed |= 1u << field;
}

static void set(uag_run *run, uag_code *code) {
  // One byte more than is kept shows whether the cut falls inside a character.
  char buffer[UAG_MAX_PATCH_TEXT + 1], vendor[UAG_MAX_PATCH_TEXT];
  uint32_t field = next_field(run, code);
  char clean_up = uag_next_byte(code);
  uint32_t vendor_field = clean_up == 'm' ? next_field(run, code) : UAG_NONE;
  bool complete;
  uag_span text = uag_join_parts(run, code, buffer, sizeof buffer, &complete);
  text = uag_tidy(clean_up, buffer, text.length);
  if (clean_up == 'm') text = uag_without_vendor(text, value_of(run, vendor_field, vendor));
  if (text.length > 0) change(run, field, text);
}

// Searches the user agent from one blank to another, and a few bytes more on each side.
static uint32_t search_blanks(uag_run *run, uag_code *code, bool wanted) {
  uint32_t stage = uag_next_number(code);
  uag_span first = next_blank(run, code), last = next_blank(run, code), whole = run->user_agent;
  uint32_t before = uag_next_number(code), after = uag_next_number(code);
  if (!wanted || stage >= run->refiner->stage_count || !first.bytes || !last.bytes) return UAG_NONE;
  uint32_t start = (uint32_t)(first.bytes - whole.bytes);
  uint32_t end = UAG_MIN((uint32_t)(last.bytes - whole.bytes) + last.length + after, whole.length);
  start -= UAG_MIN(before, start);
  if (start >= end || run->searches_left == 0) return UAG_NONE;
  run->searches_left--;
  uag_span text = {whole.bytes + start, end - start};
  return uag_search_stage(run, &run->refiner->stages[stage], text);
}

// The leaf of the first search in a list that ends at a profile with any values.
static uint32_t first_found(uag_run *run, uag_code *code) {
  uint32_t found = UAG_NONE;
  for (uint32_t left = uag_next_number(code); left > 0 && code->at != code->end; left--) {
    uint32_t leaf = search_blanks(run, code, found == UAG_NONE);
    uag_profile profile;
    if (uag_read_profile(run->reader, leaf, &profile) && profile.value_count > 0) found = leaf;
  }
  return found;
}

// Makes a profile that of its component, and undoes the changes to that component.
static void take_profile(uag_run *run, uint32_t component, uint32_t offset) {
  if (component >= run->refiner->reserved) return;
  run->profiles[component] = offset;
  run->changed &= ~run->refiner->fields_of[component];
  run->shortcut_taken = false;
}

static bool run_step(uag_run *run, char step, uag_code *code) {
  switch (step) {
    case '?':
      return is_one_of(run, code);
    case '!':
      return !is_one_of(run, code);
    case '-':
      change(run, next_field(run, code), (uag_span){0});
      run->shortcut_taken = false;
      return true;
    case '+':
      set(run, code);
      return true;
    case '~':
      return uag_fits_shape(run->user_agent, code, run->blanks);
    case 'N':
      return search_blanks(run, code, true) == UAG_NONE;
    case 'S':
      uag_apply_profile(run, first_found(run, code));
      return true;
    case '@': {
      uint32_t component = uag_next_number(code), index = uag_next_number(code);
      if (index < run->refiner->profile_count)
        take_profile(run, component, run->refiner->profiles[index]);
      return true;
    }
    case '.':
      run->shortcut_taken = true;
      return true;
    default:
      return false;
  }
}

bool uag_run_steps(uag_run *run, uag_code code) {
  while (code.at != code.end) {
    if (!run_step(run, uag_next_byte(&code), &code)) return false;
  }
  return true;
}

void uag_apply_profile(uag_run *run, uint32_t offset) {
  uag_profile profile;
  if (offset == UAG_NONE || !uag_read_profile(run->reader, offset, &profile)) return;
  take_profile(run, profile.component, offset);
  // Reserved properties come last, and a profile has one value of them at most.
  const uag_property *steps = run->refiner->steps[profile.component];
  uint32_t value = uag_profile_value(run->reader, &profile, profile.value_count - 1);
  if (!steps || value - steps->first_value >= steps->value_count) return;
  char buffer[UAG_MAX_STEPS];
  uag_run_steps(run, uag_code_of(uag_read_value(run->reader, value, buffer, sizeof buffer)));
}
