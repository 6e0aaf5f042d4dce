// Nominates the branches that may match, from one sweep of the subject. A key is a window of four
// characters that every match of a branch holds, with case and punctuation made all alike.
#ifndef UAG_KEYS_H
#define UAG_KEYS_H

#include "graph/kernel.h"
#include "rules/subject.h"

#define UAG_LAST_CANDIDATE UINT32_MAX

// Rules in order, with the keys of their branches.
typedef struct {
  const uint8_t *code;
  uint32_t rules_size;  // The patterns of `and` and `unless` follow the rules.
  uint32_t keyless_count;
  const uint8_t *keyless;
  uag_key_table table;
} uag_rule_list;

// An empty list if it does not lie wholly inside the program.
uag_rule_list uag_rule_list_at(const uag_program *program, uint32_t offset);

// The room for candidates that a list with so many keys and keyless branches needs.
uint32_t uag_candidate_room(uint32_t most_keys);

// Fills `candidates` in ascending order, up to UAG_LAST_CANDIDATE. It uses twice `room` of them.
void uag_nominate(const uag_kernel *kernel, uag_subject *subject, const uag_rule_list *list,
                  uint32_t *candidates, uint32_t room);

#endif
