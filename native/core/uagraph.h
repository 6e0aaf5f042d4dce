// The core of uagraph: reads Hash 4.1 data files and matches evidence against them.
//
// A uag_data never changes once it is open, and any number of threads may use it. A uag_results or
// a uag_reader belongs to one thread at a time.
#ifndef UAGRAPH_H
#define UAGRAPH_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define UAG_NONE UINT32_MAX  // No profile, header, property or value.

#define UAG_MAX_STRING 65535           // The bytes of a stored string.
#define UAG_MAX_HEADER_LENGTH 4096     // uag_detect_headers reads this much of each value.
#define UAG_MAX_VALUE_LENGTH 65536     // uag_detect refuses a longer key or value,
#define UAG_MAX_EVIDENCE_COUNT 1024    // more entries,
#define UAG_MAX_EVIDENCE_SIZE 1048576  // or more bytes in all.
#define UAG_MAX_FIELDS 32              // Compiled rules can set the properties below this index.
#define UAG_MAX_PROBLEM 512            // The bytes of an error's description.
#define UAG_MAX_TIERS 64               // Bindings list no more; real properties have a handful.

// Bytes that someone else owns. They need not end in NUL.
typedef struct {
  const char *bytes;
  uint32_t length;
} uag_span;

// As UTF-8, up to the first NUL, or the character that reaches `enough` bytes: up to three more.
uag_span uag_encode_utf16(const uint16_t *units, size_t count, char *bytes, uint32_t enough);

// The quick way for ASCII: false if any unit is NUL or not ASCII. A NUL must follow the units, and
// both arrays need room for UAG_NARROW_SLACK more.
enum { UAG_NARROW_SLACK = 16 };
bool uag_narrow_utf16(const uint16_t *units, size_t count, char *bytes);

// ---- Errors

typedef enum {
  UAG_OK,
  UAG_NO_MEMORY,
  UAG_NOT_FOUND,
  UAG_UNREADABLE,
  UAG_EMPTY,
  UAG_TRUNCATED,
  UAG_COMPRESSED,
  UAG_LFS_POINTER,
  UAG_WRONG_FORMAT,
  UAG_WRONG_VERSION,
  UAG_CORRUPT,
  UAG_CHANGED,
  UAG_NO_PROPERTIES,
  UAG_EVIDENCE_LIMIT,
  UAG_CACHE_FULL,
  UAG_DISPOSED,  // For bindings, whose callers can outlive a handle.
} uag_status;

typedef struct {
  uag_status status;
  const char *part;  // Static, or NULL: the part of the file at fault.
  char detail[160];  // May be empty.
} uag_error;

const char *uag_status_code(uag_status status);  // Stable, such as "ERR_DATA_FILE_EMPTY".
const char *uag_status_text(uag_status status);  // For a file, follows its name: "is empty".
// That text, with the error's part and detail.
void uag_describe_error(const uag_error *error, char problem[UAG_MAX_PROBLEM]);

// ---- Opening data

typedef enum { UAG_MODE_MEMORY, UAG_MODE_MMAP, UAG_MODE_FILE } uag_mode;
typedef enum { UAG_PERFORMANCE, UAG_PREDICTIVE, UAG_GRAPH_COUNT } uag_graph;

typedef struct {
  uag_mode mode;
  uint64_t memory_budget;  // UAG_MODE_FILE only, as is concurrency.
  uint32_t concurrency;
  bool validate;  // Without it damage goes unreported, but is still served safely.
  bool graphs[UAG_GRAPH_COUNT];
  bool allow_unmatched;
  bool record_matched;
  int32_t difference;
  int32_t drift;
  uint32_t max_matched_length;    // 1 to UAG_MAX_VALUE_LENGTH.
  const char *const *properties;  // None selects all. Read only while opening.
  uint32_t property_count;
  const char *kernel;  // A name from uag_kernel_name. NULL, or an unknown one, means the best.
} uag_options;

typedef struct uag_data uag_data;

typedef struct {
  uint8_t *bytes;  // NULL if there was no memory.
  size_t size;
} uag_copy;

uag_options uag_default_options(void);
// The scanning kernels that this processor can run, best first; NULL after the last.
const char *uag_kernel_name(uint32_t index);

