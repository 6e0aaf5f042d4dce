// This is a forward scan and not a JSON parser. It accepts what the official engine accepts, so
// that truncated or sloppy input gives the same answers.
#include "evidence/convert.h"

#include "base/bytes.h"

// The official engine spends this much of its space on the names of the headers.
enum { NAMES_SIZE = 142 };

static const struct {
  const char *header;
  const char *members[2];  // By format.
} hints[UAG_HINT_COUNT] = {
    {"sec-ch-ua-arch", {"architecture", "architecture"}},
    {"sec-ch-ua-bitness", {"bitness", "bitness"}},
    {"sec-ch-ua-model", {"model", "model"}},
    {"sec-ch-ua-mobile", {"mobile", "mobile"}},
    {"sec-ch-ua-platform", {"platform", "platform"}},
    {"sec-ch-ua-platform-version", {"platformVersion", NULL}},
    {"sec-ch-ua", {"brands", NULL}},
    {"sec-ch-ua-full-version-list", {"fullVersionList", "browsers"}},
};

const char *uag_hint_header(uag_hint hint) { return hints[hint].header; }

typedef struct {
  uag_hint_format format;
  uag_span rest;
  char *value;  // The value being written, which ends at `out`.
  char *out, *end;
  uag_hint_sink sink;
  void *state;
  bool produced;
} scanner;

static char peek(const scanner *s) { return s->rest.length > 0 ? s->rest.bytes[0] : 0; }
static void advance(scanner *s) { s->rest = uag_from(s->rest, s->rest.length > 0); }

static void skip_space(scanner *s) {
  while (uag_is_space(peek(s))) advance(s);
}

static bool take(scanner *s, const char *word) {
  uag_span wanted = uag_span_of(word);
  bool present = uag_starts_with(s->rest, wanted);
  if (present) s->rest = uag_from(s->rest, wanted.length);
  return present;
}

// Moves past the next `wanted`. A backslash hides a following one, or another backslash.
static bool pass(scanner *s, char wanted) {
  for (char c; (c = peek(s));) {
    advance(s);
    if (c == wanted) return true;
    if (c == '\\' && (peek(s) == wanted || peek(s) == '\\')) advance(s);
  }
  return false;
}

static bool pass_colon(scanner *s) {
  bool found = pass(s, ':');
  skip_space(s);
  return found;
}

// After an opening quote: takes the rest of the string, and gives what lies between the quotes.
static bool take_inside(scanner *s, uag_span *inside) {
  const char *start = s->rest.bytes;
  if (!pass(s, '"')) return false;
  *inside = (uag_span){start, (uint32_t)(s->rest.bytes - start - 1)};
  return true;
}

static bool put(scanner *s, uag_span text) {
  if (text.length > (size_t)(s->end - s->out)) return false;
  memcpy(s->out, text.bytes, text.length);
  s->out += text.length;
  return true;
}

// Hands over what has been written up to `end`, unless that is nothing.
static bool produce(scanner *s, uag_hint hint, char *end) {
  if (end > s->value) {
    s->sink(s->state, hint, (uag_span){s->value, (uint32_t)(end - s->value)});
    s->produced = true;
  }
  s->value = end;
  return true;
}

// Copies a string with its quotes and escapes. Null writes nothing.
static bool copy_string(scanner *s) {
  uag_span inside;
  if (take(s, "null")) return true;
  return take(s, "\"") && take_inside(s, &inside) &&
         put(s, (uag_span){inside.bytes - 1, inside.length + 2});
}

// ["13", "2"] becomes "13.2".
static bool copy_dotted(scanner *s) {
  if (!pass(s, '[') || !put(s, UAG_LITERAL("\""))) return false;
  for (char c; (c = peek(s));) {
    uag_span inside;
    advance(s);
    if (c == ']') return peek(s) && put(s, UAG_LITERAL("\""));
    if (c == ',' && !put(s, UAG_LITERAL("."))) return false;
    if (c == '"' && !(take_inside(s, &inside) && put(s, inside))) return false;
  }
  return false;
}

static bool copy_brand(scanner *s) {
  return pass(s, '{') && pass(s, '"') && take(s, "brand\"") && pass_colon(s) && copy_string(s);
}

static bool copy_version(scanner *s) {
  if (!pass(s, ',') || !pass(s, '"') || !take(s, "version\"") || !pass_colon(s)) return false;
  if (s->format == UAG_STRUCTURED_USER_AGENT) return copy_dotted(s);
  return take(s, "null") ? put(s, UAG_LITERAL("null")) : copy_string(s);
}

