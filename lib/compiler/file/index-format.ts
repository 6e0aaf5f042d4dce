/** Writes and reads the index. docs/compiled-files.md gives its format. */
import type { IndexKey, KeyedList, ListEntry, Target } from '../graph/node';
import { groupBy } from '../graph/nodes';
import { Collection } from './bytes';

const MARK = 'uix1';
const TRAILER_SIZE = 8;
const KEY_SIZE = 10;
const MIXER = 0x9e3779b1;
const MIXER_INVERSE = 0x0e8b2f51;
const KEYS_PER_WORD = 1.5;
const KEYS_PER_BUCKET = 5;

/** A leaf as its branch; a node as twice its offset, plus 1 if its parent scans the whole text. */
type JumpTo = (target: Target) => number;

type PlacedKey = IndexKey & { entry: number };

const sweepOf = ({ length, last }: IndexKey): string => `${length} ${last}`;
const bitsFor = (count: number, least: number): number =>
  Math.max(least, Math.round(Math.log2(count)));

function writeSweep(out: Collection, keys: PlacedKey[], jumpTo: JumpTo): void {
  const sorted = keys
    .map((key) => ({ ...key, mixed: Math.imul(key.hash, MIXER) >>> 0 }))
    .sort((a, b) => a.mixed - b.mixed);
  const wordBits = bitsFor(new Set(keys.map((key) => key.hash)).size / KEYS_PER_WORD, 5);
  const bucketBits = bitsFor(keys.length / KEYS_PER_BUCKET, 1);
  const words = new Uint32Array(2 ** wordBits);
  const buckets = new Uint32Array(2 ** bucketBits + 1);
  for (const { mixed } of sorted) {
    words[mixed >>> (32 - wordBits)] |= (1 << mixed) | (1 << (mixed >>> 5)) | (1 << (mixed >>> 10));
    buckets[1 + (mixed >>> (32 - bucketBits))]++;
  }
  for (let i = 1; i < buckets.length; i++) buckets[i] += buckets[i - 1];
  out.int(4, keys[0].length, keys[0].last, wordBits, bucketBits, keys.length);
  for (const number of [...words, ...buckets]) out.int(4, number);
  for (const { mixed, start, entry } of sorted) out.int(4, mixed, jumpTo(start)).int(2, entry);
}

/** A whole number of node records. */
export function writeIndex(lists: KeyedList[], jumpTo: JumpTo): Buffer {
  const entries = lists.flatMap((list) => list.entries);
  const keys = entries.flatMap((one, entry) => one.keys.map((key) => ({ ...key, entry })));
  const sweeps = groupBy(keys, sweepOf);
  const bits = new Map([...sweeps.keys()].map((name, index) => [name, 1 << index]));
  const out = new Collection().int(4, entries.length, lists.length, sweeps.size);
  let first = 0;
  for (const list of lists) {
    const needed = list.entries
      .flatMap((entry) => entry.keys)
      .reduce((all, key) => all | (bits.get(sweepOf(key)) as number), 0);
    out.int(4, first, (first += list.entries.length), needed, jumpTo(list.otherwise));
  }
  for (const { failure } of entries) out.int(4, jumpTo(failure));
  for (const sweep of sweeps.values()) writeSweep(out, sweep, jumpTo);
  while (out.length % TRAILER_SIZE) out.int(1, 0);
  const size = out.length;
  return out.raw(Buffer.from(MARK)).int(4, size).bytes();
}

/** The lists of the index that ends `nodes`, if one does. It trusts the bytes. */
export function readIndex(nodes: Buffer, targetOf: (jump: number) => Target): KeyedList[] {
  const end = nodes.length - TRAILER_SIZE;
  if (nodes.toString('latin1', end, end + MARK.length) !== MARK) return [];
  let at = end - nodes.readUInt32LE(end + MARK.length);
  const numbers = (count: number): number[] =>
    Array.from({ length: count }, () => nodes.readInt32LE((at += 4) - 4));
  const [entryCount, listCount, sweepCount] = numbers(3);
  const lists = Array.from({ length: listCount }, () => numbers(4));
  const entries = numbers(entryCount).map((failure): ListEntry => ({
    keys: [],
    failure: targetOf(failure),
  }));
  for (let sweep = 0; sweep < sweepCount; sweep++) {
    const [length, last, wordBits, bucketBits, keyCount] = numbers(5);
    at += 4 * (2 ** wordBits + 2 ** bucketBits + 1);
    for (let key = 0; key < keyCount; key++, at += KEY_SIZE) {
      const hash = Math.imul(nodes.readInt32LE(at), MIXER_INVERSE) >>> 0;
      const start = targetOf(nodes.readInt32LE(at + 4));
      entries[nodes.readUInt16LE(at + 8)].keys.push({ length, last, hash, start });
    }
  }
  return lists.map(([first, last, , otherwise]) => ({
    entries: entries.slice(first, last),
    otherwise: targetOf(otherwise),
  }));
}
