/** Encodes what native/core/refine runs. docs/compiled-files.md gives the format. */
import type { Read } from './pattern/captures';
import { NON_ASCII, type CharSet } from './pattern/char-set';
import { PatternError } from './pattern/paths';
import { indexOfProperty, propertyOf } from './properties';

/** A piece of a value: fixed text, text from the request, another property's value, or a template's blank. */
export type Part = string | Read | { property: string } | { blank: number };

/** Holds if the property has one of the values; '' stands for no value. */
export interface Condition {
  key: string;
  values: string[];
  negate?: boolean;
}

const DIGIT_ZERO = 0x30;
const MAX_NUMBER = 64 * 64 - 1;
const CLEAN_UPS = { none: 'n', version: 'v', name: 'w', model: 'm' };
const SIDES = { after: '>', before: '<', around: '=' };

export function encodeNumber(value: number): string {
  if (value > MAX_NUMBER) throw new PatternError(`a text or list is longer than ${MAX_NUMBER}`);
  return String.fromCharCode(DIGIT_ZERO + (value >> 6), DIGIT_ZERO + (value & 63));
}

export const encodeText = (text: string): string => encodeNumber(Buffer.byteLength(text)) + text;

export const encodeList = (items: string[]): string => encodeNumber(items.length) + items.join('');
const encodeProperty = (key: string): string => encodeNumber(indexOfProperty(key));

/** The commonest sets, which the engine knows by a letter. */
const SET_LETTERS = new Map([
  ['@@@@@@@@@@@@OOC@@@@@@@@@@@@@@@@@@', 'd'],
  ['@@@@@@@@@@@DOOC@@@@@@@@@@@@@@@@@@', 'v'],
  ['@@@@@@@@@@@DOOC@@@@@@@@H@@@@@@@@@', 'u'],
  ['@@@@@@@@@@@@OOC@NOOOOOG@NOOOOOG@@', 'a'],
  ['@@@@@@@@OOMGOOGOOOOOOOOOOOOOOOOGO', 'f'],
  ['@@@@@@@@OOOGOOGOOOOOOOOOOOOOOOOGO', 'g'],
  ['@@@@@@@@OOOOOOOOOOOOOOOOOOOOOOOGO', 'p'],
]);

const encodedSets = new Map<CharSet, string>();

/** Four bits a byte for ASCII, then one byte for everything above it. */
function encodeSet(set: CharSet): string {
  let encoded = encodedSets.get(set);
  if (encoded === undefined) {
    const bytes = Array<number>(33).fill(0x40);
    for (const code of Buffer.from(set.replace(NON_ASCII, ''))) bytes[code >> 2] |= 1 << (code & 3);
    if (set.includes(NON_ASCII)) bytes[32] = 0x4f;
    const bits = String.fromCharCode(...bytes);
    encodedSets.set(set, (encoded = SET_LETTERS.get(bits) ?? `s${bits}`));
  }
  return encoded;
}

function encodePart(part: Part): string {
  if (typeof part === 'string') return `T${encodeText(part)}`;
  if ('property' in part) return `P${encodeProperty(part.property)}`;
  if ('blank' in part) return `B${encodeNumber(part.blank)}`;
  return [
    SIDES[part.side],
    part.startsWithDigit ? 'd' : 'a',
    encodeNumber(part.keep),
    encodeNumber(Math.min(part.max, MAX_NUMBER)),
    encodeSet(part.chars),
    encodeText(part.stop),
    encodeList(part.anchors.map(encodeText)),
  ].join('');
}

export const encodeParts = (parts: Part[]): string => encodeList(parts.map(encodePart));

/** Ends the steps unless the condition holds. */
export function conditionStep({ key, values, negate }: Condition): string {
  return (negate ? '!' : '?') + encodeProperty(key) + encodeList(values.map(encodeText));
}

export const clearStep = (key: string): string => `-${encodeProperty(key)}`;

/** Sets the property, unless the parts come to nothing. */
export function setStep(key: string, parts: Part[]): string {
  const { cleanUp } = propertyOf(key);
  const isFixed = parts.every((part) => typeof part === 'string');
  const vendor = !isFixed && cleanUp === 'model' ? encodeProperty('hardwareVendor') : '';
  return `+${encodeProperty(key)}${CLEAN_UPS[isFixed ? 'none' : cleanUp]}${vendor}${encodeParts(parts)}`;
}

/** How and when a stage runs. */
export interface Plan {
  /** The one that the stage changes. */
  component: number;
  /** Search the text with its ASCII letters raised. */
  ignoreCase: boolean;
  when?: Condition[];
  /** The conditions in its leaves. A stage is skipped if nothing that is wanted depends on it. */
  consults?: Condition[];
  /** What to search, if not the header as it is. */
  input?: Part[];
  /** One of the bundled stages on the user agent: a shortcut skips it, and its walk is limited. */
  covered?: boolean;
  /** Only the shortcut runs the stage. */
  onCall?: boolean;
}

export function encodePlan(plan: Plan): string {
  const { component, when = [], consults = [], input } = plan;
  const flags =
    +plan.ignoreCase | (+!!plan.covered << 1) | (+!!plan.onCall << 2) | (+!!plan.covered << 3);
  const keys = [...when, ...consults].map(({ key }) => key);
  for (const part of input ?? [])
    if (typeof part === 'object' && 'property' in part) keys.push(part.property);
  const components = keys.reduce((bits, key) => bits | (1 << propertyOf(key).component), 0);
  const guard = encodeText(when.map(conditionStep).join(''));
  return (
    [flags, component, components].map(encodeNumber).join('') +
    guard +
    (input ? encodeParts(input) : '')
  );
}

/** The profiles that the shortcut refers to by their place in this list. */
export const encodeIds = (ids: number[]): string =>
  encodeList(
    ids.map((id) => [24, 12, 0].map((shift) => encodeNumber((id >>> shift) & MAX_NUMBER)).join('')),
  );

/** Splits a run of encoded texts. */
export function decodeTexts(encoded: string): string[] {
  const bytes = Buffer.from(encoded);
  const texts: string[] = [];
  for (let at = 0; at < bytes.length;) {
    const end = at + 2 + ((bytes[at] - DIGIT_ZERO) << 6) + (bytes[at + 1] - DIGIT_ZERO);
    texts.push(bytes.toString('utf8', at + 2, end));
    at = end;
  }
  return texts;
}
