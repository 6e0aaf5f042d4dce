/** The signs, in a template's model field, of a rule that the template's sample did not meet. */
import type { Rule } from '../../lib/compiler/graph/build';
import { spell, UPPER_CASE, type Literal } from '../../lib/compiler/graph/clause';
import type { Lists } from '../../lib/compiler/graph/keyed';
import { rareKeys, rarest } from '../../lib/compiler/graph/keys';
import type { Target } from '../../lib/compiler/graph/node';
import { Nodes } from '../../lib/compiler/graph/nodes';
import { isOrdinaryOnAndroid } from '../../lib/compiler/graph/ordinary';
import { EDGE } from '../../lib/compiler/pattern/char-set';
import { forClients } from './neighbours';

/** A false sign costs a whole detection, so long literals get longer keys than in other gates. */
const LENGTHS = [12, 8, 5, 4, 3];
/** Ordinary as these are, in a model field they change the answer. */
const ORDINARY = ['MOBIL', '; K)', '; K B', '; BUILD/', 'LINUX', 'CHROM', 'SAFAR', 'N-US)'];

export function signsOf(rules: Rule[]): Set<string> {
  const spelling = forClients(UPPER_CASE);
  const tests = rules
    .flatMap((rule) => rule.terms)
    .filter(({ needs }) => !needs.some(({ text }) => text.startsWith(EDGE) || text.endsWith(EDGE)))
    .map((term) => spell(term, spelling).literals);
  const rare = rareKeys(tests.flat(), LENGTHS);
  const lessRare = { ...rare, isCommon: isOrdinaryOnAndroid };
  // A text that every template's field starts with is no sign of anything.
  const isSign = ({ texts }: Literal): boolean => !/^.{0,9}; ?[\dA-Z]?$/.test(texts[0]);
  const withoutVersion = (literal: Literal): Literal => ({
    ...literal,
    texts: literal.texts.map((text) => text.replace(/^ANDROID [\d.]+(?=; ...)/, '')),
  });
  const found = tests.flatMap((literals) => {
    const signs = literals.filter(isSign).map(withoutVersion);
    return (rarest(signs, rare) ?? rarest(signs, lessRare))?.keys.flat() ?? [];
  });
  const windows = found.map((key) => key.window).filter((window) => window[0] !== EDGE);
  return new Set([...windows, ...ORDINARY]);
}

/** Leads to `hit` if a field holds any of the signs. */
export function gateOf(signs: Set<string>, hit: Target, miss: Target, lists: Lists): Target {
  const root = new Nodes().anyOf(signs, hit, miss);
  lists.addTable(
    root,
    [...signs].map((sign) => [sign, hit]),
    miss,
  );
  return root;
}

/** Whether a model, in upper case, holds a sign where it stands in a user agent. */
export function hasSign(signs: Set<string>, model: string): boolean {
  return [`; ${model})`, `; ${model} BUILD/`].some((field) =>
    [...field].some((_, at) => LENGTHS.some((length) => signs.has(field.slice(at, at + length)))),
  );
}
