// Runs stages on a template in place of a request. What comes out holds for every text that fits.
import { DIGIT, unitSet, WORD } from '../../lib/compiler/exact/sets';
import { marksOf } from '../../lib/compiler/exact/syntax';
import type { Condition, Rule, Stage, Tidying } from '../../lib/compiler/rule';
import { actionsOf, fixedTextOf, tidied, type Action, type Piece } from '../../lib/compiler/values';
import { lowerAscii } from '../../lib/detector/input';
import { cellsOf, isLongRun, type Cell, type Marks } from './cells';
import { keysOf, nameOf } from './keys-used';
import { PartlyKnownText } from './search';

/** What earlier stages have left in a key: anything or nothing; and anything. */
export const [UNKNOWN, SOME_TEXT] = [Symbol('unknown'), Symbol('some text')];

/** A fixed text, a text that the engine is to build from cells, none, or one of those two. */
export type Value = string | { cells: Cell[]; tidying: Tidying } | null | symbol;

const isPlain = (value: Value): value is string | null =>
  value === null || typeof value === 'string';

/** Undefined if that is not known. */
function isSame(a: Value, b: Value): boolean | undefined {
  if (isPlain(a) && isPlain(b)) return a === b;
  return (a === null || b === null) && a !== UNKNOWN && b !== UNKNOWN ? false : undefined;
}

/** Two keys are compared without case, and one that has no value equals nothing. */
function isSameAsKey(a: Value, b: Value): boolean | undefined {
  const folded = (value: Value): Value => (typeof value === 'string' ? lowerAscii(value) : value);
  return a !== null && b !== null && isSame(folded(a), folded(b));
}

/** The texts that fit a template do not all get their answer in the same way. */
class UnprovableError extends Error {}

export function literalOf(cells: Cell[]): string | undefined {
  const units = cells.map(({ set: { ranges }, isRun }) =>
    !isRun && ranges.length === 1 && ranges[0][0] === ranges[0][1] ? ranges[0][0] : -1,
  );
  return units.includes(-1) ? undefined : String.fromCharCode(...units);
}

const LONGEST_VALUE = 128;

/** These leave something of any text that has a letter or a digit. */
const KEEP_SOLID: Tidying[] = ['none', 'spaces', 'version'];

/** Whether the cells are digits and dots, and surely end in a digit. */
function isTidy(cells: Cell[]): boolean {
  const ending = cells.slice(cells.findLastIndex(({ isRun }) => !isRun));
  const dotted = DIGIT.with(unitSet(0x2e));
  return (
    cells.every(({ set }) => dotted.covers(set)) && ending.every(({ set }) => DIGIT.covers(set))
  );
}

class Derivation {
  private text = new PartlyKnownText([]);

  /** A key that `values` lacks has no value. */
  constructor(public values: Map<string, Value>) {}

  isClosed({ sections }: Stage): boolean {
    return sections.every(({ when }) => this.hold(when) === false);
  }

  stage({ sections }: Stage, cells: Cell[]): void {
    if (cells.length === 0) return;
    if (cells !== this.text.cells) this.text = new PartlyKnownText(cells);
    for (const { when, rules } of sections) {
      const isOpen = this.hold(when);
      const rule = isOpen === false ? undefined : this.applyFirst(rules, isOpen);
      if (rule?.narrower) this.applyFirst(rule.narrower, true);
    }
  }

  /** The text of a key that is read as it stands, or is a later stage's subject. */
  textOf(key: string): Cell[] {
    const value = this.valueOf(key);
    if (isPlain(value)) return cellsOf(value ?? '');
    if (typeof value === 'symbol') throw new UnprovableError(`${key} is read`);
    const { cells, tidying } = value;
    const isClean = (cell?: Cell): boolean => !!cell && !cell.set.has(0x20);
    const isTrimmed = isClean(cells[0]) && isClean(cells.findLast((cell) => !cell.isRun));
    // A long text is cut.
    const isShort = !cells.some(({ set, isRun }) => isRun && isLongRun(set));
    if (isShort && (tidying === 'none' || (tidying === 'spaces' && isTrimmed))) return cells;
    throw new UnprovableError(`${key} is read`);
  }

  private valueOf(key: string): Value {
    return this.values.get(key) ?? null;
  }

  /** Undefined if that depends on the text. */
  private hold(conditions: Condition[]): boolean | undefined {
    const results = conditions.map(({ key, values, negate }) => {
      const value = this.valueOf(key);
      const found = values.map((text) =>
        text.startsWith('${')
          ? isSameAsKey(value, this.valueOf(text.slice(2, -1)))
          : isSame(value, text.replaceAll('$$', '$') || null),
      );
      return found.includes(true) ? !negate : found.includes(undefined) ? undefined : !!negate;
    });
    return results.includes(false) ? false : results.includes(undefined) ? undefined : true;
  }

