// Gives the answer of a template, with the device that its model field names.
#include "refine/shortcut.h"

#include "file/records.h"
#include "graph/node.h"

enum { LONGEST_BUCKET = 256, LOCALE_LENGTH = 5, WORD_LENGTH = 4 };

// Whether it is a locale such as en-us, or a build of Android's own such as PPR1.180610.011. A
// maker's build often names the maker or the model, and the rules must see it.
static bool tells_nothing(uag_span blank) {
  if (blank.length == LOCALE_LENGTH && blank.bytes[2] == '-') return true;
  uint32_t letters = 0;
  bool plain = true;
  for (uint32_t i = 0; i < blank.length; i++) {
    char byte = blank.bytes[i];
    bool is_capital = (uint8_t)(byte - 'A') < 26;
    letters = is_capital ? letters + 1 : 0;
    plain &= (is_capital | uag_is_digit(byte) | (byte == '.')) & (letters < WORD_LENGTH);
  }
  return plain;
}

static bool only_model_tells(const uag_run *run, const uag_template *template) {
  for (uint32_t i = template->first + 1u; i <= template->last; i++) {
    if (i != template->model && !tells_nothing(run->blanks[i])) return false;
  }
  return true;
}

UAG_INLINE int32_t branch_for(uag_reader *reader, uint32_t offset, uint32_t code) {
  uag_node node;
  if (!uag_read_node(reader, &reader->file->nodes, offset, &node)) return 0;
  uint32_t record = uag_node_find(reader, &node, code, LONGEST_BUCKET);
  return record < node.count ? uag_node_record(reader, &node, record).branch : 0;
}

static uint32_t raised_hash(uag_span text) {
  uint32_t hash = 0;
  for (uint32_t i = 0; i < text.length; i++) {
    int32_t byte = (int8_t)uag_raise(text.bytes[i]);
    hash = hash * UAG_HASH_BASE + (uint32_t)byte;
  }
  return hash;
}

// The root has a table for each length, which holds the hashes of whole models.
static uint32_t listed_model(uag_run *run, const uag_stage *stage, uag_span model) {
  int32_t table = branch_for(run->reader, stage->search.key.roots[UAG_PREDICTIVE], model.length);
  int32_t leaf = table > 0 ? branch_for(run->reader, (uint32_t)table, raised_hash(model)) : 0;
  uint32_t profile = leaf < 0 ? 0 - (uint32_t)leaf : UAG_NONE;
  if (uag_is_watched(run->results)) {
    uag_report_node(run->results, (uint32_t)table, model, model, leaf < 0);
  }
  uag_report_search(run->results, &stage->search.key, model, profile, 1, leaf < 0);
  return profile;
}

// Empty if a damaged template names blanks that it does not have.
static uag_span device_part(const uag_run *run, const uag_template *template, uag_span whole) {
  uag_span first = run->blanks[template->first], last = run->blanks[template->last];
  if (!first.bytes || !last.bytes || last.bytes < first.bytes) return (uag_span){whole.bytes, 0};
  uint32_t start = (uint32_t)(first.bytes - whole.bytes);
  uint32_t end = UAG_MIN((uint32_t)(last.bytes - whole.bytes) + last.length + 1, whole.length);
  start -= UAG_MIN(template->before, start);
  return (uag_span){whole.bytes + start, end - start};
}

static bool beats_build(uag_run *run, uint32_t device) {
  const uag_shortcut *shortcut = run->refiner->shortcut;
  run->profiles[shortcut->models->search.key.component] = device;
  bool holds = uag_run_steps(run, shortcut->beats_build);
  memcpy(run->profiles, run->refiner->defaults, sizeof run->profiles);
  return holds;
}

// False if the part holds a sign of some other rule. Those in a listed model are known to be false.
static bool find_device(uag_run *run, const uag_template *template, uag_span part,
                        uint32_t *device) {
  const uag_shortcut *shortcut = run->refiner->shortcut;
  uag_span model = run->blanks[template->model];
  if (!model.bytes) return false;
  *device = listed_model(run, shortcut->models, model);
  if (*device != UAG_NONE && only_model_tells(run, template)) return true;
  if (uag_search_stage(run, shortcut->gate, part) != UAG_NONE) return false;
  if (*device == UAG_NONE || !beats_build(run, *device)) {
    *device = uag_search_stage(run, shortcut->devices, part);
  }
  return true;
}

bool uag_take_shortcut(uag_run *run, uag_span user_agent) {
  if (user_agent.length == 0 || user_agent.length > UAG_MAX_SUBJECT) return false;
  const uag_template *template = uag_fit_template(run, user_agent);
  if (!template) return false;
  uint32_t device = UAG_NONE;
  if (template->model < UAG_MAX_BLANKS) {
    uag_span part = device_part(run, template, user_agent);
    uag_set_subject(&run->subject, part, true);  // For the steps of a listed model.
    if (!find_device(run, template, part, &device)) return false;
  }
  memcpy(run->profiles, template->profiles, sizeof run->profiles);
  uag_expect_profile(run->reader, device);
  uag_run_steps(run, template->steps);
  if (device != UAG_NONE) uag_apply_profile(run, device);
  uag_run_steps(run, template->device_steps);
  return true;
}
