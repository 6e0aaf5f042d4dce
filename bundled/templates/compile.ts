// Proves the templates of each stage, and adds those that hold to the program.
import type { Program } from '../../lib/compiler/exact/program';
import type { Place, PlacedAction } from '../../lib/compiler/exact/records';
import { isProperty } from '../../lib/compiler/properties';
import type { Stage } from '../../lib/compiler/rule';
import type { Cell } from './cells';
import { derive, literalOf, SOME_TEXT, UNKNOWN, type Derived, type Value } from './derive';
import { TemplateGraph, type Proved } from './graph';
import { keysOf, nameOf } from './keys-used';
import { readTemplates, type Template } from './read';

type Change = [key: string, value: Exclude<Value, symbol>];

function actionOf([key, value]: Change, places: Place[]): PlacedAction {
  if (value === null || typeof value === 'string')
    return { key, pieces: value ? [value] : [], tidying: 'none', keeps: false };
  const stretches: Cell[][] = [];
  for (const cell of value.cells) {
    const last = stretches.at(-1)?.at(-1);
    const follows =
      last && (last.index === undefined ? cell.index === undefined : cell.index === last.index + 1);
    if (follows) stretches.at(-1)?.push(cell);
    else stretches.push([cell]);
  }
  const pieces = stretches.map((cells): PlacedAction['pieces'][number] => {
    const start = cells[0].index as number;
    return literalOf(cells) ?? { slice: [places[start], places[start + cells.length]] };
  });
  return { key, pieces, tidying: value.tidying, keeps: false };
}

/** A part that nothing needs is not made. If a later stage searches it, it goes, to skip that. */
function changesOf(assumed: Map<string, Value>, derived: Derived, later: Stage[]): Change[] {
  return [...derived.values].flatMap(([key, value]): Change[] => {
    const former = assumed.get(key) ?? null;
    if (isProperty(key) || derived.needed.has(key))
      return value === former || typeof value === 'symbol' ? [] : [[key, value]];
    return former !== null && later.some((stage) => nameOf(stage) === key) ? [[key, null]] : [];
  });
}

/** `earlier` has what the stages before these may have set. Gives the reason if it fails. */
function prove(template: Template, stages: Stage[], earlier: Map<string, Value>): Proved | string {
  const { cells, when, isPartial } = template;
  const assumed = new Map(earlier);
  for (const { key, values, negate } of when)
    assumed.set(key, negate ? SOME_TEXT : values[0] || null);
  const derived = derive(stages, cells, assumed);
  const { stageCount, obstacle } = derived;
  const later = stages.slice(stageCount);
  const isUnfinished = !isPartial || stageCount === 0 || nameOf(later[0]) === nameOf(stages[0]);
  if (obstacle && isUnfinished) return obstacle;
  const changes = changesOf(assumed, derived, later);
  return {
    cells,
    when,
    laterStages: stageCount - 1,
    actionsAt: (places) => changes.map((change) => actionOf(change, places)),
  };
}

/** Gives a function that adds the templates of a stage, and gives their offset; 0 if it has none. */
export function templateAdder(
  program: Program,
  stages: Stage[],
  report: (text: string) => void,
): (index: number) => number {
  const all = readTemplates();
  return (index) => {
    const name = nameOf(stages[index]);
    if (stages.findIndex((stage) => nameOf(stage) === name) < index) return 0;
    const unknown = stages.slice(0, index).flatMap((stage) => [...keysOf(stage).set]);
    const earlier = new Map(unknown.map((key) => [key, UNKNOWN]));
    const refusals = new Set<string>();
    const proved = (all.get(name) ?? []).flatMap((template) => {
      const proof = prove(template, stages.slice(index), earlier);
      if (typeof proof !== 'string') return proof;
      refusals.add(`Left out a template of ${template.text}\n  ${proof}`);
      return [];
    });
    refusals.forEach((text) => report(text));
    return proved.length > 0 ? new TemplateGraph(program).add(proved) : 0;
  };
}