// Data opened from the same file in the same mode shares one copy of it, across threads.
uag_data *uag_open(const char *path, const uag_options *options, uag_error *error);
// Copying is a step of its own, so that the slower opening can run on another thread.
uag_copy uag_copy_bytes(const void *bytes, size_t size);
void uag_copy_free(uag_copy copy);
// Takes over the copy, whether or not it succeeds.
uag_data *uag_open_copy(uag_copy copy, const uag_options *options, uag_error *error);
void uag_close(uag_data *data);

// ---- What a file holds

typedef enum { UAG_STRING, UAG_INT, UAG_DOUBLE, UAG_BOOL, UAG_JAVASCRIPT, UAG_LIST } uag_type;

const char *uag_type_name(uag_type type);  // As JavaScript spells it.

typedef struct {
  uag_span name;        // Names also end in NUL.
  uint32_t part_count;  // Two or more for a pseudo header; otherwise 0.
  uint32_t *parts;      // The headers that it joins.
} uag_header;

typedef struct {
  uint32_t component;
  uint32_t header;
  uint32_t roots[UAG_GRAPH_COUNT], reduced_roots[UAG_GRAPH_COUNT];
  uint32_t first;  // The first key of this component with the same header.
} uag_key;

typedef struct {
  uag_span name;
  uint8_t id;
  bool reserved;    // It belongs to compiled rules, and is never shown.
  bool searchable;  // It is reserved or has properties. The graphs of others may hold anything.
  uint32_t default_profile;
  uint32_t key_count;
  uag_key *keys;
} uag_component;

typedef struct {
  uag_span name;
  uag_type type;
  bool reserved;
  uint32_t component;
  uint32_t first_value;
  uint32_t value_count;
} uag_property;

typedef struct {
  int16_t year;
  uint8_t month, day;
} uag_date;

typedef struct {
  uint64_t size;
  int32_t version[4];
  uint32_t product, copyright;  // For uag_read_string.
  uag_date published, next_update;
  uint32_t rules_version;  // Of the rules that are compiled into it; 0 if it has none.
  uint32_t user_agent;     // That header's index, or UAG_NONE.
  uint32_t header_count, component_count, property_count, value_count, profile_count;
  uag_header *headers;
  uag_component *components;
  uag_property *properties;
} uag_schema;

const uag_schema *uag_schema_of(const uag_data *data);
// Both ignore case, and return UAG_NONE for an unknown name.
uint32_t uag_find_header(const uag_data *data, uag_span name);
uint32_t uag_find_property(const uag_data *data, const char *name);
bool uag_is_selected(const uag_data *data, uint32_t property);
bool uag_is_overridable(const uag_data *data, uint32_t property);
const char *uag_kernel_of(const uag_data *data);

// ---- Reading profiles and values

// Reads in any mode. Whatever is out of range reads as absent. After an I/O failure everything
// does, and uag_reader_end reports it.
typedef struct {
  const struct uag_file *file;
  const void *page;  // Pinned in the cache, in UAG_MODE_FILE.
  uint32_t page_number;
  uag_status status;
} uag_reader;

typedef struct {
  uint32_t offset, id, component, value_count;
} uag_profile;

typedef struct {
  uint32_t description, category, url;  // For uag_read_string.
  uint32_t default_value, first_tier, tier_count;
  uint8_t display_order;
  bool mandatory, list, show_values, obsolete, show;
} uag_property_details;

typedef struct {
  uint32_t text, description, url;  // For uag_read_string.
} uag_value_details;

uag_reader uag_reader_begin(const uag_data *data);
uag_status uag_reader_end(uag_reader *reader);

// The text, cut to `capacity`; its `bytes` are NULL if there is none. It may lie in `buffer`.
uag_span uag_read_string(uag_reader *reader, uint32_t string, char *buffer, uint32_t capacity);
uag_span uag_read_value(uag_reader *reader, uint32_t value, char *buffer, uint32_t capacity);
uag_value_details uag_read_value_details(uag_reader *reader, uint32_t value);
uag_property_details uag_read_property_details(uag_reader *reader, uint32_t property);
uint32_t uag_read_tier(uag_reader *reader, uint32_t tier);  // Its name, for uag_read_string.

