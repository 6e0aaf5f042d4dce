// The shortcut answers a user agent that fits a template with no graph but the devices', and with
// none at all if it knows the model. docs/compiled-files.md gives its format.
#ifndef UAG_SHORTCUT_H
#define UAG_SHORTCUT_H

#include "refine/run.h"

enum { UAG_TEXT = 'T', UAG_VERSION = 'v', UAG_FIELD = '*', UAG_END = '$' };

enum { UAG_IN_VERSION = 1, UAG_MAY_END_FIELD = 2 };

// Templates are joined in a tree of pieces, whose equal branches are shared. Piece 0 is none.
typedef struct {
  uint64_t head, mask;  // The first eight bytes of a text, and which of them it has; else 0.
  const char *text;
  uint16_t length;
  uint16_t next, other;  // What follows it, and what to try if that comes to nothing.
  uint16_t templates;    // How many it leads to. Those passed over add up to a template's number.
  uint16_t least, most;  // A version's first number.
  char kind;
} uag_piece;

typedef struct {
  uint32_t profiles[UAG_MAX_PARTS];
  uag_code steps, device_steps;  // Those that need the device come after it.
  // The blank that holds a model, or UAG_MAX_BLANKS. Rules for devices see the blanks from `first`
  // to `last`, with `before` bytes more in front and one behind.
  uint8_t model, first, last, before;
} uag_template;

typedef struct uag_shortcut {
  const uag_stage *gate, *models, *devices;
  uag_code beats_build;  // Conditions under which a listed model counts whatever its build says.
  uint32_t piece_count, template_count;
  uag_piece *pieces;  // The last is the root.
  uag_template *templates;
  uint8_t roles[UINT8_MAX + 1];  // By byte: UAG_IN_VERSION and UAG_MAY_END_FIELD.
  char text[];
} uag_shortcut;

// ---- shortcut_open.c

// `ids` lists the profiles that `text` names. Gives false only without memory: a damaged shortcut
// is left out, and the stages answer instead.
bool uag_shortcut_open(uag_refiner *refiner, uag_reader *reader, uag_code text, uag_code ids);
void uag_shortcut_close(uag_shortcut *shortcut);

// ---- template.c

// Finds the first template that a user agent fits, and fills the blanks. NULL if there is none.
const uag_template *uag_fit_template(uag_run *run, uag_span user_agent);

// ---- shortcut.c

// False, with no value set, if the stages must answer instead.
bool uag_take_shortcut(uag_run *run, uag_span user_agent);

#endif