  private applyFirst(rules: Rule[], isOpen: true | undefined): Rule | undefined {
    for (const [rule, marks] of this.text.search(rules)) {
      const { pattern, ignoreCase, and = [], unless = [] } = rule;
      const passes = [...and, ...unless].map((test, index) => {
        const found = this.text.test(test, ignoreCase);
        return found === 'maybe' ? undefined : (found === 'no') === index >= and.length;
      });
      passes.push(isOpen, this.hold(rule.conditions ?? []));
      if (passes.includes(false)) continue;
      if (marks === 'maybe' || passes.includes(undefined)) {
        throw new UnprovableError(
          `${rule.origin.file}:${rule.origin.place} may or may not match: ${pattern.slice(0, 120)}`,
        );
      }
      for (const action of actionsOf(rule)) this.act(action, marks);
      return rule;
    }
    return undefined;
  }

  private cellsIn(piece: Piece, marks: Marks): Cell[] {
    if (typeof piece === 'string') return cellsOf(piece);
    if ('key' in piece) return this.textOf(piece.key);
    if ('side' in piece)
      return piece.side === 'before'
        ? this.text.cells.slice(0, marks[0])
        : this.text.cells.slice(marks[1]);
    const [start, end] = marksOf(piece.group).map((mark) => marks[mark]);
    return start === undefined || end === undefined ? [] : this.text.cells.slice(start, end);
  }

  /** Whether `tidied` is right about it. That knows nothing of cuts, brackets, escapes or vendors. */
  private isSimple(text: string, tidying: Tidying): boolean {
    if (KEEP_SOLID.includes(tidying)) return text.length <= LONGEST_VALUE;
    const vendor = this.valueOf('hardwareVendor');
    const lacksVendor =
      vendor === null ||
      (typeof vendor === 'string' && !lowerAscii(text).trim().startsWith(lowerAscii(vendor)));
    const isShortName = text.length <= LONGEST_VALUE && /^\w[\w -]*\w$/.test(text);
    return isShortName && (tidying !== 'model' || lacksVendor);
  }

  private act(action: Action, marks: Marks): void {
    const { key, pieces, tidying, keeps } = action;
    const cells = pieces.flatMap((piece) => this.cellsIn(piece, marks));
    let value: Value = fixedTextOf(action) ?? null;
    if (value === null && cells.length > 0) {
      const literal = literalOf(cells);
      const isSolid = cells.some(
        ({ set, isRun }) => !isRun && (DIGIT.covers(set) || (WORD.covers(set) && !set.has(0x5f))),
      );
      const isKnown = literal
        ? this.isSimple(literal, tidying)
        : KEEP_SOLID.includes(tidying) && isSolid;
      if (!isKnown) throw new UnprovableError(`${key} may be empty`);
      value =
        literal === undefined
          ? { cells, tidying: isTidy(cells) ? 'none' : tidying }
          : (tidying === 'none' ? literal : tidied(literal, tidying)) || null;
    }
    if (value !== null || pieces.length === 0 || !keeps) this.values.set(key, value);
  }
}

export interface Derived {
  values: Map<string, Value>;
  /** How many of the stages have been run. */
  stageCount: number;
  /** Why the next could not be, unless it searches some other text. */
  obstacle?: string;
  /** The keys that the rest of the stages may search or test. */
  needed: Set<string>;
}

function keysNeededBy(stages: Stage[], values: Map<string, Value>): Set<string> {
  const derivation = new Derivation(new Map(values));
  const needed = new Set<string>();
  for (const stage of stages) {
    if (derivation.isClosed(stage)) continue;
    const { read, set } = keysOf(stage);
    for (const key of read) needed.add(key);
    for (const key of set) derivation.values.set(key, UNKNOWN);
  }
  return needed;
}

/** Runs as many stages as it can, of which the first searches the cells. */
export function derive(stages: Stage[], cells: Cell[], assumed: Map<string, Value>): Derived {
  const derivation = new Derivation(new Map(assumed));
  const name = nameOf(stages[0]);
  let [stageCount, obstacle] = [0, undefined as string | undefined];
  for (const stage of stages) {
    const before = new Map(derivation.values);
    const isOwn = nameOf(stage) === name && before.get(name) === assumed.get(name);
    const isForeign = 'header' in stage.subject || typeof before.get(nameOf(stage)) === 'symbol';
    if (!derivation.isClosed(stage)) {
      if (!isOwn && isForeign) break;
      try {
        derivation.stage(stage, isOwn ? cells : derivation.textOf(nameOf(stage)));
      } catch (error) {
        if (!(error instanceof UnprovableError)) throw error;
        [derivation.values, obstacle] = [before, error.message];
        break;
      }
    }
    stageCount++;
  }
  const { values } = derivation;
  return { values, stageCount, obstacle, needed: keysNeededBy(stages.slice(stageCount), values) };
}
