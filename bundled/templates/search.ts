// Searches a template's cells for a pattern. Keys rule most patterns out, as they do in the engine.
import { branchesOf, type Branch } from '../../lib/compiler/exact/branches';
import { KeyChooser, shapeOf, symbolsIn } from '../../lib/compiler/exact/keys';
import { groupsOf } from '../../lib/compiler/exact/program';
import { Linker, type Step } from '../../lib/compiler/exact/steps';
import { treeOf } from '../../lib/compiler/exact/syntax';
import type { Rule } from '../../lib/compiler/rule';
import { WORD_START } from '../sources/matomo';
import { cellsOf, Reasoner, type Cell, type Outcome } from './cells';

type Pattern = Pick<Rule, 'pattern' | 'ignoreCase' | 'boundary'>;

interface Linked {
  start: Step;
  ignoreCase: boolean;
  hasGroups: boolean;
  branches: Branch[];
}

/** A branch, and the place of its rule in a list. */
type Nominee = [place: number, branch: Branch];

interface List {
  linked: Linked[];
  keyless: Nominee[];
  /** By the window of each key, and by its shape. */
  keyed: Map<string, Nominee[]>;
}

/** In a window, it stands for any of several digits. In a shape, it stands for every digit. */
const SOME_DIGIT = '#';

const chooser = new KeyChooser([]);
const lists = new Map<Rule[], List>();
const tests = new Map<string, Linked>();

const withoutDigits = (window: string): string => shapeOf(window).replaceAll('0', SOME_DIGIT);

function link({ pattern, ignoreCase, boundary }: Pattern, groups = new Set<number>()): Linked {
  const stepsOf = (text: string): Step =>
    new Linker(ignoreCase).pattern(treeOf(text, ignoreCase, groups), { op: 'match' });
  const bare = stepsOf(pattern);
  return {
    start: boundary ? stepsOf(`(?<=${boundary})(?:${pattern})`) : bare,
    ignoreCase,
    hasGroups: groups.size > 0,
    branches: branchesOf(bare, boundary === WORD_START, chooser),
  };
}

function listOf(rules: Rule[]): List {
  let list = lists.get(rules);
  if (list) return list;
  const linked = rules.map((rule) => link(rule, groupsOf(rule)));
  lists.set(rules, (list = { linked, keyless: [], keyed: new Map() }));
  const { keyless, keyed } = list;
  linked.forEach(({ branches }, place) => {
    for (const branch of branches) {
      if (!branch.keys) keyless.push([place, branch]);
      const names = branch.keys?.flatMap(({ window }) => [window, withoutDigits(window)]);
      for (const name of new Set(names))
        (keyed.get(name) ?? keyed.set(name, []).get(name))?.push([place, branch]);
    }
  });
  return list;
}

function symbolsOfCell({ set }: Cell): string[] {
  const symbols = symbolsIn(set);
  return symbols.length === 1 ? symbols : [...new Set(symbols.map(withoutDigits))];
}

/** The windows that the cells may hold, or their shapes; undefined if there are too many to list. */
function windowsIn(inner: Cell[]): string[] | undefined {
  const cells = [...cellsOf(' '), ...inner, ...cellsOf('   ')];
  const symbols = cells.map(symbolsOfCell);
  const isWide = ({ set, isRun }: Cell, at: number): boolean =>
    (set.ranges.at(-1)?.[1] ?? 0) > 0x7f || (!!isRun && symbols[at].length > 3);
  if (cells.some(isWide)) return undefined;
  const windows = new Set<string>();
  const extend = (window: string, at: number): void => {
    if (window.length === 4) windows.add(window);
    if (window.length === 4 || at === cells.length) return;
    if (cells[at].isRun) extend(window, at + 1);
    for (const symbol of symbols[at]) extend(window + symbol, cells[at].isRun ? at : at + 1);
  };
  cells.forEach((_, at) => extend('', at));
  return Array.from(windows, (one) => (one.includes(SOME_DIGIT) ? withoutDigits(one) : one));
}

export class PartlyKnownText {
  private readonly windows: string[] | undefined;
  private readonly positions: number[];

  constructor(readonly cells: Cell[]) {
    this.windows = windowsIn(cells);
    this.positions = [...cells.keys(), cells.length];
  }

  /** In their order, the rules whose patterns may or must match. */
  *search(rules: Rule[]): Generator<[Rule, Exclude<Outcome, 'no'>]> {
    const { linked, keyless, keyed } = listOf(rules);
    const nominated = new Map<number, Set<Branch>>();
    const nominate = ([place, branch]: Nominee): unknown =>
      nominated.get(place)?.add(branch) ?? nominated.set(place, new Set([branch]));
    keyless.forEach(nominate);
    for (const window of this.windows ?? keyed.keys()) keyed.get(window)?.forEach(nominate);
    for (const [place, branches] of [...nominated].sort(([a], [b]) => a - b)) {
      const outcome = this.outcomeOf(linked[place], [...branches]);
      if (outcome !== 'no') yield [rules[place], outcome];
    }
  }

  /** For a pattern of `and` or `unless`. */
  test(pattern: string, ignoreCase: boolean): Outcome {
    const name = `${ignoreCase} ${pattern}`;
    if (!tests.has(name)) tests.set(name, link({ pattern, ignoreCase }));
    const one = tests.get(name) as Linked;
    return this.outcomeOf(one, one.branches);
  }

  private outcomeOf({ start, ignoreCase, hasGroups }: Linked, branches: Branch[]): Outcome {
    const reasoner = new Reasoner(this.cells, ignoreCase, !hasGroups);
    const mayMatch = branches.some((branch) =>
      reasoner.may(branch.start, branch.isAnchored ? [0] : this.positions),
    );
    return mayMatch ? reasoner.search(start) : 'no';
  }
}
