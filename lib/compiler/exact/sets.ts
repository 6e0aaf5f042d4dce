// Sets of UTF-16 units. No header holds NUL, so that stands for the start or end of the text.

const LAST_UNIT = 0xffff;
type Range = [first: number, last: number];

/** Equal sets are the same object. */
export class UnitSet {
  private static readonly known = new Map<string, UnitSet>();

  private constructor(readonly ranges: readonly Range[]) {}

  static of(...ranges: Range[]): UnitSet {
    const merged: Range[] = [];
    for (const [first, last] of ranges.sort((a, b) => a[0] - b[0])) {
      const previous = merged.at(-1);
      if (previous && first <= previous[1] + 1) previous[1] = Math.max(previous[1], last);
      else if (first <= last) merged.push([first, last]);
    }
    const name = merged.join();
    if (!this.known.has(name)) this.known.set(name, new UnitSet(merged));
    return this.known.get(name) as UnitSet;
  }

  has(unit: number): boolean {
    for (const range of this.ranges) if (unit <= range[1]) return unit >= range[0];
    return false;
  }

  with(other: UnitSet): UnitSet {
    return other === this ? this : UnitSet.of(...this.ranges, ...other.ranges);
  }

  /** Every other character. The edge is none. */
  get others(): UnitSet {
    const bounds = [0, ...this.ranges.flat(), LAST_UNIT + 1];
    return UnitSet.of(
      ...Array.from({ length: bounds.length / 2 }, (_, i): Range => [
        bounds[2 * i] + 1,
        bounds[2 * i + 1] - 1,
      ]),
    );
  }

  /** A bit for each ASCII character, as the engine tests them. */
  get asciiBits(): Uint8Array {
    const bits = new Uint8Array(16);
    for (let unit = 0; unit < 0x80; unit++) bits[unit >> 3] |= +this.has(unit) << (unit & 7);
    return bits;
  }

  meets(other: UnitSet): boolean {
    for (const own of this.ranges) {
      for (const range of other.ranges) if (own[0] <= range[1] && range[0] <= own[1]) return true;
    }
    return false;
  }

  covers(other: UnitSet): boolean {
    return other.ranges.every(([a, b]) => this.ranges.some(([c, d]) => c <= a && b <= d));
  }
}

const units: UnitSet[] = [];
export const unitSet = (unit: number): UnitSet => (units[unit] ??= UnitSet.of([unit, unit]));

const listed = (text: string): UnitSet =>
  UnitSet.of(...Array.from(text, (one): Range => [one.charCodeAt(0), one.charCodeAt(0)]));

export const NOTHING = UnitSet.of();
export const EDGE = unitSet(0);
export const ANYTHING = UnitSet.of([0, LAST_UNIT]);
export const DOT = listed('\n\r\u2028\u2029').others;
export const DIGIT = UnitSet.of([0x30, 0x39]);
export const WORD = DIGIT.with(UnitSet.of([0x41, 0x5a], [0x5f, 0x5f], [0x61, 0x7a]));
export const NOT_WORD = WORD.others.with(EDGE);
export const SPACE = listed('\t\n\v\f\r \xa0\u1680\u2028\u2029\u202f\u205f\u3000\ufeff').with(
  UnitSet.of([0x2000, 0x200a]),
);

/** The units that the `i` flag makes alike, as ECMAScript's Canonicalize does without `u`. */
function caseGroups(first: number, last: number): number[][] {
  const groups = new Map<number, number[]>();
  for (let unit = first; unit <= last; unit++) {
    const upper = String.fromCharCode(unit).toUpperCase();
    const isKept = upper.length > 1 || (unit >= 0x80 && upper < '\x80');
    const canonical = isKept ? unit : upper.charCodeAt(0);
    groups.set(canonical, [...(groups.get(canonical) ?? []), unit]);
  }
  return [...groups.values()].filter((group) => group.length > 1);
}

const ASCII_CASES = caseGroups(0, 0x7f);
const NOT_ASCII = UnitSet.of([0x80, LAST_UNIT]);
let otherCases: number[][] | undefined;
const closed = new Map<UnitSet, UnitSet>();

export function inEveryCase(set: UnitSet): UnitSet {
  if (!closed.has(set)) {
    const isMixed = set.meets(NOT_ASCII) && !set.covers(NOT_ASCII);
    const groups = ASCII_CASES.concat(isMixed ? (otherCases ??= caseGroups(0x80, LAST_UNIT)) : []);
    const added = groups.filter((group) => group.some((unit) => set.has(unit))).flat();
    closed.set(set, UnitSet.of(...set.ranges, ...added.map((unit): Range => [unit, unit])));
  }
  return closed.get(set) as UnitSet;
}
