import { EDGE } from '../pattern/char-set';
import { withAfter, withBefore, type Literal } from './clause';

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
}

function keyIn(carrier: string, options: KeyOptions): Key | undefined {
  const whole = carrier[0] === EDGE ? carrier.slice(1) : carrier;
  // What starts every field would only crowd the keys together.
  const inField = whole.replace(/^;? ?/, '');
  const text = inField.length >= options.minAlone ? inField : whole;
  for (const length of options.lengths) {
    for (let at = 0; at + length <= text.length; at++) {
      const window = text.slice(at, at + length);
      if (!options.isCommon(window)) return { window, carrier: whole };
    }
    if (length <= text.length) break;
  }
  return undefined;
}

/** Keys of which one is present whenever the text is; undefined if only common ones would do. */
export function keysOfText(text: string, literal: Literal, options: KeyOptions): Key[] | undefined {
  const { before, after } = literal;
  const choices = [() => withAfter(text, after), () => withBefore(before, text), () => [text]];
  if (text.length >= options.minAlone) choices.unshift(() => [text]);
  for (const carriers of choices) {
    const keys = carriers().map((carrier) => keyIn(carrier, options));
    if (keys.every((key) => key !== undefined)) return keys;
  }
  return undefined;
}

/** The literal of a clause that is best to search for first, with the keys of each of its texts. */
export function rarest(
  literals: Literal[],
  options: KeyOptions,
): { literal: Literal; keys: Key[][] } | undefined {
  for (const literal of literals.toSorted((a, b) => b.texts[0].length - a.texts[0].length)) {
    const keys = literal.texts.map((text) => keysOfText(text, literal, options));
    if (keys.every((one) => one !== undefined)) return { literal, keys };
  }
  return undefined;
}
