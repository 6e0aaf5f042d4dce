import { EDGE } from '../pattern/char-set';
import { withAfter, withBefore, type Literal } from './clause';
import { isOrdinary } from './ordinary';

/** A window that is searched for in place of the longer text that carries it. */
export interface Key {
  window: string;
  carrier: string;
}

export interface KeyOptions {
  /** Descending. Few lengths mean few scans; long ones mean few false hits. */
  lengths: number[];
  /** A text shorter than this is keyed together with its neighbours. */
  minAlone: number;
  /** A window that would be found in too many requests to be of use. */
  isCommon(window: string): boolean;
  /** The window of least cost is chosen; without this, the first. */
  cost?(window: string): number;
}

const MAX_SURROUNDINGS = 30;
/** A gate tests the start of the text with one probe of this many bytes. */
const START_LENGTH = 3;

function keyIn(carrier: string, options: KeyOptions): Key | undefined {
  const start = carrier.slice(0, 1 + START_LENGTH);
  if (options.cost && start[0] === EDGE && !options.isCommon(start))
    return { window: start, carrier };
  const whole = carrier[0] === EDGE ? carrier.slice(1) : carrier;
  // What starts every field would only crowd the keys together.
  const inField = whole.replace(/^;? ?/, '');
  const text = inField.length >= options.minAlone ? inField : whole;
  const length = options.lengths.find((one) => one <= text.length) ?? Infinity;
  let best: { window: string; cost: number } | undefined;
  for (let at = 0; at + length <= text.length && best?.cost !== 0; at++) {
    const window = text.slice(at, at + length);
    const cost = options.cost?.(window) ?? 0;
    if ((!best || cost < best.cost) && !options.isCommon(window)) best = { window, cost };
  }
  return best && { window: best.window, carrier: whole };
}

/** Keys of which one is present whenever the text is; undefined if only common ones would do. */
function keysOfText(text: string, literal: Literal, options: KeyOptions): Key[] | undefined {
  const { before, after } = literal;
  const choices = [() => withAfter(text, after), () => withBefore(before, text), () => [text]];
  if (text.length >= options.minAlone) choices.unshift(() => [text]);
  else if (options.cost && text.length <= 2 && before.length * after.length <= MAX_SURROUNDINGS) {
    choices.unshift(() => withBefore(before, text).flatMap((one) => withAfter(one, after)));
  } else if (options.cost && !after) choices.shift();
  for (const carriers of choices) {
    const keys = carriers().map((carrier) => keyIn(carrier, options));
    if (keys.every((key) => key !== undefined)) return keys;
  }
  return undefined;
}

/** A window that many literals share, such as "Browser/", or that is mostly ordinary, is in many requests. */
export function costOfWindows(literals: Literal[], lengths: number[]): (window: string) => number {
  const counts = new Map<string, number>();
  for (const text of literals.map(({ texts }) => texts[0].toUpperCase())) {
    for (const length of lengths) {
      for (let at = 0; at + length <= text.length; at++) {
        const window = text.slice(at, at + length);
        counts.set(window, (counts.get(window) ?? 0) + 1);
      }
    }
  }
  return (window) => {
    let cost = Math.log2(counts.get(window.toUpperCase()) ?? 1);
    for (let at = 0; at + 3 <= window.length; at++) cost += +isOrdinary(window.slice(at, at + 3));
    return cost;
  };
}

/** The literal of a clause that is best to search for first, with the keys of each of its texts. */
export function rarest(
  literals: Literal[],
  options: KeyOptions,
): { literal: Literal; keys: Key[][] } | undefined {
  const { cost } = options;
  const longestFirst = literals.toSorted((a, b) => b.texts[0].length - a.texts[0].length);
  const candidates = longestFirst.flatMap((literal, index) => {
    if (cost && index > 0 && literal.texts[0].length < 3) return [];
    const keys = literal.texts.map((text) => keysOfText(text, literal, options));
    return keys.every((one) => one !== undefined) ? [{ literal, keys }] : [];
  });
  // Each byte less makes a window likelier to be there by chance.
  const risk = ([[{ window }]]: Key[][]): number => (cost ? cost(window) - window.length / 2 : 0);
  return candidates.sort((a, b) => risk(a.keys) - risk(b.keys))[0];
}
