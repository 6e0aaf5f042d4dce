/** Gathers the lists of a file's index. Our engine raises the text, so they need one case only. */
import { EDGE } from '../pattern/char-set';
import type { Clause, Literal } from './clause';
import { rareKeys, rarest, type Key, type Keyed } from './keys';
import { isNode, type GraphNode, type Target } from './node';
import { isOrdinary, isOrdinaryAsWritten, isOrdinaryOnAndroid } from './ordinary';

const LENGTHS = [8, 5, 4, 3];
/** A longer text has a rarer window than its start, such as the "com" of an app's package. */
const ANCHORED_UP_TO = 5;
/** What a key should not be, if it can be helped: each allows more than the one before. */
const LEVELS = [isOrdinary, isOrdinaryOnAndroid, isOrdinaryAsWritten, () => false];
/** Stand in for the ordinary windows of a text that holds one, so that a request has few keys. */
const ORDINARY_KEYS = ['CHROM', 'SAFAR', 'ANDRO', 'LINUX', 'MOBIL', 'BUILD', 'WEBKI', 'GECKO'];
/** The empty window at the start, which every text holds. */
const ALWAYS = EDGE;

/** A part of a graph that leads to `failure` unless a text holds one of the keys. */
export interface Entry {
  /** Each window, and where to walk from if it is the leftmost. One that starts the text has EDGE. */
  keys: [window: string, start: Target][];
  failure: Target;
}

/** Entries that are tried in turn. */
export interface List {
  entries: Entry[];
  otherwise: Target;
}

/** The nodes of a clause: where they start, and where they lead if it does not hold. */
export interface Tested {
  start: Target;
  failure: Target;
}

const isRaised = (text: string): boolean => !/[a-z]/.test(text);

function windowOf({ window, carrier }: Key): string {
  if (window[0] === EDGE || /\d/.test(window) || !isOrdinaryOnAndroid(window)) return window;
  return ORDINARY_KEYS.find((key) => carrier.includes(key)) ?? window;
}

export class Lists {
  constructor(
    readonly byRoot = new Map<GraphNode, List>(),
    private readonly levels = LEVELS,
  ) {}

  /** For lists that few walks reach. Every request would pay for finding an ordinary key of theirs. */
  seldomReached(): Lists {
    return new Lists(this.byRoot, [isOrdinary]);
  }

  /** For a graph that leads to `otherwise` if none of the clauses holds. */
  addClauses(
    root: Target,
    clauses: Clause[],
    tested: Map<Clause, Tested>,
    otherwise: Target,
  ): void {
    const raised = clauses.map(({ literals }) =>
      literals.map((literal): Literal => ({ ...literal, texts: literal.texts.filter(isRaised) })),
    );
    const options = {
      ...rareKeys(raised.flat(), LENGTHS),
      anchoredUpTo: ANCHORED_UP_TO,
      keepsFieldStart: true,
    };
    const choose = (literals: Literal[]): Keyed | undefined =>
      this.levels.reduce<Keyed | undefined>(
        (found, isCommon) => found ?? rarest(literals, { ...options, isCommon }),
        undefined,
      );
    const windowsOf = (literals: Literal[]): string[] => {
      const literal = choose(literals)?.literal;
      // One ordinary text among a literal's should not give the others ordinary keys.
      const keys = literal?.texts.flatMap(
        (text) => choose([{ ...literal, texts: [text] }])?.keys.flat() ?? [],
      );
      return keys?.map(windowOf) ?? [ALWAYS];
    };
    const entries = clauses.map((clause, index): Entry => {
      const { start, failure } = tested.get(clause) as Tested;
      return {
        keys: [...new Set(windowsOf(raised[index]))].map((window) => [window, start]),
        failure,
      };
    });
    this.add(root, entries, otherwise);
  }

  /** For nodes that follow the leftmost of some windows. */
  addTable(root: Target, branches: Entry['keys'], failure: Target): void {
    this.add(root, [{ keys: branches.filter(([window]) => isRaised(window)), failure }], failure);
  }

  /** Graphs are built from the back, so a list grows at its front. */
  private add(root: Target, entries: Entry[], otherwise: Target): void {
    if (!isNode(root) || root === otherwise || this.byRoot.has(root)) return;
    const following = isNode(otherwise) && this.byRoot.get(otherwise);
    if (following) this.byRoot.delete(otherwise);
    const rest = following || { entries: [], otherwise };
    this.byRoot.set(root, { ...rest, entries: [...entries, ...rest.entries] });
  }
}
