// The directory of compiled rules, and the tables that their code refers to by number. The tables
// come last, so that users' rules can be added after the bundled ones without moving any code.
import { PatternLimitError } from '../errors';
import { Bytes } from '../file/bytes';
import { indexOfProperty, isProperty, propertyOf } from '../properties';
import { DOT, type UnitSet } from './sets';

/** The numbers that native/core/rules/open.c reads. */
const DIRECTORY = [
  'stringEnds',
  'stringCount',
  'sets',
  'setCount',
  'boundaries',
  'boundaryCount',
  'stages',
  'stageCount',
  'firstActions',
  'choiceCount',
  'frameCount',
  'mostKeys',
] as const;
const ROW_SIZES = { sets: 20, boundaries: 8, stages: 24 };
const COUNTS = { sets: 'setCount', boundaries: 'boundaryCount', stages: 'stageCount' } as const;
const TABLES = ['sets', 'boundaries', 'stages'] as const;
const MAX_SETS = 0xffff;
const FIRST_PART = 32;
/** They come first, apart from the same texts as names, since a reader decodes each string once. */
const BOOLEANS = ['True', 'False'];

export class Tables {
  /** Code, lists and records. Their offsets count from its start, where the directory is. */
  readonly body = new Bytes();
  readonly directory = Object.fromEntries(DIRECTORY.map((name) => [name, 0])) as Record<
    (typeof DIRECTORY)[number],
    number
  >;
  readonly rows = { sets: new Bytes(), boundaries: new Bytes(), stages: new Bytes() };
  private readonly strings = [...BOOLEANS];
  private readonly stringNumbers = new Map<string, number>();
  private readonly setNumbers = new Map<UnitSet, number>();
  private readonly parts: string[] = [];

  /** `earlier` is what `finish` gave. It is trusted. */
  constructor(earlier?: Buffer) {
    if (!earlier) {
      this.body.int(4, ...DIRECTORY.map(() => 0));
      this.numberOfSet(DOT);
      return;
    }
    const { directory } = this;
    DIRECTORY.forEach((name, index) => (directory[name] = earlier.readUInt32LE(4 * index)));
    const startOf = (string: number): number =>
      earlier.readUInt32LE(directory.stringEnds + 4 * string);
    this.body.raw(earlier.subarray(0, startOf(0)));
    for (let string = BOOLEANS.length; string < directory.stringCount; string++) {
      this.numberOfString(earlier.toString('utf8', startOf(string), startOf(string + 1)));
    }
    for (const name of TABLES) {
      const end = directory[name] + ROW_SIZES[name] * directory[COUNTS[name]];
      this.rows[name].raw(earlier.subarray(directory[name], end));
    }
    this.setNumbers.set(DOT, 0);
  }

  countOf(table: (typeof TABLES)[number]): number {
    return this.rows[table].length / ROW_SIZES[table];
  }

  /** A property's or a part's. */
  numberOfField(key: string): number {
    if (isProperty(key)) return indexOfProperty(key);
    if (!this.parts.includes(key)) this.parts.push(key);
    return FIRST_PART + this.parts.indexOf(key);
  }

  numberOfString(text: string): number {
    let number = this.stringNumbers.get(text);
    if (number === undefined) this.stringNumbers.set(text, (number = this.strings.push(text) - 1));
    return number;
  }

  numberOfValue(key: string, text: string): number {
    const isBoolean = isProperty(key) && propertyOf(key).type === 'bool';
    return isBoolean ? BOOLEANS.indexOf(text) : this.numberOfString(text);
  }

  /** Its ranges beyond ASCII go into the body, so code must be written elsewhere meanwhile. */
  numberOfSet(set: UnitSet): number {
    let number = this.setNumbers.get(set);
    if (number !== undefined) return number;
    this.setNumbers.set(set, (number = this.countOf('sets')));
    if (number > MAX_SETS) throw new PatternLimitError(`the rules have over ${MAX_SETS} classes`);
    const wide = set.ranges.filter(([, last]) => last >= 0x80);
    this.rows.sets.raw(set.asciiBits).int(4, this.body.length);
    this.body.int(2, wide.length, ...wide.flat());
    return number;
  }

  /** Notes what the matcher must have room for. */
  need(name: 'choiceCount' | 'frameCount' | 'mostKeys', count: number): void {
    this.directory[name] = Math.max(this.directory[name], count);
  }

  finish(): Buffer {
    const out = new Bytes().raw(this.body.bytes());
    const directory = { ...this.directory, stringCount: this.strings.length };
    const ends = [out.length, ...this.strings.map((text) => out.raw(Buffer.from(text)).length)];
    directory.stringEnds = out.length;
    for (const end of ends) out.int(4, end);
    for (const name of TABLES) {
      [directory[name], directory[COUNTS[name]]] = [out.length, this.countOf(name)];
      out.raw(this.rows[name].bytes());
    }
    DIRECTORY.forEach((name, index) => out.set(4 * index, 4, directory[name]));
    return out.bytes();
  }
}
