// Turns client hints that arrive as JSON into the headers that a browser would have sent.
#ifndef UAG_CONVERT_H
#define UAG_CONVERT_H

#include "uagraph.h"

typedef enum {
  UAG_HIGH_ENTROPY_VALUES,    // The result of getHighEntropyValues(), in base64.
  UAG_STRUCTURED_USER_AGENT,  // The `sua` object of OpenRTB 2.6.
} uag_hint_format;

typedef enum {
  UAG_HINT_ARCHITECTURE,
  UAG_HINT_BITNESS,
  UAG_HINT_MODEL,
  UAG_HINT_MOBILE,
  UAG_HINT_PLATFORM,
  UAG_HINT_PLATFORM_VERSION,
  UAG_HINT_BRANDS,
  UAG_HINT_FULL_VERSION_LIST,
  UAG_HINT_COUNT,
} uag_hint;

const char *uag_hint_header(uag_hint hint);

// The value lasts only for the call. Its `bytes` are NULL for an empty list of brands, which
// withdraws an earlier value.
typedef void (*uag_hint_sink)(void *state, uag_hint hint, uag_span value);

// Works within `space`, and stops at the first thing that does not fit. True if it produced a
// header and met no error; the headers produced before an error stand.
bool uag_convert_hints(uag_hint_format format, uag_span input, char *space, uint32_t space_size,
                       uag_hint_sink sink, void *state);

#endif
