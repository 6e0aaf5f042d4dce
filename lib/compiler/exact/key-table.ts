// The hash table that nominates a list's branches, as native/core/graph/key_table.h reads it.
import type { Bytes } from '../file/bytes';
import type { Key } from './keys';

export interface Nominee {
  /** Of a branch, in its list's code. */
  offset: number;
  keys?: Key[];
  isAnchored: boolean;
}

const [MIXER, CHECK_MIXER] = [0x9e3779b1, 0x85ebca6b];
const START_BITS = 9;
const [ANY_START, ANY_PLACE] = [2 ** START_BITS - 1, 31];
export const MAX_CODE_SIZE = 2 ** (32 - START_BITS);
/** With two bits of a word for each window, about one other window in a hundred then passes. */
const WINDOWS_PER_WORD = 1.5;
/** A vector checks a whole bucket at once, and a small table stays in the processor's caches. */
const WINDOWS_PER_BUCKET = 4;

const bitsFor = (count: number): number => Math.max(1, Math.ceil(Math.log2(count)));

/** The low bits of a key: its place, and how many neighbours it has on each side. */
const lowBitsOf = ({ place, before, after }: Key): number =>
  Math.min(place, ANY_PLACE) | (before.length << 5) | (after.length << 7);

const wordOf = (text: string): number => Buffer.from(text.padEnd(4, '\0'), 'latin1').readUInt32LE();

function mixedOf(window: string): number {
  const product = Math.imul(wordOf(window), MIXER);
  return (product ^ (product >>> 16)) >>> 0;
}

/** Seven bits of a hash, and one that says whether the neighbours are exact. */
function checkByteOf({ before, after, isExact }: Key, mixed: number): number {
  const start = Math.imul(wordOf(before.padStart(3, '\0')) + mixed, MIXER);
  return ((Math.imul(start + wordOf(after), CHECK_MIXER) >>> 25) << 1) | +isExact;
}

/** Gives the number of keys and keyless branches. */
export function writeKeyTable(out: Bytes, nominees: Nominee[]): number {
  const keyless = nominees.filter(({ keys }) => !keys);
  const rows = nominees.flatMap(({ offset, keys = [] }) =>
    keys.map((key) => {
      const mixed = mixedOf(key.window);
      const candidate = offset * 2 ** START_BITS + lowBitsOf(key);
      return { mixed, candidate, check: checkByteOf(key, mixed) };
    }),
  );
  const windowCount = new Set(rows.map(({ mixed }) => mixed)).size;
  const [wordBits, bucketBits] = [WINDOWS_PER_WORD, WINDOWS_PER_BUCKET].map((each) =>
    bitsFor(windowCount / each),
  );
  out.int(4, rows.length, keyless.length).int(1, wordBits, bucketBits);
  if (rows.length > 0) {
    const words = new Uint32Array(2 ** wordBits);
    const ends = new Uint32Array(2 ** bucketBits + 1);
    for (const { mixed } of rows) {
      words[mixed >>> (32 - wordBits)] |= (1 << mixed) | (1 << (mixed >> 5));
      ends[1 + (mixed >>> (32 - bucketBits))]++;
    }
    for (let bucket = 1; bucket < ends.length; bucket++) ends[bucket] += ends[bucket - 1];
    out.raw(new Uint8Array(words.buffer)).raw(new Uint8Array(ends.buffer));
    rows.sort((a, b) => a.mixed - b.mixed);
    for (let bucket = 1; bucket < ends.length; bucket++) {
      const own = rows.slice(ends[bucket - 1], ends[bucket]);
      for (const { candidate } of own) out.int(4, candidate);
      for (const { check } of own) out.int(1, check);
    }
  }
  for (const { offset, isAnchored } of keyless)
    out.int(4, offset * 2 ** START_BITS + (isAnchored ? 0 : ANY_START));
  return rows.length + keyless.length;
}
