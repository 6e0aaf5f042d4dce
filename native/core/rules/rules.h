// Answers from compiled rules. Keys nominate the rules that may match, and patterns decide.
#ifndef UAG_RULES_H
#define UAG_RULES_H

#include "file/file.h"
#include "rules/fields.h"
#include "rules/keys.h"
#include "rules/templates.h"

enum { UAG_SECTION_SIZE = 8, UAG_MOST_STAGES = 1024 };
#define UAG_PART_BITS (UINT64_MAX << UAG_MAX_FIELDS)

// Headers may share one.
static inline uint32_t uag_header_bit(uint32_t header) { return 1u << header % UAG_MAX_FIELDS; }

typedef struct {
  uag_span *values;  // By header of the file. Those that are absent have NULL bytes.
  uint32_t present;  // Has the bit of each of the others,
  uint32_t copied;   // and this of each that may lack margins.
} uag_headers;

// Sections that search one subject, each of which takes the first of its rules that matches.
typedef struct {
  uint32_t header, field;  // The subject is one of these; the other is UAG_NONE.
  bool decodes;            // It is a user agent that may have been encoded on its way.
  uag_templates templates;
  uag_rule_list list;
  const uint8_t *sections, *sections_end;
} uag_stage;

typedef struct uag_rules {
  uag_program program;
  const uint8_t *first_actions;
  uint32_t choice_count, frame_count, candidate_room;
  uint32_t stage_count;
  // Of each stage: its field, or the bit of its header. Most stages are passed over by this alone.
  uint8_t subjects[UAG_MOST_STAGES];
  uag_stage stages[];
} uag_rules;

// They last as long as the file, and are freed with `free`.
uag_rules *uag_rules_open(const uag_file *file, uag_error *error);

// A rule that has been applied.
typedef struct {
  uint32_t record;  // Its offset, by which the origins list it.
  uint32_t header;  // The one that the subject is, or is a part of.
  uint32_t part;    // The field that the subject is, or UAG_NONE.
  bool is_fixed;    // The subject is a string of the rules, and not from the request.
  uag_span subject;
  uint32_t start, end;  // Of the match, in bytes.
  uint64_t changed;     // A bit for each field that it set or took away.
} uag_rule_match;

typedef struct {
  void *state;
  void (*applied)(void *state, const uag_rule_match *match);
} uag_watcher;

// The working memory of one thread. Nothing is allocated after it.
typedef struct uag_run {
  const uag_rules *rules;
  uag_program program;  // A copy, which saves a step on every use.
  const uag_watcher *watcher;
  const uag_headers *given_headers;
  const uag_stage *stage;                 // The one whose sections are running.
  uint32_t tried, matched;                // Patterns.
  uint32_t headers[UAG_FIELD_COUNT];      // With a watcher: the header that each field came from.
  uint32_t header;                        // The one that the subject came from.
  uint32_t *candidates;                   // Those of a stage, and then those of narrower rules.
  int32_t first_values[UAG_FIELD_COUNT];  // What every detection starts from.
  uag_span given;  // The user agent that the subject was decoded from, if it is one.
  uag_matcher matcher;
  uag_subject subject;
  char decoded[UAG_MAX_HEADER_LENGTH];
  uag_fields fields;
} uag_run;

uag_run *uag_run_create(const uag_rules *rules, const uag_kernel *kernel);
void uag_run_free(uag_run *run);

// Fills `run->fields`. With a watcher it takes no template, so that it meets every rule.
void uag_run_rules(uag_run *run, const uag_headers *headers, const uag_watcher *watcher);

#endif
