// A pattern as a small tree, with its case already dealt with.
import { RegExpParser, visitRegExpAST, type AST } from '@eslint-community/regexpp';
import { PatternError, PatternLimitError } from '../errors';
import { DIGIT, DOT, EDGE, inEveryCase, NOTHING, SPACE, UnitSet, unitSet, WORD } from './sets';

export type Tree =
  /** ASCII, and in capitals if case is ignored. */
  | { kind: 'text'; text: string }
  | { kind: 'set'; set: UnitSet }
  /** The character on one side is in the set, which may have the edge. */
  | { kind: 'beside'; behind: boolean; set: UnitSet }
  | { kind: 'wordBoundary'; negate: boolean }
  | { kind: 'mark'; mark: number }
  | { kind: 'sequence'; items: Tree[] }
  | { kind: 'choice'; items: Tree[] }
  | { kind: 'repeat'; items: [Tree]; min: number; max: number; lazy: boolean }
  | { kind: 'look'; items: [Tree]; behind: boolean; negate: boolean };

const MAX_DEPTH = 50;
const MAX_TEXT = 255;
const NO_FLAGS = 'a pattern takes no flags; give its section "ignoreCase: true"';

export function parsePattern(pattern: string): AST.Pattern {
  try {
    return new RegExpParser({ ecmaVersion: 2025 }).parsePattern(pattern);
  } catch (error) {
    if (error instanceof RangeError)
      throw new PatternLimitError('the pattern is nested too deeply');
    if (/(?<!\\)\(\?[ims-]+\)/.test(pattern)) throw new PatternError(NO_FLAGS);
    throw new PatternError((error as Error).message.replace(/^.*: /s, 'invalid pattern: '));
  }
}

export function groupsIn(pattern: string): AST.CapturingGroup[] {
  const groups: AST.CapturingGroup[] = [];
  visitRegExpAST(parsePattern(pattern), { onCapturingGroupEnter: (group) => groups.push(group) });
  return groups;
}

/** The marks of a group's start and end. */
export const marksOf = (group: number): [number, number] => [2 * group, 2 * group + 1];

export function sequenceOf(list: Tree[]): Tree {
  const items: Tree[] = [];
  for (const item of list.flatMap((one) => (one.kind === 'sequence' ? one.items : one))) {
    const last = items.at(-1);
    if (
      item.kind === 'text' &&
      last?.kind === 'text' &&
      (last.text + item.text).length <= MAX_TEXT
    ) {
      items[items.length - 1] = { kind: 'text', text: last.text + item.text };
    } else items.push(item);
  }
  return items.length === 1 ? items[0] : { kind: 'sequence', items };
}

/** The set of a tree that matches exactly one character. */
export function oneCharacterOf(tree: Tree, ignoreCase: boolean): UnitSet | undefined {
  if (tree.kind === 'set') return tree.set;
  return tree.kind === 'text' && tree.text.length === 1 ? setOf(tree.text, ignoreCase) : undefined;
}

export function setOf(character: string, ignoreCase: boolean): UnitSet {
  const set = unitSet(character.charCodeAt(0));
  return ignoreCase ? inEveryCase(set) : set;
}

export function mayBeEmpty(tree: Tree): boolean {
  if (tree.kind === 'text' || tree.kind === 'set') return false;
  if (tree.kind === 'sequence') return tree.items.every(mayBeEmpty);
  if (tree.kind === 'choice') return tree.items.some(mayBeEmpty);
  return tree.kind !== 'repeat' || tree.min === 0 || mayBeEmpty(tree.items[0]);
}