// Profiles are addressed by offset. These two give UAG_NONE if there is no such profile.
uint32_t uag_profile_at(uag_reader *reader, uint32_t index);
uint32_t uag_profile_with_id(uag_reader *reader, uint32_t id);
bool uag_read_profile(uag_reader *reader, uint32_t offset, uag_profile *profile);
// The value at a position below the profile's value_count. Values ascend.
uint32_t uag_profile_value(uag_reader *reader, const uag_profile *profile, uint32_t position);
// How many values the profile has for a property, and the position of the first.
uint32_t uag_profile_values(uag_reader *reader, const uag_profile *profile, uint32_t property,
                            uint32_t *position);

// The text of one of an answer's `stored` values. It may lie in `buffer`.
uag_span uag_read_stored(const uag_data *data, uag_reader *reader, uint32_t value, char *buffer,
                         uint32_t capacity);

// The parts of a compiled file that only uagraph reads. docs/formats.md has their layout.
typedef enum {
  UAG_BLOCK_RULES,
  UAG_BLOCK_ORIGINS,
  UAG_BLOCK_PROFILE_IDS,
  UAG_BLOCK_COUNT
} uag_block;

uint32_t uag_block_size(const uag_reader *reader, uag_block block);  // 0 if it is absent.
void uag_read_block(uag_reader *reader, uag_block block, uint8_t *bytes);

// Every value is stored as text. These read it as the official engine does.
int32_t uag_text_to_int(uag_span text);
double uag_text_to_double(uag_span text);

// ---- Evidence

typedef enum {
  UAG_PREFIX_HEADER = 1,
  UAG_PREFIX_HEADER_IP = 2,  // A header that lists IP addresses, such as X-Forwarded-For.
  UAG_PREFIX_SERVER = 4,
  UAG_PREFIX_QUERY = 8,
  UAG_PREFIX_COOKIE = 16,
  UAG_PREFIX_IGNORE = 32,
} uag_prefix;

typedef struct {
  uag_prefix prefix;
  uag_span name, value;
} uag_entry;

// Points at the caller's entries, keys and values, and copies none of them.
typedef struct {
  uag_entry *entries;
  uint32_t count, capacity, size;
} uag_evidence;

typedef bool (*uag_visitor)(void *state, const uag_entry *entry);  // False stops the iteration.

uag_prefix uag_prefix_of(uag_span key, uag_span *name);
const char *uag_prefix_text(uag_prefix prefix);  // "header."; empty for UAG_PREFIX_IGNORE.

uag_evidence uag_evidence_over(uag_entry *entries, uint32_t capacity);
// Keys and values end at their first NUL. Entries stay in the byte order of their keys.
uag_status uag_evidence_add(uag_evidence *evidence, uag_span key, uag_span value);
// Visits the entries whose prefix is in `mask`. Given `data`, it goes on to those of its pseudo
// headers that have all their parts under one prefix; their values last only for the visit.
uag_status uag_evidence_each(const uag_evidence *evidence, unsigned mask, const uag_data *data,
                             uag_visitor visit, void *state);

typedef struct {
  uint8_t length;  // 4 or 16. An IPv4-mapped address has 4.
  uint8_t bytes[16];
} uag_address;

// Takes the next address off one address, an X-Forwarded-For list or a Forwarded header.
bool uag_next_address(uag_span *list, uag_address *address);

// ---- Detection

typedef enum {
  UAG_METHOD_NONE,
  UAG_METHOD_PERFORMANCE,
  UAG_METHOD_COMBINED,
  UAG_METHOD_PREDICTIVE,
} uag_method;

#define UAG_FROM_RULES (UAG_NONE - 1)  // In place of a profile: rules gave the values one by one.

// A text that replaces the profile's value.
typedef struct {
  uint32_t property;
  uag_span text;  // NULL `bytes` leave the property with no value.
} uag_patch;

