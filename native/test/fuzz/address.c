// The address parser, with the C library's as its oracle.
#define _POSIX_C_SOURCE 200809L
#include <arpa/inet.h>

#include "../support.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
  uag_span input = {(const char *)bytes, (uint32_t)size};
  uag_address address;
  for (uag_span list = input; uag_next_address(&list, &address);) {
    CHECK(address.length == 4 || address.length == 16);
  }
  char text[64] = {0};
  if (size == 0 || size >= sizeof text || memchr(bytes, 0, size)) return 0;
  memcpy(text, bytes, size);
  uint8_t expected[16];
  bool found = uag_next_address(&input, &address);
  if (inet_pton(AF_INET, text, expected) == 1) {
    CHECK(found && address.length == 4 && memcmp(address.bytes, expected, 4) == 0);
  } else if (inet_pton(AF_INET6, text, expected) == 1) {
    CHECK(found && memcmp(address.bytes, expected + 16 - address.length, address.length) == 0);
  } else if (strspn(text, "0123456789abcdef:") == size) {
    CHECK(!found);
  }
  return 0;
}
