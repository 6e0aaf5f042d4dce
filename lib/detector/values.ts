import { decodeUtf8 } from '../util/utf8';
import { Answer, Patch, PatchKind, Profile } from './addon';
import type { NativeProperty } from './addon';
import type { DataSet } from './data-set';
import { engine } from './host';
import type { NoValueReason, Value } from './types';

export interface Property extends Readonly<NativeProperty> {
  /** Its position in the file. */
  readonly index: number;
  /** Its key in a Device. */
  readonly key: string;
  /** Its position among the selected properties of its component; -1 if it is not selected. */
  readonly column: number;
}

/** A property's decoded value. Cells are shared, so a list is copied before it is handed out. */
export interface Cell {
  readonly property: Property;
  /** As `match` gives it; undefined exactly when there is a `reason`. */
  readonly value: Value | undefined;
  readonly reason: NoValueReason | undefined;
  /** As a Device gives it. */
  readonly plain: Value | null;
}

/** The `plain` values of one profile, by column. */
export type Row = readonly (Value | null)[];

interface DecodedProfile {
  readonly id: number;
  readonly cells: readonly Cell[];
}

/** A damaged file could claim any number of values. */
const MOST_ITEMS = 2 ** 20;

/** The lengths are tested first, since comparing texts takes a call. */
const isKnown = (text: string): boolean =>
  text.length === 7 ? text !== 'Unknown' : text.length !== 3 || text !== 'N/A';

export const knownText = (text: string | undefined): string | null =>
  text !== undefined && isKnown(text) ? text : null;

const isHardwareScript = ({ name }: Property): boolean =>
  name.length === 25 && name.toLowerCase() === 'javascripthardwareprofile';

/** Whether a Device has the property's text as it is. */
export const isPlainText = (property: Property): boolean =>
  property.type === 'string' && !isHardwareScript(property);

const wrapHardwareScript = (script: string): string =>
  `var profileIds = []\n${script}\ndocument.cookie = "51D_ProfileIds=" + profileIds.join("|")`;

export function copyOf<T extends Value | null | undefined>(value: T): T {
  return typeof value === 'object' && value !== null ? (value.slice() as T) : value;
}

export function noValueCell(property: Property, reason: NoValueReason): Cell {
  return { property, value: undefined, reason, plain: null };
}

function toCell(property: Property, stored: string[]): Cell {
  const { type } = property;
  const texts = isHardwareScript(property) ? stored.map(wrapHardwareScript) : stored;
  const known = texts.filter((_, i) => isKnown(stored[i]));
  let value: Value;
  if (type === 'string[]') value = texts;
  else if (texts.length === 0) return noValueCell(property, 'EMPTY');
  else if (type === 'string' || type === 'javascript') value = texts.join('|');
  else if (texts.length > 1) return noValueCell(property, 'TOO_MANY_VALUES');
  else if (type === 'bool') value = texts[0] === 'True';
  else value = type === 'int' ? engine().parseInteger(texts[0]) : engine().parseDouble(texts[0]);
  let plain: Value | null = value;
  if (known.length < texts.length) {
    if (known.length === 0) plain = null;
    else if (type === 'string[]') plain = known;
  }
  return { property, value, reason: undefined, plain };
}

/** Compiled rules say "not known" by giving nothing, for a list as for any other type. */
export const emptyCell = (property: Property): Cell => ({ ...toCell(property, []), plain: null });

/** The value indexes of a property, out of what `NativeData.profile` returns. */
export function valueIndexes(profile: number[], { firstValue, valueCount }: Property): number[] {
  let start = 2;
  for (let end = profile.length; start < end;) {
    const middle = (start + end) >>> 1;
    if (profile[middle] < firstValue) start = middle + 1;
    else end = middle;
  }
  let end = start;
  while (end < profile.length && profile[end] < firstValue + valueCount) end++;
  return profile.slice(start, end);
}

/** The text of the patch at `answer[at]`, or undefined if it leaves no value. */
export function patchText(
  answer: ArrayLike<number>,
  at: number,
  texts: string,
): string | undefined {
  const kind = answer[at + Patch.Kind];
  if (kind === PatchKind.NoValue) return undefined;
  const text = texts.slice(answer[at + Patch.Start], answer[at + Patch.End]);
  if (kind === PatchKind.Ascii) return text;
  return decodeUtf8(Uint8Array.from(text, (byte) => byte.charCodeAt(0)));
}

/** The cell of a property whose one value is a text from the request. */
export function patchedCell(property: Property, text: string | undefined): Cell {
  return text === undefined ? noValueCell(property, 'EMPTY') : toCell(property, [text]);
}