// Valid until the next detection, and while the evidence is.
typedef struct {
  uint32_t result_count;
  uag_method method;
  bool measured;  // Whether the next four are right.
  uint32_t iterations, matched_nodes, difference, drift;
  uint32_t *profiles;  // By component: UAG_NONE, or an offset for uag_read_profile to check.
  uint32_t patch_count;
  uag_patch *patches;  // The last one for a property wins. Its text may lie in the evidence.
  // Only from rules of version 2. By property: UAG_NONE, or a value for uag_read_stored.
  const uint32_t *stored;
  uag_span *matched;  // With record_matched, the matched text of each result.
} uag_answer;

#define UAG_MARGIN 32

typedef struct {
  uint32_t header;
  bool has_margins;  // It is ASCII, with UAG_MARGIN zeros on each side, and so needs no copy.
  uag_span value;
} uag_header_value;

// The working memory of detections on one data set, which must outlive it.
typedef struct uag_results uag_results;

uag_results *uag_results_create(const uag_data *data);
void uag_results_free(uag_results *results);
// On by default. Without metrics a detection may skip the nodes that cannot change its profiles.
void uag_results_measure(uag_results *results, bool wanted);
const uag_answer *uag_results_answer(const uag_results *results);

uag_status uag_detect(uag_results *results, const uag_evidence *evidence);
// The same for `header.` evidence whose names are already looked up and whose values hold no NUL.
uag_status uag_detect_headers(uag_results *results, const uag_header_value *headers,
                              uint32_t count);

// ---- Handing answers to another language. lib/detector/addon.ts has the layout of the words.

uint32_t uag_most_answer_words(const uag_data *data);
uint32_t uag_answer_text_size(const uag_results *results);
// Adds the texts of the patches to the `*used` bytes of `texts`, and gives the number of words.
uint32_t uag_pack_answer(const uag_results *results, int32_t *words, char *texts, uint32_t *used);

typedef struct {
  uag_status status;
  uint32_t word_count;
} uag_packed;

// The most text that an answer to headers alone has.
#define UAG_HEADER_TEXTS_ROOM 4608

// uag_detect_headers and uag_pack_answer in one, which is quicker. Unless `record_matched` is set,
// uag_results_answer may not be read after it.
uag_packed uag_detect_packed(uag_results *results, const uag_header_value *headers, uint32_t count,
                             int32_t *words, char *texts, uint32_t *used);

// Off by default. While it is on, each detection leaves a trace of its nodes, searches and rules.
void uag_results_record(uag_results *results, bool wanted);
uag_span uag_results_trace(const uag_results *results);

// ---- Cache: fixed size, thread-safe, least recently used

typedef struct uag_cache uag_cache;

typedef struct {
  uint32_t capacity;  // In items.
  uint32_t item_size;
  uint32_t concurrency;  // The expected number of threads, which decides the number of shards.
  void *state;
  uint64_t (*hash)(uint64_t key);
  uag_status (*load)(void *state, uint64_t key, void *item);
} uag_cache_options;

typedef struct {
  uint64_t hits, misses, capacity;  // Capacity is in bytes.
} uag_cache_stats;

uag_cache *uag_cache_create(const uag_cache_options *options);
void uag_cache_free(uag_cache *cache);
// Pins the item until it is released. Gives UAG_CACHE_FULL at once if its shard is all pinned.
uag_status uag_cache_get(uag_cache *cache, uint64_t key, const void **item);
void uag_cache_release(uag_cache *cache, const void *item);
uag_cache_stats uag_cache_stats_of(uag_cache *cache);
uag_cache *uag_cache_of(const uag_data *data);  // NULL outside UAG_MODE_FILE.

// ---- Resource manager: replaces a resource while other threads use it

typedef struct uag_manager uag_manager;
typedef struct uag_handle uag_handle;

uag_manager *uag_manager_create(void (*destroy)(void *resource));
// Handles stay valid. Whoever releases a resource last destroys it.
void uag_manager_free(uag_manager *manager);
// Takes over the resource, whether or not it succeeds.
uag_status uag_manager_replace(uag_manager *manager, void *resource);
uag_handle *uag_manager_acquire(uag_manager *manager);  // NULL before the first replace.
uag_handle *uag_handle_retain(uag_handle *handle);
void uag_handle_release(uag_handle *handle);
void *uag_handle_resource(const uag_handle *handle);

#ifdef __cplusplus
}
#endif

#endif
