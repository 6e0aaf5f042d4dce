// Chooses the keys of a branch: windows of four symbols, one of which is in every match. A symbol
// is a capital, a digit, or a space for anything else, the edges of the text included.
import { ORDINARY_USER_AGENTS } from '../ordinary';
import { EDGE, UnitSet } from './sets';
import { MAX_SUBJECT, type Step } from './steps';

const LENGTH = 4;
const ALPHANUMERIC = UnitSet.of([0x30, 0x39], [0x41, 0x5a], [0x61, 0x7a]);
const SYMBOLS = [...' 0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ'];

/** Costs are in units of one key that no request is likely to hold. */
export const GOOD_COST = 3;
const [NUMBER_COST, ONE_LETTER_COST, SHARING_COST] = [40, 3, 0.4];
/** Of a window that every request has; and of a key that every request has, neighbours and all. */
const CHECK_COST = 60;
export const TRY_COST = 1500;
/** The share of a key's cost that each neighbour saves. */
const [MOST_NEIGHBOURS, NEIGHBOUR_WORTH] = [3, 0.06];
/** After a run, a key no longer tells where the match starts. */
const ANYWHERE_FACTOR = 1.5;
/** Of the steps on one path. A key is not sought further. */
const MAX_DEPTH = 1500;

/** The engine adds this key to any text that is not all ASCII. */
const NOT_ASCII_KEY = '~~~~';
const ASCII = UnitSet.of([0, 0x7f]);

export const symbolsOf = (text: string): string => text.replace(/[^a-z\d]/gi, ' ').toUpperCase();

const known = new Map<UnitSet, string[]>();

export function symbolsIn(set: UnitSet): string[] {
  const isIn = (symbol: string): boolean =>
    symbol === ' '
      ? !ALPHANUMERIC.covers(set)
      : set.has(symbol.charCodeAt(0)) || set.has(symbol.toLowerCase().charCodeAt(0));
  if (!known.has(set)) known.set(set, SYMBOLS.filter(isIn));
  return known.get(set) as string[];
}

function* windowsOf(symbols: string): Generator<string> {
  for (let at = 0; at + LENGTH <= symbols.length; at++) yield symbols.slice(at, at + LENGTH);
}

export const shapeOf = (window: string): string => window.replace(/\d/g, '0');

const ORDINARY = ORDINARY_USER_AGENTS.map((text) => {
  const capitals = shapeOf(`\0${text.toUpperCase()}\0\0\0`);
  return { capitals, symbols: symbolsOf(capitals) };
});
const ORDINARY_WINDOWS = new Set(ORDINARY.flatMap(({ symbols }) => [...windowsOf(symbols)]));

/** The share of requests that are likely to hold a key, whatever its digits. */
function shareOf(window: string, { before, after, isExact } = NO_NEIGHBOURS): number {
  const shape = shapeOf(window);
  if (!ORDINARY_WINDOWS.has(shape)) return 0;
  const count = ORDINARY.filter(({ capitals, symbols }) => {
    const text = isExact ? capitals : symbols;
    for (let at = -1; (at = symbols.indexOf(shape, at + 1)) >= 0;) {
      if (text.endsWith(shapeOf(before), at) && text.startsWith(shapeOf(after), at + LENGTH))
        return true;
    }
    return false;
  }).length;
  // Whatever is in one ordinary user agent is far from rare.
  return count && (count + 3) / (ORDINARY.length + 3);
}

/** What is known to lie beside a window, three characters at most on each side. */
interface Neighbours {
  before: string;
  after: string;
  /** They are the text in capitals, with its own punctuation, and not symbols. */
  isExact: boolean;
}

const NO_NEIGHBOURS: Neighbours = { before: '', after: '', isExact: false };

/** Those of the window that ends at `end`. */
const neighboursIn = (text: string, end: number, isExact: boolean): Neighbours => ({
  before: text.slice(Math.max(0, end - LENGTH - MOST_NEIGHBOURS), end - LENGTH),
  after: text.slice(end, end + MOST_NEIGHBOURS),
  isExact,
});

export interface Key extends Neighbours {
  window: string;
  /** Where the window ends in the match, plus one less than its length; Infinity if anywhere. */
  place: number;
}

/** The cheapest keys from one step on: its own, and those of further plans at a distance. */
interface Plan {
  cost: number;
  distance: number;
  windows?: string[];
  neighbours?: Neighbours;
  further?: Plan[];
}

