// Undoes what logs, URLs and HTTP libraries do to a text on its way.
#ifndef UAG_ENCODINGS_H
#define UAG_ENCODINGS_H

#include "base/bytes.h"

// Each changes the text in place, and gives its new length.
uint32_t uag_decode_percents(char *bytes, uint32_t length);  // Only if the result is UTF-8.
uint32_t uag_decode_escapes(char *bytes, uint32_t length);   // Those of RFC 8941's strings.

// False if decoding would surely leave a user agent as it is.
static inline bool uag_may_be_encoded(uag_span text, bool is_ascii) {
  if (!is_ascii) return true;
  if (memchr(text.bytes, ' ', text.length)) return false;
  return memchr(text.bytes, '%', text.length) || memchr(text.bytes, '+', text.length);
}

// A user agent as its client wrote it. It may lie in `buffer`.
uag_span uag_decode_user_agent(uag_span text, char buffer[UAG_MAX_HEADER_LENGTH]);

#endif