/** The `plain` of that cell, without making one in the common cases. */
export function patchedPlain(property: Property, text: string | undefined): Value | null {
  if (text === undefined || !isKnown(text)) return null;
  if (isPlainText(property)) return text;
  if (property.type === 'string[]') return [text];
  if (property.type === 'bool') return text === 'True';
  return toCell(property, [text]).plain;
}

/** Decodes profiles and stored values on first use, and keeps a bounded number of them. */
export class Values {
  readonly #data: DataSet;
  readonly #columns: readonly (readonly Property[])[];
  readonly #rows: Map<number, Row>[];
  readonly #profiles: Map<number, DecodedProfile | null>[];
  readonly #stored = new Map<number, Cell>();
  /** What `item` has given so far, by stored value plus one. `Stored.None` so needs no test. */
  readonly items: (Value | null | undefined)[] = [null];
  readonly #budget: number;
  /** An estimate of the bytes held. */
  #size = 0;

  /** `columns` lists the selected properties of each component. */
  constructor(data: DataSet, columns: readonly (readonly Property[])[], budget: number) {
    this.#data = data;
    this.#columns = columns;
    this.#rows = columns.map(() => new Map());
    this.#profiles = columns.map(() => new Map());
    this.#budget = budget;
  }

  row(component: number, offset: number): Row {
    return this.#rows[component].get(offset) ?? this.#decodeRow(component, offset);
  }

  /** What a Device has for a property of the answer at `answer[at]`, if it has no patch. */
  plain(answer: ArrayLike<number>, at: number, property: Property): Value | null {
    const { component, column } = property;
    if (!this.#data.hasStored) {
      return copyOf(this.row(component, answer[at + Answer.Profiles + component])[column]);
    }
    const stored = this.#data.storedOf(answer, at, property);
    return stored < 0 ? null : copyOf(this.storedCell(property, stored).plain);
  }

  /** What a Device has for a property whose one value is `index`; for a list, its one item. */
  item(property: Property, index: number): Value | null {
    const text = this.#text(index);
    const { plain } = toCell(property, [text]);
    const item = Array.isArray(plain) ? plain[0] : plain;
    if (index < MOST_ITEMS) {
      this.#spend(24 + 2 * text.length);
      // Growing it a step at a time keeps it an array, where a gap would make it a dictionary.
      while (this.items.length <= index) this.items.push(undefined);
      this.items[index + 1] = item;
    }
    return item;
  }

  /** Null if the offset is `Profile.None`, or no valid profile is there. */
  profile(component: number, offset: number): DecodedProfile | null {
    let profile = this.#profiles[component].get(offset);
    if (profile === undefined) {
      profile = this.#decode(component, offset);
      this.#spend(160 + 8 * this.#columns[component].length);
      this.#profiles[component].set(offset, profile);
    }
    return profile;
  }

  /** The cell of a property whose one value is the stored value `index`. */
  storedCell(property: Property, index: number): Cell {
    let cell = this.#stored.get(index);
    if (cell?.property !== property) {
      const text = this.#text(index);
      cell = toCell(property, [text]);
      this.#spend(160 + 2 * text.length);
      this.#stored.set(index, cell);
    }
    return cell;
  }

  #decodeRow(component: number, offset: number): Row {
    const cells = this.#decode(component, offset)?.cells;
    const row = this.#columns[component].map((_, column) => cells?.[column].plain ?? null);
    this.#spend(96 + 8 * row.length);
    this.#rows[component].set(offset, row);
    return row;
  }

  #decode(component: number, offset: number): DecodedProfile | null {
    const data = this.#data;
    const profile = offset === Profile.None ? null : data.checked(data.native.profile(offset));
    if (profile === null) return null;
    const cells = this.#columns[component].map((property) => {
      const indexes = valueIndexes(profile, property);
      if (indexes.length === 1) return this.storedCell(property, indexes[0]);
      const texts = indexes.map((index) => this.#text(index));
      if (texts.length > 0) this.#spend(160 + 2 * texts.join().length);
      return data.isCompiled && texts.length === 0 ? emptyCell(property) : toCell(property, texts);
    });
    return { id: profile[0], cells };
  }

  #text(index: number): string {
    return this.#data.checked(this.#data.native.valueText(index));
  }

  #spend(bytes: number): void {
    this.#size += bytes;
    if (this.#size <= this.#budget) return;
    for (const cache of [...this.#rows, ...this.#profiles, this.#stored]) cache.clear();
    this.items.fill(undefined, 1);
    this.#size = bytes;
  }
}
