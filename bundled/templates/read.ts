import { parse } from 'yaml';
import { treeOf, type Tree } from '../../lib/compiler/exact/syntax';
import type { Condition } from '../../lib/compiler/rule';
import { escape } from '../patterns';
import { readRulesFile } from '../own-rules';
import { googlePlayCodes } from '../sources/model-lists';
import { cellsOf, type Cell } from './cells';

export interface Template {
  text: string;
  cells: Cell[];
  /** What earlier stages must have found. */
  when: Condition[];
  /** It need only stand for the stages on its own text, and not for those on the parts it sets. */
  isPartial: boolean;
}

interface Group {
  joins?: string[][];
  members?: string[];
  when?: Record<string, string | { not: '' }>;
  partial?: 'true';
  forEachModel?: string;
}

interface Written {
  blanks: Record<string, string>;
  subjects: Record<string, Group[]>;
}

const joined = <Item>(choices: Item[][][]): Item[][] =>
  choices.reduce(
    (starts, ends) => starts.flatMap((start) => ends.map((end) => [...start, ...end])),
    [[]],
  );

/** One list of cells for each way through the choices of a tree. */
function waysThrough(tree: Tree): Cell[][] {
  if (tree.kind === 'text') return [cellsOf(tree.text)];
  if (tree.kind === 'set') return [[{ set: tree.set }]];
  if (tree.kind === 'choice') return tree.items.flatMap(waysThrough);
  if (tree.kind === 'sequence') return joined(tree.items.map(waysThrough));
  const [[cell, ...more]] = tree.kind === 'repeat' ? waysThrough(tree.items[0]) : [[]];
  if (
    tree.kind !== 'repeat' ||
    more.length > 0 ||
    (tree.max !== tree.min && tree.max !== Infinity)
  ) {
    throw new Error('A blank may hold only text, classes, choices, and a class with {n}, + or *');
  }
  return [
    [
      ...Array<Cell>(tree.min).fill(cell),
      ...(tree.max === Infinity ? [{ ...cell, isRun: true }] : []),
    ],
  ];
}

const ordersOf = (items: string[]): string[][] =>
  items.length < 2
    ? [items]
    : items.flatMap((first, index) =>
        ordersOf(items.toSpliced(index, 1)).map((rest) => [first, ...rest]),
      );

function textsOf({ joins = [], members }: Group): string[] {
  if (members) return ordersOf(members).map((order) => order.join(', '));
  return joined(joins.map((texts) => texts.map((text) => [text]))).map((pieces) =>
    pieces.filter(Boolean).join(' '),
  );
}

/** The group once for each of Google Play's codes that it is for, which `{code}` stands for. */
function forEachModel(group: Group): Group[] {
  if (!group.forEachModel) return [group];
  const wanted = new RegExp(group.forEachModel);
  return googlePlayCodes()
    .filter((code) => wanted.test(code))
    .map((model) => ({
      joins: group.joins?.map((texts) => texts.map((text) => text.replace('{code}', () => model))),
      when: { ...group.when, model },
    }));
}

/** By the name of a header or a part. */
export function readTemplates(): Map<string, Template[]> {
  const { blanks, subjects } = parse(readRulesFile('templates'), {
    schema: 'failsafe',
    merge: true,
  }) as Written;
  const patternOf = (text: string): string =>
    text.replace(/\{([\w ]+)\}|[^{]+/g, (fixed, name?: string) =>
      name ? `(?:${blanks[name] ?? '('})` : escape(fixed),
    );
  const templatesOf = (group: Group): Template[] => {
    const when = Object.entries(group.when ?? {}).map(([key, value]): Condition =>
      typeof value === 'object' ? { key, values: [''], negate: true } : { key, values: [value] },
    );
    return textsOf(group).flatMap((text) =>
      waysThrough(treeOf(patternOf(text), false)).map((cells) => ({
        text,
        cells: cells.map(({ set, isRun }, index) => ({ set, isRun, index })),
        when,
        isPartial: !!group.partial,
      })),
    );
  };
  return new Map(
    Object.entries(subjects).map(([subject, groups]) => [
      subject,
      groups.flatMap(forEachModel).flatMap(templatesOf),
    ]),
  );
}
