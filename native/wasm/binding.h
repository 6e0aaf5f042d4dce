// What the files of the WebAssembly binding share. Only lib/detector/wasm calls it, one call at a
// time: arguments that are not numbers arrive in `input`, and such results leave in `output`.
#ifndef UAG_BINDING_H
#define UAG_BINDING_H

#include "uagraph.h"

#define EXPORT(name) __attribute__((export_name(#name)))

// ---- input.c

enum {
  MAX_TEXTS = 2 * UAG_MAX_EVIDENCE_COUNT,
  TEXTS_ROOM = UAG_MAX_EVIDENCE_SIZE,
  MAX_HEADERS = 128,
  HEADER_ROOM = UAG_MAX_HEADER_LENGTH + 3,  // A character that does not fit is left out whole.
  HEADER_STRIDE = HEADER_ROOM + 2 * UAG_MARGIN,
};

// The first `count` texts, which lie one after another. NULL if they did not fit.
const uag_span *input_texts(uint32_t count);
// The same for headers, each of which has a room of its own.
const uag_header_value *input_headers(uint32_t count);

// ---- output.c

void output_clear(void);
// Room for `size` more bytes, or NULL. They are not counted until output_grow.
char *output_room(size_t size);
void output_grow(size_t size);
// Appends JSON. In the format, ' stands for a double quote, and a comma before ] or } is dropped.
// %i takes an int32_t, %u a uint32_t, %l a uint64_t, %b a bool, %c a C string and %s a uag_span.
// A text that is NULL becomes null.
void output_json(const char *format, ...);
// UAG_NO_MEMORY if some of the output was lost.
uag_status output_status(void);

// ---- data.c

// The state behind a NativeData of lib/detector/addon.ts.
typedef struct {
  uag_handle *handle;
  const uag_data *data;
  uag_results *results;
  int32_t *answer;
} session;

#endif
