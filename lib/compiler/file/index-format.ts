/** Encodes the index, and finds its jumps again. docs/compiled-files.md gives its format. */
import type { Lists } from '../graph/keyed';
import { hashOf, LAST_POSITION, type Target } from '../graph/node';
import { groupBy } from '../graph/nodes';
import { EDGE } from '../pattern/char-set';
import { Collection } from './bytes';
import type { Index } from './model';

const MARK = 'uix1';
const TRAILER_SIZE = 8;
const KEY_SIZE = 10;
/** The engine reads this many keys at once, so a sweep has as many more. */
const SPARE_KEYS = 8;
const LIMITS = { lists: 255, entries: 65_535, sweeps: 16, 'keys of one window': 200 };
const MIXER = 0x9e3779b1;
const KEYS_PER_WORD = 1.5;
const KEYS_PER_BUCKET = 6;

interface Key {
  text: string;
  last: number;
  start: Target;
  entry: number;
}

const mix = (text: string): number => Math.imul(hashOf(text), MIXER) >>> 0;

const bitsFor = (count: number, least: number): number =>
  Math.max(least, Math.round(Math.log2(count)));

function check(name: keyof typeof LIMITS, count: number): number {
  if (count > LIMITS[name])
    throw new RangeError(`An index holds ${LIMITS[name]} ${name}, not ${count}`);
  return count;
}

class IndexWriter {
  readonly out = new Collection();
  readonly jumps: Index['jumps'] = [];

  jump(to: Target): void {
    this.jumps.push([this.out.length, to]);
    this.out.int(4, 0);
  }

  sweep(keys: Key[]): void {
    const sorted = keys
      .map((key) => ({ ...key, mixed: mix(key.text) }))
      .sort((a, b) => a.mixed - b.mixed);
    const byText = groupBy(keys, ({ text }) => text);
    for (const [text, same] of byText) if (text) check('keys of one window', same.length);
    const wordBits = bitsFor(byText.size / KEYS_PER_WORD, 5);
    const bucketBits = bitsFor(keys.length / KEYS_PER_BUCKET, 1);
    const words = new Uint32Array(2 ** wordBits);
    for (const { mixed } of sorted) {
      words[mixed >>> (32 - wordBits)] |=
        (1 << mixed) | (1 << (mixed >>> 5)) | (1 << (mixed >>> 10));
    }
    this.out.int(4, keys[0].text.length, keys[0].last, wordBits, bucketBits, keys.length);
    for (const word of words) this.out.int(4, word);
    for (let bucket = 0, at = 0; bucket < 2 ** bucketBits; bucket++) {
      while (at < sorted.length && sorted[at].mixed >>> (32 - bucketBits) < bucket) at++;
      this.out.int(4, at);
    }
    for (const { mixed, start, entry } of sorted) {
      this.out.int(4, mixed);
      this.jump(start);
      this.out.int(2, entry);
    }
    this.out.raw(Buffer.alloc(SPARE_KEYS * KEY_SIZE, 0xff));
  }
}

/** Also gives the root of each list its number. */
export function indexOf({ byRoot }: Lists): Index {
  const entries = [...byRoot.values()].flatMap((list) => list.entries);
  const keys = entries.flatMap(({ keys: own }, entry) =>
    own.map(([window, start]): Key => {
      const atStart = window[0] === EDGE;
      return { text: window.slice(+atStart), last: atStart ? 0 : LAST_POSITION, start, entry };
    }),
  );
  const sweeps = groupBy(keys, (key) => `${key.text.length} ${key.last}`);
  const writer = new IndexWriter();
  const { out, jumps } = writer;
  out.int(
    4,
    check('entries', entries.length),
    check('lists', byRoot.size),
    check('sweeps', sweeps.size),
  );
  let [first, number] = [0, 0];
  for (const [root, list] of byRoot) {
    root.list = ++number;
    out.int(4, first, (first += list.entries.length));
    writer.jump(list.otherwise);
  }
  for (const { failure } of entries) writer.jump(failure);
  for (const sweep of sweeps.values()) writer.sweep(sweep);
  // It lies in the records of a node, which are as long as the trailer.
  while (out.length % TRAILER_SIZE) out.int(1, 0);
  const size = out.length;
  return { bytes: out.raw(Buffer.from(MARK)).int(4, size).bytes(), jumps };
}

/** The index that ends `nodes`, if one does. It trusts the bytes. */
export function readIndex(nodes: Buffer, targetOf: (jump: number) => Target): Index | undefined {
  const end = nodes.length - TRAILER_SIZE;
  if (nodes.toString('latin1', end, end + MARK.length) !== MARK) return undefined;
  const bytes = nodes.subarray(end - nodes.readUInt32LE(end + MARK.length));
  const jumps: Index['jumps'] = [];
  let at = 0;
  const numbers = (count: number): number[] =>
    Array.from({ length: count }, () => bytes.readUInt32LE((at += 4) - 4));
  const records = (count: number, size: number, jumpAt: number): void => {
    for (let left = count; left > 0; left--, at += size) {
      jumps.push([at + jumpAt, targetOf(bytes.readInt32LE(at + jumpAt))]);
    }
  };
  const [entryCount, listCount, sweepCount] = numbers(3);
  records(listCount, 12, 8);
  records(entryCount, 4, 0);
  for (let sweep = 0; sweep < sweepCount; sweep++) {
    const [, , wordBits, bucketBits, keyCount] = numbers(5);
    at += (4 << wordBits) + (4 << bucketBits);
    records(keyCount, KEY_SIZE, 4);
    at += SPARE_KEYS * KEY_SIZE;
  }
  return { bytes, jumps };
}
