// Reads a subject against the shapes that most requests have, in one pass and with no second try.
// The build has proved what the rules make of every text of each shape.
#ifndef UAG_TEMPLATES_H
#define UAG_TEMPLATES_H

#include "rules/fields.h"

typedef struct {
  const uint8_t *root, *nodes, *ranges;
  uint32_t range_count;
} uag_templates;

// Their `root` is NULL if the offset is 0, or if they do not lie inside the program.
uag_templates uag_templates_at(const uag_program *program, uint32_t offset);

typedef struct {
  const uint8_t *actions;  // NULL if the subject fits no template whose conditions hold.
  uint32_t later_stages;   // It stands for its own stage, and for so many after that.
} uag_fit;

// Reads the matcher's subject, and sets those of its marks that the actions read.
uag_fit uag_fit_template(const uag_templates *templates, uag_matcher *matcher,
                         const uag_fields *fields);

#endif
