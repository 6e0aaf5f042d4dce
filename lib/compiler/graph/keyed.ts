/** Makes the lists that a file's index holds. Our engine raises the text, so they need one case only. */
import { EDGE } from '../pattern/char-set';
import type { Clause, Literal } from './clause';
import { rareKeys, rarest } from './keys';
import { hashOf, isNode, LAST_POSITION } from './node';
import type { IndexKey, ListEntry, Target } from './node';
import { isOrdinary, isOrdinaryAsWritten, isOrdinaryOnAndroid } from './ordinary';

const LENGTHS = [8, 5, 4, 3];
/** A longer text has a rarer window than its start, such as the "com" of an app's package. */
const ANCHORED_UP_TO = 5;
/** What a key should not be, if it can be helped: each allows more than the one before. */
const LEVELS = [isOrdinary, isOrdinaryOnAndroid, isOrdinaryAsWritten, () => false];
/** The empty window, which every text holds. */
const ALWAYS = [EDGE];

/** The nodes of a clause: where they start, and where they lead if it does not hold. */
export interface Tested {
  start: Target;
  failure: Target;
}

const isRaised = (text: string): boolean => !/[a-z]/.test(text);

function keyOf(window: string, start: Target): IndexKey {
  const atStart = window[0] === EDGE;
  const text = window.slice(+atStart);
  return { length: text.length, last: atStart ? 0 : LAST_POSITION, hash: hashOf(text), start };
}

export function clauseEntries(clauses: Clause[], tested: Map<Clause, Tested>): ListEntry[] {
  const raised = clauses.map(({ literals }) =>
    literals.map((literal): Literal => ({ ...literal, texts: literal.texts.filter(isRaised) })),
  );
  const options = { ...rareKeys(raised.flat(), LENGTHS), anchoredUpTo: ANCHORED_UP_TO };
  const windowsOf = (literals: Literal[]): string[] => {
    for (const isCommon of LEVELS) {
      const found = rarest(literals, { ...options, isCommon });
      if (found) return found.keys.flat().map((key) => key.window);
    }
    return ALWAYS;
  };
  return clauses.map((clause, index) => {
    const { start, failure } = tested.get(clause) as Tested;
    const windows = new Set(windowsOf(raised[index]));
    return { keys: [...windows].map((window) => keyOf(window, start)), failure };
  });
}

/** The entry for a node that follows the leftmost of some windows. */
export function tableEntry(branches: [string, Target][], failure: Target): ListEntry {
  const keys = branches.filter(([window]) => isRaised(window));
  return { keys: keys.map(([window, start]) => keyOf(window, start)), failure };
}

/** Gives the graph from `root` to `otherwise` its list, and returns the root. */
export function withList(root: Target, entries: ListEntry[], otherwise: Target): Target {
  if (isNode(root) && root !== otherwise) root.list ??= { entries, otherwise };
  return root;
}
