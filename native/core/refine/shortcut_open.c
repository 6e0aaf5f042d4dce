// Decodes a file's shortcut, once.
#include <stdlib.h>

#include "refine/shortcut.h"

static uint16_t next_short(uag_code *code) { return (uint16_t)uag_next_number(code); }

static uint8_t next_below(uag_code *code, uint32_t limit) {
  uint32_t number = uag_next_number(code);
  return (uint8_t)UAG_MIN(number, limit);
}

static const uag_stage *next_stage(const uag_refiner *refiner, uag_code *code) {
  uint32_t index = uag_next_number(code);
  return index < refiner->stage_count ? &refiner->stages[index] : NULL;
}

// A piece may lead only to earlier ones, so the tree has no cycle.
static bool read_pieces(uag_shortcut *shortcut, uag_code *code) {
  uag_piece *pieces = shortcut->pieces;
  for (const char *byte = "0123456789._"; *byte; byte++)
    shortcut->roles[(uint8_t)*byte] = UAG_IN_VERSION;
  shortcut->roles[0] = shortcut->roles[';'] = UAG_MAY_END_FIELD;
  for (uint32_t i = 1; i <= shortcut->piece_count; i++) {
    uag_piece *piece = &pieces[i];
    piece->kind = uag_next_byte(code);
    piece->next = next_short(code);
    piece->other = next_short(code);
    piece->templates = next_short(code);
    if (piece->next >= i || piece->other >= i) return false;
    if (piece->kind == UAG_TEXT) {
      uag_span text = uag_next_text(code);
      if (text.length == 0 || memchr(text.bytes, 0, text.length)) return false;
      memcpy(&piece->head, text.bytes, UAG_MIN(text.length, sizeof piece->head));
      memset(&piece->mask, 0xff, UAG_MIN(text.length, sizeof piece->mask));
      piece->text = text.bytes;
      piece->length = (uint16_t)text.length;
    } else if (piece->kind == UAG_VERSION) {
      piece->least = next_short(code);
      piece->most = next_short(code);
    } else if (piece->kind == UAG_FIELD) {
      for (uint32_t after = piece->next; after != 0; after = pieces[after].other) {
        if (pieces[after].kind != UAG_TEXT) return false;
        shortcut->roles[(uint8_t)pieces[after].head] |= UAG_MAY_END_FIELD;
      }
    } else if (piece->kind != UAG_END) {
      return false;
    }
  }
  return true;
}

// An id takes three numbers. One that names no profile is left in the reserved component.
static void read_profiles(uag_reader *reader, uag_code ids, uag_profile *profiles, uint32_t count) {
  for (uint32_t i = 0; i < count; i++) {
    uint32_t id = 0;
    for (int part = 0; part < 3; part++) id = id << 12 | uag_next_number(&ids);
    if (!uag_read_profile(reader, uag_profile_with_id(reader, id), &profiles[i])) {
      profiles[i].component = UAG_NONE;
    }
  }
}

typedef struct {
  uint32_t profile_count, steps_count;
  uag_profile *profiles;
  uag_code *steps;
} lists;

static bool read_template(const uag_refiner *refiner, uag_code *code, const lists *named,
                          uag_template *template) {
  memcpy(template->profiles, refiner->defaults, sizeof template->profiles);
  for (uint32_t left = uag_next_number(code); left > 0; left--) {
    uint32_t index = uag_next_number(code);
    if (index >= named->profile_count) return false;
    const uag_profile *profile = &named->profiles[index];
    if (profile->component >= refiner->reserved) return false;
    template->profiles[profile->component] = profile->offset;
  }
  uint32_t steps = uag_next_number(code), device_steps = uag_next_number(code);
  if (steps >= named->steps_count || device_steps >= named->steps_count) return false;
  template->steps = named->steps[steps];
  template->device_steps = named->steps[device_steps];
  template->model = next_below(code, UAG_MAX_BLANKS);
  template->first = next_below(code, UAG_MAX_BLANKS - 1);
  template->last = next_below(code, UAG_MAX_BLANKS - 1);
  template->before = next_below(code, UINT8_MAX);
  return true;
}

bool uag_shortcut_open(uag_refiner *refiner, uag_reader *reader, uag_code text, uag_code ids) {
  size_t size = (size_t)(text.end - text.at);
  if (size == 0 || refiner->schema->user_agent == UAG_NONE) return true;
  uag_shortcut *shortcut = calloc(1, sizeof *shortcut + size);
  if (!shortcut) return false;
  uag_code code = {memcpy(shortcut->text, text.at, size), shortcut->text + size};
  shortcut->gate = next_stage(refiner, &code);
  shortcut->models = next_stage(refiner, &code);
  shortcut->devices = next_stage(refiner, &code);
  shortcut->beats_build = uag_code_of(uag_next_text(&code));
  shortcut->piece_count = uag_next_number(&code);
  shortcut->template_count = uag_next_number(&code);
  lists named = {.profile_count = uag_next_number(&ids), .steps_count = uag_next_number(&code)};
  shortcut->pieces = calloc(shortcut->piece_count + 1, sizeof(uag_piece));
  shortcut->templates = calloc(shortcut->template_count + 1, sizeof(uag_template));
  named.profiles = calloc(named.profile_count + 1, sizeof(uag_profile));
  named.steps = calloc(named.steps_count + 1, sizeof(uag_code));
  bool had_memory = shortcut->pieces && shortcut->templates && named.profiles && named.steps;

  bool whole = had_memory && shortcut->gate && shortcut->models && shortcut->devices &&
               read_pieces(shortcut, &code);
  if (whole) read_profiles(reader, ids, named.profiles, named.profile_count);
  for (uint32_t i = 0; whole && i < named.steps_count; i++) {
    named.steps[i] = uag_code_of(uag_next_text(&code));
  }
  for (uint32_t i = 0; whole && i < shortcut->template_count; i++) {
    whole = read_template(refiner, &code, &named, &shortcut->templates[i]);
  }
  free(named.profiles);
  free(named.steps);
  if (whole) {
    refiner->shortcut = shortcut;
  } else {
    uag_shortcut_close(shortcut);
  }
  return had_memory;
}

void uag_shortcut_close(uag_shortcut *shortcut) {
  if (!shortcut) return;
  free(shortcut->pieces);
  free(shortcut->templates);
  free(shortcut);
}
