// Reads a file's stages, once.
#include <stdio.h>
#include <stdlib.h>

#include "base/status.h"
#include "detect/data.h"
#include "refine/shortcut.h"

enum { IGNORES_CASE = 1, COVERED = 2, ONLY_BY_SHORTCUT = 4, LIMITED = 8 };

// Real requests need up to about 300. Only a text made of rules' keys needs more.
enum { MOST_NODES = 1024 };

static const uag_property *reserved_property(const uag_schema *schema, const char *name) {
  uag_span wanted = {name, (uint32_t)strlen(name)};
  for (uint32_t i = 0; i < schema->property_count; i++) {
    if (uag_equal(schema->properties[i].name, wanted)) return &schema->properties[i];
  }
  return NULL;
}

// The text of a property that has one value.
static uag_code only_value(uag_reader *reader, const uag_property *property, char *buffer) {
  if (!property || property->value_count == 0) return (uag_code){0};
  uag_span text = uag_read_value(reader, property->first_value, buffer, UAG_MAX_STRING);
  if (text.bytes && text.bytes != buffer) text.bytes = memcpy(buffer, text.bytes, text.length);
  return uag_code_of(text);
}

// `reads` gets, by stage, a bit for each component that it consults or changes.
static void read_stages(uag_refiner *refiner, uag_code plans, uint32_t *reads) {
  for (uint32_t i = 0; i < refiner->stage_count; i++) {
    uag_code plan = uag_code_of(uag_next_text(&plans));
    uint32_t flags = uag_next_number(&plan);
    uag_stage *stage = &refiner->stages[i];
    stage->search.key = refiner->schema->components[refiner->reserved].keys[i];
    stage->search.key.component = uag_next_number(&plan);
    stage->search.key.component = UAG_MIN(stage->search.key.component, refiner->reserved);
    reads[i] = uag_next_number(&plan);
    stage->search.ignores_case = flags & IGNORES_CASE;
    stage->covered = flags & COVERED;
    stage->search.most_nodes = flags & LIMITED ? MOST_NODES : 0;
    stage->in_order = !(flags & ONLY_BY_SHORTCUT);
    stage->guard = uag_code_of(uag_next_text(&plan));
    stage->input = plan;
  }
}

// A stage runs only if a selected property, or a later stage that runs, depends on it.
static void drop_unneeded_stages(uag_refiner *refiner, const uag_data *data,
                                 const uint32_t *reads) {
  uint32_t needed = 1u << refiner->reserved;
  for (uint32_t c = 0; c < refiner->reserved; c++) needed |= (uint32_t)uag_is_active(data, c) << c;
  for (uint32_t i = refiner->stage_count; i-- > 0;) {
    uag_stage *stage = &refiner->stages[i];
    stage->in_order = stage->in_order && needed >> stage->search.key.component & 1;
    if (stage->in_order) needed |= reads[i];
  }
}

static void find_properties(uag_refiner *refiner, const uag_data *data) {
  refiner->fields_of = data->fields_of;
  for (uint32_t c = 0; c <= refiner->reserved; c++) {
    char name[32];
    snprintf(name, sizeof name, "uagraph1.Steps%u", (unsigned)c);
    refiner->steps[c] = reserved_property(refiner->schema, name);
    refiner->defaults[c] = refiner->schema->components[c].default_profile;
    refiner->fields |= data->fields_of[c];
  }
}

static bool is_unconditional(const uag_stage *stage) {
  return stage->in_order && stage->covered && stage->guard.at == stage->guard.end &&
         stage->input.at == stage->input.end;
}

static void link_stages(uag_refiner *refiner) {
  refiner->covers_user_agent = true;
  for (uint32_t i = refiner->stage_count; i-- > 0;) {
    uag_stage *stage = &refiner->stages[i], *next = stage + 1;
    bool joins = is_unconditional(stage) && is_unconditional(next) &&
                 stage->search.key.header == next->search.key.header &&
                 stage->search.ignores_case == next->search.ignores_case;
    stage->together = joins ? UAG_MIN(next->together + 1, UAG_MAX_TOGETHER) : 1;
    if (stage->search.key.header == refiner->schema->user_agent && stage->in_order) {
      refiner->covers_user_agent &= stage->covered;
    }
  }
}

static uag_status fill(uag_refiner *refiner, const uag_data *data) {
  const uag_schema *schema = refiner->schema;
  refiner->stage_count = schema->components[refiner->reserved].key_count;
  refiner->stages = calloc(refiner->stage_count + 1, sizeof(uag_stage));
  refiner->plans = malloc(UAG_MAX_STRING);
  char *buffer = malloc(UAG_MAX_STRING);
  uint32_t *reads = calloc(refiner->stage_count + 1, sizeof(uint32_t));
  uag_reader reader = uag_reader_begin(data);
  bool had_memory = refiner->stages && refiner->plans && buffer && reads;
  if (had_memory) {
    uag_code code =
        only_value(&reader, reserved_property(schema, "uagraph1.Stages"), refiner->plans);
    uag_code ids = uag_code_of(uag_next_text(&code));
    read_stages(refiner, code, reads);
    drop_unneeded_stages(refiner, data, reads);
    find_properties(refiner, data);
    link_stages(refiner);
    code = only_value(&reader, reserved_property(schema, "uagraph1.Shortcut"), buffer);
    had_memory = uag_shortcut_open(refiner, &reader, code, ids);
  }
  free(buffer);
  free(reads);
  uag_status status = uag_reader_end(&reader);
  return had_memory ? status : UAG_NO_MEMORY;
}

bool uag_refiner_open(const uag_data *data, uag_refiner **opened, uag_error *error) {
  const uag_schema *schema = uag_schema_of(data);
  uint32_t last = schema->component_count - 1;
  *opened = NULL;
  if (last >= UAG_MAX_PARTS || !schema->components[last].reserved) {
    return uag_fail_with(error, UAG_CORRUPT, "components", "the reserved one is out of place");
  }
  uag_refiner *refiner = calloc(1, sizeof *refiner);
  if (!refiner) return uag_fail(error, UAG_NO_MEMORY);
  refiner->schema = schema;
  refiner->reserved = last;
  uag_status status = fill(refiner, data);
  if (status != UAG_OK) {
    uag_refiner_close(refiner);
    return uag_fail(error, status);
  }
  *opened = refiner;
  return true;
}

void uag_refiner_close(uag_refiner *refiner) {
  if (!refiner) return;
  free(refiner->stages);
  uag_shortcut_close(refiner->shortcut);
  free(refiner->plans);
  free(refiner);
}
