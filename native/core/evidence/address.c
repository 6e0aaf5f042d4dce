// IP addresses as proxies write them: with ports, brackets, zones, quotes and parameters.
#include "base/bytes.h"

static uag_span trim(uag_span text) {
  while (text.length > 0 && uag_is_space(text.bytes[0])) text = uag_from(text, 1);
  while (text.length > 0 && uag_is_space(text.bytes[text.length - 1])) text.length--;
  return text;
}

static bool take(uag_span *text, char c) {
  bool present = text->length > 0 && text->bytes[0] == c;
  if (present) *text = uag_from(*text, 1);
  return present;
}

static int digit_value(char c) {
  c = uag_lower(c);
  return uag_is_digit(c) ? c - '0' : c >= 'a' && c <= 'f' ? c - 'a' + 10 : 16;
}

// Takes 1 to `most` digits, or returns -1.
static int32_t take_number(uag_span *text, int base, uint32_t most) {
  int32_t number = 0;
  uint32_t count = 0;
  for (; count < UAG_MIN(most, text->length) && digit_value(text->bytes[count]) < base; count++) {
    number = number * base + digit_value(text->bytes[count]);
  }
  *text = uag_from(*text, count);
  return count > 0 ? number : -1;
}

// A leading zero is refused, since some read it as octal and some as decimal.
static bool parse_ipv4(uag_span text, uint8_t *bytes) {
  for (int i = 0; i < 4; i++) {
    if (i > 0 && !take(&text, '.')) return false;
    int32_t number = take(&text, '0') ? 0 : take_number(&text, 10, 3);
    if (number < 0 || number > 255) return false;
    bytes[i] = (uint8_t)number;
  }
  return text.length == 0;
}

static bool parse_ipv6(uag_span text, uint8_t *bytes) {
  int count = 0, gap = -1;
  if (take(&text, ':')) {
    if (!take(&text, ':')) return false;
    gap = 0;
  }
  while (text.length > 0) {
    if (count <= 12 && parse_ipv4(text, bytes + count)) {
      count += 4;
      break;
    }
    int32_t group = take_number(&text, 16, 4);
    if (group < 0 || count == 16) return false;
    bytes[count++] = (uint8_t)(group >> 8);
    bytes[count++] = (uint8_t)group;
    if (text.length == 0) break;
    if (!take(&text, ':') || text.length == 0) return false;
    if (gap < 0 && take(&text, ':')) gap = count;
  }
  if (gap < 0 || count == 16) return gap < 0 && count == 16;
  memmove(bytes + gap + 16 - count, bytes + gap, (size_t)(count - gap));
  memset(bytes + gap, 0, (size_t)(16 - count));
  return true;
}

// Nothing, or a colon and a port. Forwarded may hide the port behind a name that starts with "_".
static bool is_port(uag_span text) {
  if (text.length == 0) return true;
  if (!take(&text, ':')) return false;
  if (take(&text, '_')) return true;
  int32_t port = take_number(&text, 10, 5);
  return port >= 0 && port <= 65535 && text.length == 0;
}

static bool parse_address(uag_span text, uag_address *address) {
  static const uint8_t mapped[12] = {[10] = 0xff, [11] = 0xff};
  if (text.length >= 2 && text.bytes[text.length - 1] == '"' && take(&text, '"')) text.length--;
  uag_span host = uag_before(text, ':');
  address->length = 4;
  if (parse_ipv4(host, address->bytes)) return is_port(uag_from(text, host.length));
  host = text;
  if (take(&text, '[')) {
    host = uag_before(text, ']');
    if (host.length == text.length || !is_port(uag_from(text, host.length + 1))) return false;
  }
  if (!parse_ipv6(uag_before(host, '%'), address->bytes)) return false;
  if (memcmp(address->bytes, mapped, sizeof mapped) == 0) {
    memcpy(address->bytes, address->bytes + sizeof mapped, 4);
  } else {
    address->length = 16;
  }
  return true;
}

// An element of Forwarded names its client in "for="; one of X-Forwarded-For is just the address.
static uag_span client_of(uag_span element) {
  uag_span name = UAG_LITERAL("for=");
  for (uag_span rest = element; rest.length > 0;) {
    uag_span parameter = trim(uag_take_piece(&rest, ';'));
    if (uag_starts_with_folded(parameter, name)) return uag_from(parameter, name.length);
  }
  return trim(element);
}

// Commas split even inside quotes, so that a quote that a client leaves open cannot swallow the
// addresses that proxies append.
bool uag_next_address(uag_span *list, uag_address *address) {
  while (list->length > 0) {
    if (parse_address(client_of(uag_take_piece(list, ',')), address)) return true;
  }
  return false;
}
