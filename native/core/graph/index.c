#include "graph/index.h"

#include <stdlib.h>

enum { TRAILER_SIZE = 8, MOST_BITS = 17 };

typedef struct {
  const uint8_t *at, *end;
  bool whole;
} parser;

static const uint8_t *take(parser *p, uint64_t size) {
  p->whole = p->whole && size <= (uint64_t)(p->end - p->at);
  if (!p->whole) return NULL;
  p->at += size;
  return p->at - size;
}

static uint32_t take_number(parser *p, uint32_t least, uint32_t most) {
  const uint8_t *at = take(p, 4);
  uint32_t number = at ? uag_u32(at) : least;
  p->whole = p->whole && number >= least && number <= most;
  return p->whole ? number : least;
}

static uag_sweep parse_sweep(parser *p) {
  uag_sweep sweep;
  sweep.length = take_number(p, 0, UINT8_MAX);
  sweep.last = (int32_t)take_number(p, 0, UAG_LAST_POSITION);
  uint32_t word_bits = take_number(p, 1, MOST_BITS), bucket_bits = take_number(p, 1, MOST_BITS);
  sweep.key_count = take_number(p, 0, UINT32_MAX);
  sweep.filter = (uag_filter){32 - word_bits, take(p, 4u << word_bits)};
  sweep.bucket_shift = 32 - bucket_bits;
  sweep.buckets = take(p, 4u << bucket_bits);
  sweep.keys = take(p, UAG_KEY_SIZE * ((uint64_t)sweep.key_count + UAG_SPARE_KEYS));
  return sweep;
}

static bool parse(uag_index *index, const uint8_t *bytes, uint32_t size) {
  parser p = {bytes, bytes + size, true};
  index->entry_count = take_number(&p, 0, UINT16_MAX);
  index->list_count = take_number(&p, 0, UAG_COUNT(index->lists));
  uint32_t sweep_count = take_number(&p, 0, UAG_MAX_SWEEPS);
  for (uag_list *list = index->lists; list < index->lists + index->list_count; list++) {
    list->first = take_number(&p, 0, index->entry_count);
    list->end = take_number(&p, list->first, index->entry_count);
    list->otherwise = (int32_t)take_number(&p, 0, UINT32_MAX);
  }
  index->failures = take(&p, 4 * index->entry_count);
  while (sweep_count-- > 0) {
    uag_sweep sweep = parse_sweep(&p);
    *(sweep.length > 0 ? &index->sweeps[index->sweep_count++] : &index->always) = sweep;
  }
  return p.whole;
}

bool uag_index_open(uag_reader *reader, uint64_t *room, uag_index **opened) {
  const uag_file *file = reader->file;
  uint32_t end = file->collections[UAG_NODES].length;
  uint8_t buffer[TRAILER_SIZE];
  *opened = NULL;
  if (end < TRAILER_SIZE) return true;
  end -= TRAILER_SIZE;
  const uint8_t *trailer = uag_read(reader, UAG_NODES, end, TRAILER_SIZE, buffer);
  uint32_t size = uag_u32(trailer + 4), copy_size = file->bytes ? 0 : size;
  if (memcmp(trailer, "uix1", 4) != 0 || size > end || copy_size > *room) return true;
  uag_index *index = calloc(1, sizeof *index + copy_size);
  if (!index) return false;
  if (parse(index, uag_read(reader, UAG_NODES, end - size, size, index->copy), size)) {
    if (file->bytes) index->nodes = (uag_span){(const char *)file->nodes.bytes, file->nodes.length};
    *opened = index;
    *room -= copy_size;
  } else {
    free(index);
  }
  return true;
}