/** `\d+[\d.]*` ends where `\d[\d.]*` does, but would try each end once for every digit. */
export function withoutSharedRuns(tree: Tree, ignoreCase: boolean): Tree {
  if (!('items' in tree) || (tree.kind === 'look' && tree.behind)) return tree;
  const setOfRun = (run?: Tree): UnitSet | undefined =>
    run?.kind === 'repeat' && run.max === Infinity && !run.lazy
      ? oneCharacterOf(run.items[0], ignoreCase)
      : undefined;
  const items = tree.items.map((item, index) => {
    const set = tree.kind === 'sequence' && setOfRun(item);
    const isShared = set && item.kind === 'repeat' && setOfRun(tree.items[index + 1])?.covers(set);
    return isShared ? { ...item, max: item.min } : withoutSharedRuns(item, ignoreCase);
  });
  return { ...tree, items } as Tree;
}

class Reader {
  private groupCount = 0;
  private depth = 0;

  constructor(
    private readonly ignoreCase: boolean,
    private readonly groups: ReadonlySet<number>,
  ) {}

  choice(alternatives: AST.Alternative[]): Tree {
    if (++this.depth > MAX_DEPTH) throw new PatternLimitError('the pattern is nested too deeply');
    const items = alternatives.map(({ elements }) =>
      sequenceOf(elements.map((one) => this.element(one))),
    );
    this.depth--;
    if (items.length === 1) return items[0];
    const sets = items.map((item) => oneCharacterOf(item, this.ignoreCase));
    if (!sets.every((set) => set !== undefined)) return { kind: 'choice', items };
    return { kind: 'set', set: sets.reduce((all, set) => all.with(set)) };
  }

  private element(node: AST.Element): Tree {
    switch (node.type) {
      case 'Character': {
        if (node.value === 0 || node.value >= 0x80) break;
        const text = String.fromCharCode(node.value);
        return { kind: 'text', text: this.ignoreCase ? text.toUpperCase() : text };
      }
      case 'Group':
        if (node.modifiers) throw new PatternError(NO_FLAGS);
        return this.choice(node.alternatives);
      case 'CapturingGroup': {
        const group = ++this.groupCount;
        const body = this.choice(node.alternatives);
        if (!this.groups.has(group)) return body;
        const [open, close] = marksOf(group).map((mark): Tree => ({ kind: 'mark', mark }));
        return sequenceOf([open, body, close]);
      }
      case 'Quantifier': {
        const { min, max, greedy } = node;
        return { kind: 'repeat', items: [this.element(node.element)], min, max, lazy: !greedy };
      }
      case 'Assertion':
        return this.assertion(node);
      case 'Backreference':
        throw new PatternError(
          `${node.raw} is a backreference, which cannot be matched in bounded time`,
        );
    }
    return { kind: 'set', set: this.set(node).others.others };
  }

  private assertion(node: AST.Assertion): Tree {
    if (node.kind === 'word') return { kind: 'wordBoundary', negate: node.negate };
    if (!('alternatives' in node))
      return { kind: 'beside', behind: node.kind === 'start', set: EDGE };
    const [body, behind] = [this.choice(node.alternatives), node.kind === 'lookbehind'];
    const set = oneCharacterOf(body, this.ignoreCase);
    if (set) return { kind: 'beside', behind, set: node.negate ? set.others.with(EDGE) : set };
    return { kind: 'look', items: [body], behind, negate: node.negate };
  }

  private set(node: AST.Node): UnitSet {
    let set = NOTHING;
    if (node.type === 'Character') set = unitSet(node.value);
    else if (node.type === 'CharacterClassRange')
      set = UnitSet.of([node.min.value, node.max.value]);
    else if (node.type === 'CharacterClass') {
      set = UnitSet.of(...node.elements.flatMap((element) => this.set(element).ranges));
    } else if (node.type === 'CharacterSet' && node.kind !== 'property') {
      set = { any: DOT, digit: DIGIT, space: SPACE, word: WORD }[node.kind];
    }
    if (this.ignoreCase) set = inEveryCase(set);
    return 'negate' in node && node.negate ? set.others : set;
  }
}

/** Only the `groups` get marks. Throws a PatternError. */
export function treeOf(
  pattern: string,
  ignoreCase: boolean,
  groups: ReadonlySet<number> = new Set(),
): Tree {
  return new Reader(ignoreCase, groups).choice(parsePattern(pattern).alternatives);
}