const NO_PLAN: Plan = { cost: Infinity, distance: 0 };
const cheaper = (a: Plan, b: Plan): Plan => (b.cost < a.cost ? b : a);

function allOf(further: Plan[], distance: number): Plan {
  const cost = further.reduce((sum, plan) => sum + plan.cost, 0);
  return { cost: distance === Infinity ? cost * ANYWHERE_FACTOR : cost, distance, further };
}

/** The symbols that every match has first, from a step on. */
function certainSymbols(step: Step | undefined): string {
  if (step?.op === 'text') return symbolsOf(step.text);
  if (step?.op === 'mark') return certainSymbols(step.next);
  if (step?.op === 'look') return certainSymbols(step.other);
  if (step?.op !== 'set' && step?.op !== 'setOrEnd' && step?.op !== 'nextIn') return '';
  const [only, ...others] = symbolsIn(step.op === 'setOrEnd' ? step.set.with(EDGE) : step.set);
  if (!only || others.length > 0) return '';
  return step.op === 'set' ? only + certainSymbols(step.next) : only;
}

interface Facts {
  /** Of a key with this window, apart from the candidates that it gives. */
  cost: number;
  share: number;
  hasLetters: boolean;
}

function factsOf(window: string): Facts {
  const letters = window.replace(/[ \d]/g, '').length;
  const share = shareOf(window);
  let cost = 1 + share * CHECK_COST;
  if (letters === 0) cost += NUMBER_COST * (1 - share);
  else if (letters === 1) cost += ONE_LETTER_COST / (/\d/.test(window) ? 6 : 0.1);
  return { cost, share, hasLetters: letters > 0 };
}

/** Knows what the windows cost among the rules of one list. */
export class KeyChooser {
  private readonly counts = new Map<string, number>();
  private readonly facts = new Map<string, Facts>();
  private readonly uses = new Map<string, number>();
  private readonly plans = new WeakMap<Step, Map<string, Plan>>();
  private readonly runs = new WeakMap<Step, Step>();
  private depth = 0;