static bool read_list(scanner *s, uag_hint hint) {
  bool structured = s->format == UAG_STRUCTURED_USER_AGENT;
  if (!pass(s, '[')) return false;
  for (;;) {
    skip_space(s);
    if (!structured && take(s, "]")) {
      s->sink(s->state, hint, (uag_span){0});
      s->value = s->out;
      return s->produced = true;
    }
    char *item = s->out;
    if (!copy_brand(s)) return false;
    if (s->out > item && !(put(s, UAG_LITERAL(";v=")) && copy_version(s))) return false;
    if (!pass(s, '}')) return false;
    skip_space(s);
    if (take(s, "]")) return produce(s, hint, s->out);
    if (!take(s, ",")) return false;
    if (s->out > (structured ? s->value : item) && !put(s, UAG_LITERAL(", "))) return false;
  }
}

static bool read_structured_platform(scanner *s) {
  if (!copy_brand(s)) return false;
  char *brand_end = s->out;
  if (brand_end == s->value) return true;
  skip_space(s);
  if (peek(s) != '}' && (peek(s) != ',' || !copy_version(s))) return false;
  return produce(s, UAG_HINT_PLATFORM, brand_end) && produce(s, UAG_HINT_PLATFORM_VERSION, s->out);
}

static bool copy_mobile(scanner *s) {
  bool structured = s->format == UAG_STRUCTURED_USER_AGENT;
  if (take(s, structured ? "1" : "true")) return put(s, UAG_LITERAL("?1"));
  return take(s, structured ? "0" : "false") && put(s, UAG_LITERAL("?0"));
}

static bool read_member(scanner *s, uag_hint hint) {
  if (!pass_colon(s)) return false;
  if (hint == UAG_HINT_BRANDS || hint == UAG_HINT_FULL_VERSION_LIST) return read_list(s, hint);
  if (hint == UAG_HINT_PLATFORM && s->format == UAG_STRUCTURED_USER_AGENT) {
    return read_structured_platform(s);
  }
  return (hint == UAG_HINT_MOBILE ? copy_mobile(s) : copy_string(s)) && produce(s, hint, s->out);
}

static void skip_member(scanner *s) {
  pass_colon(s);
  char open = peek(s), close = open == '[' ? ']' : '}';
  if (take(s, "\"")) {
    pass(s, '"');
    return;
  }
  if (open == '[' || open == '{') {
    uint32_t depth = 0;
    for (char c; (c = peek(s));) {
      advance(s);
      if (c == '"') pass(s, '"');
      if (c == open) depth++;
      if (c == close && --depth == 0) break;
    }
  } else {
    while (peek(s) && !strchr(",}]", peek(s))) advance(s);
  }
  advance(s);
}

static bool read_members(scanner *s) {
  skip_space(s);
  if (!take(s, "{")) return false;
  while (pass(s, '"')) {
    uag_span name;
    if (!take_inside(s, &name)) return false;
    uag_hint known = UAG_HINT_COUNT;
    for (uag_hint hint = 0; hint < UAG_HINT_COUNT; hint++) {
      const char *member = hints[hint].members[s->format];
      if (!member || !uag_starts_with(name, uag_span_of(member))) continue;
      if (name.length == strlen(member)) {
        known = hint;
      } else if (hint != UAG_HINT_PLATFORM) {
        return false;
      }
    }
    if (known == UAG_HINT_COUNT) {
      skip_member(s);
    } else if (!read_member(s, known)) {
      return false;
    }
  }
  return true;
}

// "=" counts as zero bits wherever it stands.
static bool decode_base64(uag_span input, char *out) {
  static const char alphabet[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  uint32_t bits = 0;
  for (uint32_t i = 0; i < input.length; i++) {
    char c = input.bytes[i];
    const char *found = c == '=' ? alphabet : memchr(alphabet, c, sizeof alphabet - 1);
    if (!found) return false;
    bits = bits << 6 | (uint32_t)(found - alphabet);
    for (int shift = 16; i % 4 == 3 && shift >= 0; shift -= 8) *out++ = (char)(bits >> shift);
  }
  return input.length % 4 == 0;
}

bool uag_convert_hints(uag_hint_format format, uag_span input, char *space, uint32_t space_size,
                       uag_hint_sink sink, void *state) {
  uint32_t decoded_size = format == UAG_HIGH_ENTROPY_VALUES ? input.length / 4 * 3 + 1 : 0;
  if (decoded_size + NAMES_SIZE > space_size) return false;
  if (format == UAG_HIGH_ENTROPY_VALUES) {
    if (!decode_base64(input, space)) return false;
    input = (uag_span){space, decoded_size - 1};
  }
  char *values = space + decoded_size + NAMES_SIZE;
  scanner s = {format, uag_before(input, 0), values, values, space + space_size, sink, state,
               false};
  return read_members(&s) && s.produced;
}
