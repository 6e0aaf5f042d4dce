// The working state of the refiner, which the files of this folder share.
#ifndef UAG_RUN_H
#define UAG_RUN_H

#include "refine/code.h"
#include "refine/refine.h"

enum {
  UAG_MAX_BLANKS = 8,
  UAG_MAX_TOGETHER = 4,
  UAG_MAX_STEPS = 4096,                    // The bytes of one profile's steps.
  UAG_MAX_SUBJECT = UAG_MAX_OWN_TEXT - 1,  // A line feed follows it.
};

// One search, with one key of the reserved component.
typedef struct {
  uag_search_plan search;
  bool covered;   // The shortcut gives all that this stage would.
  bool in_order;  // False if only the shortcut runs it, or if no selected property depends on it.
  uag_code guard, input;
  uint32_t together;  // How many from here on search one text, whatever the others find.
} uag_stage;

struct uag_refiner {
  const uag_schema *schema;
  uint32_t reserved;                         // That component's index, which is the last.
  uint32_t fields;                           // A bit for each property that steps may use,
  const uint32_t *fields_of;                 // and the same by component.
  uint32_t defaults[UAG_MAX_PARTS];          // By component: its default profile,
  const uag_property *steps[UAG_MAX_PARTS];  // and the property that holds its steps.
  uint32_t stage_count;
  uag_stage *stages;
  char *plans;
  struct uag_shortcut *shortcut;  // May be NULL.
  bool covers_user_agent;         // Every stage on that header is covered.
};

// The text that is being searched and read. Its other forms are made when they are first needed.
typedef struct {
  uag_span original;
  bool ignores_case, is_edged;
  uag_text hashed;
  // What nodes and anchors see: `original`, raised if case is ignored, between two line feeds.
  char edged[1 + UAG_MAX_SUBJECT + 1];
} uag_subject;

typedef struct {
  const uag_refiner *refiner;
  uag_results *results;
  uag_reader *reader;
  bool shortcut_taken;  // Until a later stage takes a value away, which a skipped one may restore.

  uint32_t profiles[UAG_MAX_PARTS];
  uint32_t changed;                 // A bit for each property whose profile's value is replaced,
  uag_span fields[UAG_MAX_FIELDS];  // and its text, with NULL `bytes` for no value.
  uag_patch_room *room;
  uint32_t second_rooms;  // A bit for each property whose next text goes in its second room.

  uag_span blanks[UAG_MAX_BLANKS];  // The parts of the user agent that filled a template's blanks.
  uag_subject subject;
} uag_run;

static inline char uag_raise(char c) {
  return (char)(c - ((uint8_t)(c - 'a') < 26 ? 'a' - 'A' : 0));
}

// ---- subject.c

void uag_set_subject(uag_subject *subject, uag_span text, bool ignores_case);
uag_span uag_edged(uag_subject *subject);
// The offset of the leaf that a stage's graph gives for a text, or UAG_NONE.
uint32_t uag_search_stage(uag_run *run, const uag_stage *stage, uag_span text);

// ---- steps.c

// Takes a component's profile whole, or else only runs the steps of a leaf.
void uag_apply_profile(uag_run *run, uint32_t offset);
// Starts to fetch the steps of a profile.
void uag_expect_steps(uag_run *run, uint32_t offset);
// False if a condition ended the steps early.
bool uag_run_steps(uag_run *run, uag_code code);
// Joins a list of parts in `buffer`, as far as they fit. `complete` is false if a read failed.
uag_span uag_join_parts(uag_run *run, uag_code *code, char *buffer, uint32_t capacity,
                        bool *complete);

// ---- read.c

// Decodes a read, whose first byte was `side`, and finds its text in the subject.
uag_span uag_read_part(uag_subject *subject, char side, uag_code *code);
// Changes the text in place, and the rest of its last UAG_TEXT_BLOCK.
uag_span uag_tidy(char kind, char *bytes, uint32_t length);
uag_span uag_without_vendor(uag_span model, uag_span vendor);

#endif