  /** A window that many of the patterns hold is likely to be in many requests. */
  constructor(patterns: string[]) {
    for (const pattern of patterns) {
      const literals = pattern.replace(/\\[a-z]|\(\?<?[:=!]/gi, '|').split(/[|()[\]{}?*+^$]/);
      for (const literal of literals) {
        for (const window of windowsOf(` ${symbolsOf(literal.replaceAll('\\', ''))} `)) {
          this.counts.set(window, (this.counts.get(window) ?? 0) + 1);
        }
      }
    }
  }

  /** That of the best window in some symbols. */
  bestCostIn(symbols: string): number {
    return Math.min(...[...windowsOf(symbols)].map((window) => this.costOf(window)));
  }

  /** Undefined if they would cost more than `most`. */
  keysOf(start: Step, followsBreak: boolean, most: number): Key[] | undefined {
    const plan = this.planOf(start, followsBreak ? ' ' : '');
    if (plan.cost > most) return undefined;
    const keys = new Map<string, Key>();
    const collect = (one: Plan, from: number): void => {
      const { cost, distance, windows = [], neighbours = NO_NEIGHBOURS, further = [] } = one;
      if (cost === 0) return;
      const end = from + distance;
      const place = end < MAX_SUBJECT ? end - (LENGTH - 1) : Infinity;
      for (const window of windows) {
        const name = JSON.stringify([window, place, neighbours]);
        keys.set(name, { window, place, ...neighbours });
      }
      for (const next of further) collect(next, end);
    };
    collect(plan, 0);
    for (const { window } of keys.values()) this.uses.set(window, (this.uses.get(window) ?? 0) + 1);
    return [...keys.values()];
  }

  /** `share` is that of the requests that hold the window with its neighbours. */
  private costOf(window: string, share?: number): number {
    let facts = this.facts.get(window);
    if (!facts) this.facts.set(window, (facts = factsOf(window)));
    const sharers = Math.max(this.counts.get(window) ?? 0, this.uses.get(window) ?? 0);
    const nomination = (share ?? facts.share) * (facts.hasLetters ? TRY_COST : NUMBER_COST);
    return facts.cost + SHARING_COST * Math.sqrt(sharers) + nomination;
  }

  /** A key that ends with any of the symbols that may come next. */
  private ending(seen: string, symbols: string[]): Plan {
    if (seen.length < LENGTH - 1) return NO_PLAN;
    const windows = symbols.map((symbol) => seen + symbol);
    return { cost: windows.reduce((sum, one) => sum + this.costOf(one), 0), distance: 1, windows };
  }

  /** `seen` has the last symbols before the step, if they are known: three at most. */
  private planOf(step: Step, seen: string): Plan {
    if (this.depth > MAX_DEPTH) return NO_PLAN;
    let plans = this.plans.get(step);
    if (!plans) this.plans.set(step, (plans = new Map()));
    let plan = plans.get(seen);
    if (!plan) {
      this.depth++;
      plans.set(seen, (plan = this.choose(step, seen)));
      this.depth--;
    }
    return plan;
  }

  private choose(step: Step, seen: string): Plan {
    switch (step.op) {
      case 'fail':
        return { cost: 0, distance: 0 };
      case 'text':
        return this.inText(step.text.toUpperCase(), step.next, seen);
      case 'set':
        if (!step.set.meets(ASCII))
          return { cost: 1, distance: Infinity, windows: [NOT_ASCII_KEY] };
        return this.inSet(symbolsIn(step.set), step.next, seen);
      case 'setOrEnd': {
        const here = this.ending(seen, symbolsIn(step.set.with(EDGE)));
        return cheaper(here, allOf([this.planOf(step.next, '')], Infinity));
      }
      case 'nextIn':
        if (step.set === EDGE) return this.inText('\0'.repeat(LENGTH - 1), undefined, seen);
        return cheaper(this.ending(seen, symbolsIn(step.set)), this.planOf(step.next, seen));
      case 'lastIn':
        return this.planOf(step.next, seen || (step.set.meets(ALPHANUMERIC) ? '' : ' '));
      case 'run': {
        if (step.min === step.max && step.min < LENGTH)
          return this.planOf(this.unrolled(step), seen);
        const here = this.ending(seen, step.min > 0 ? symbolsIn(step.set) : SYMBOLS);
        return cheaper(
          here,
          allOf([this.planOf(step.next, '')], step.min === step.max ? step.min : Infinity),
        );
      }
      case 'choice': {
        const here = this.ending(seen, SYMBOLS);
        if (step.exit) return cheaper(here, allOf([this.planOf(step.exit, '')], Infinity));
        return cheaper(
          here,
          allOf([this.planOf(step.next, seen), this.planOf(step.other, seen)], 0),
        );
      }
      case 'look':
        return this.planOf(step.other, seen);
      case 'mark':
      case 'unmark':
      case 'loop':
        return this.planOf(step.next, seen);
      default:
        return this.ending(seen, SYMBOLS);
    }
  }

  private inText(text: string, next: Step | undefined, seen: string): Plan {
    let best = NO_PLAN;
    const symbols = symbolsOf(text);
    const known = seen + symbols + certainSymbols(next);
    for (let end = LENGTH; end <= seen.length + symbols.length; end++) {
      const [window, distance] = [known.slice(end - LENGTH, end), end - seen.length];
      let neighbours = neighboursIn(known, end, false);
      let share = shareOf(window, neighbours);
      if (share > 0 && distance >= LENGTH) {
        const exact = neighboursIn(text, distance, true);
        const exactShare = shareOf(window, exact);
        if (exactShare < share) [neighbours, share] = [exact, exactShare];
      }
      const checked = neighbours.before.length + neighbours.after.length;
      const cost = this.costOf(window, share) * (1 - NEIGHBOUR_WORTH * checked);
      if (cost < best.cost) best = { cost, distance, windows: [window], neighbours };
    }
    seen = (seen + symbols).slice(1 - LENGTH);
    if (!next || best.cost < GOOD_COST / 2) return best;
    return cheaper(best, allOf([this.planOf(next, seen)], symbols.length));
  }

  private unrolled(run: Extract<Step, { op: 'run' }>): Step {
    let step = this.runs.get(run);
    if (step) return step;
    step = run.next;
    for (let left = run.min; left > 0; left--) step = { op: 'set', set: run.set, next: step };
    return this.runs.set(run, step).get(run) as Step;
  }

  private inSet(symbols: string[], next: Step, seen: string): Plan {
    const best = cheaper(this.ending(seen, symbols), allOf([this.planOf(next, '')], 1));
    // Following every symbol of a wide set would multiply the plans.
    const isNeeded = seen.length === 2 || (seen.length === 1 && best.cost > TRY_COST);
    if (symbols.length > (isNeeded ? 10 : 3)) return best;
    const each = symbols.map((symbol) => this.planOf(next, (seen + symbol).slice(1 - LENGTH)));
    return cheaper(best, allOf(each, 1));
  }
}
