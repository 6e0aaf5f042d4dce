// Lays templates out as the nodes that native/core/rules/templates.c walks. The walk never tries a
// second way, so a node stands for every template that the text so far may be the start of.
import type { Program } from '../../lib/compiler/exact/program';
import {
  writeActions,
  writeConditions,
  type Place,
  type PlacedAction,
} from '../../lib/compiler/exact/records';
import { EDGE, NOTHING, UnitSet } from '../../lib/compiler/exact/sets';
import { Bytes } from '../../lib/compiler/file/bytes';
import { groupBy } from '../../lib/compiler/portable/nodes';
import type { Condition } from '../../lib/compiler/rule';
import { isLongRun, type Cell } from './cells';

export interface Proved {
  cells: Cell[];
  when: Condition[];
  /** How many stages it stands for after its own. */
  laterStages: number;
  /** Given where each cell starts, and where the last ends. */
  actionsAt(places: Place[]): PlacedAction[];
}

/** A template, the cell that is being read, and where that starts. */
interface Reading {
  template: Proved;
  rank: number;
  index: number;
  place: Place;
  earlier?: Reading;
}

interface Way {
  set: UnitSet;
  readings: Reading[];
  /** How many characters the run before it has taken that belong to the cells after that run. */
  givenBack: number;
}

type Range = readonly [lowest: number, highest: number];

const [FIRST_MARK, MOST_RUNS, MOST_CHARACTERS, VECTOR] = [2, 16, 255, 16];
const LONG_RUN = 0x80;
const ASCII_UNITS = [...Array(0x80).keys()];

const cellOf = ({ template, index }: Reading): Cell | undefined => template.cells[index];

/** The commonest templates are written first, so their ways are tried first. */
const byRank = (a: Way, b: Way): number => a.readings[0].rank - b.readings[0].rank;

const advanced = (earlier: Reading, place: Place): Reading => ({
  template: earlier.template,
  rank: earlier.rank,
  index: earlier.index + 1,
  place,
  earlier,
});

function placesOf(last: Reading): Place[] {
  const places: Place[] = [];
  for (let one: Reading | undefined = last; one; one = one.earlier) places[one.index] = one.place;
  return places;
}

/** A run takes all that it can, so it ends before the first cell that it cannot take. */
function exitOf({ template: { cells }, index }: Reading): { set: UnitSet; givenBack: number } {
  const isTaken = (cell?: Cell): boolean => !!cell && cells[index].set.covers(cell.set);
  let end = index + 1;
  while (isTaken(cells[end])) end++;
  return { set: cells[end]?.set ?? EDGE, givenBack: end - index - 1 };
}

/** After a character at `place`, or NUL for the end. */
function past(reading: Reading, unit: number, [mark, distance]: Place): Reading | undefined {
  const cell = cellOf(reading);
  if (!cell) return unit === 0 ? reading : undefined;
  if (cell.set.has(unit)) return cell.isRun ? reading : advanced(reading, [mark, distance + 1]);
  return cell.isRun ? past(advanced(reading, [mark, distance]), unit, [mark, distance]) : undefined;
}

/** The least sets that each of the given ones is made of. */
function partsOf(sets: UnitSet[]): UnitSet[] {
  if (sets.length === 1) return sets;
  const units = ASCII_UNITS.filter((unit) => sets.some((set) => set.has(unit)));
  const alike = groupBy(units, (unit) => sets.map((set) => +set.has(unit)).join(''));
  return Array.from(alike.values(), (some) =>
    UnitSet.of(...some.map((unit): [number, number] => [unit, unit])),
  );
}

/** The characters that may come next, in sets that lead to the same readings. */
function waysOf(readings: Reading[], place: Place): Way[] {
  const sets = new Set<UnitSet>();
  for (const reading of readings) {
    sets.add(cellOf(reading)?.set ?? EDGE);
    if (cellOf(reading)?.isRun) sets.add(exitOf(reading).set);
  }
  return partsOf([...sets]).flatMap((set): Way[] => {
    const [[unit]] = set.ranges;
    const onward = readings.flatMap((reading) => past(reading, unit, place) ?? []);
    return onward.length > 0 ? [{ set, readings: onward, givenBack: 0 }] : [];
  });
}

/** The same after the run that all the readings are in. */
function waysAfter(run: UnitSet, readings: Reading[], place: Place): Way[] {
  const ways = waysOf(readings, place).filter(({ set }) => !run.covers(set));
  const overrun = readings.filter((reading) => exitOf(reading).givenBack > 0);
  for (const some of groupBy(overrun, (reading) => exitOf(reading).set).values()) {
    const { set, givenBack } = exitOf(some[0]);
    const differs = (reading: Reading): boolean => exitOf(reading).givenBack !== givenBack;
    if (some.some(differs) || ways.some((way) => way.set.meets(set)))
      throw new Error('Templates disagree on where a run ends');
    ways.push({ set, givenBack, readings: some.map((reading) => advanced(reading, place)) });
  }
  return ways;
}

/** The characters that every reading's run takes, if each is in one. */
function sharedRunOf(readings: Reading[]): UnitSet | undefined {
  if (!readings.every((reading) => cellOf(reading)?.isRun)) return undefined;
  const sets = new Set(readings.map((reading) => (cellOf(reading) as Cell).set));
  const shared = [...sets].reduce((rest, set) => rest.with(set.others), NOTHING).others;
  return shared === NOTHING ? undefined : shared;
}

/** Stores equal bytes once, which keeps the graph in the processor's nearest caches. */
function sharing(append: (bytes: Bytes) => number): (bytes: Bytes) => number {
  const offsets = new Map<string, number>();
  return (bytes) => {
    const name = bytes.bytes().toString('latin1');
    if (!offsets.has(name)) offsets.set(name, append(bytes));
    return offsets.get(name) as number;
  };
}

/** A range as one character, so that a list of them can be sought in another. */
const packed = ([lowest, highest]: Range): string => String.fromCharCode((lowest << 8) | highest);

export class TemplateGraph {
  private ranges = '';
  private readonly nodes = new Bytes();
  private readonly placeNode = sharing((node) => this.nodes.raw(node.bytes()).length - node.length);
  private readonly place = sharing((bytes) => this.program.place(bytes));

  constructor(private readonly program: Program) {}

  /** Gives the graph's offset. */
  add(templates: Proved[]): number {
    const place: Place = [0, 0];
    const readings = templates.map((template, rank) => ({ template, rank, index: 0, place }));
    const root = this.node(readings, place);
    const ranges = this.ranges.padEnd(2 ** Math.ceil(Math.log2(this.ranges.length + 1)), '\0');
    const units = Array.from(ranges, (range) => range.charCodeAt(0));
    const graph = new Bytes().int(4, root, units.length);
    graph.raw(Uint8Array.from(units, (unit) => unit >> 8)).raw(Uint8Array.from(units));
    return this.program.place(graph.raw(this.nodes.bytes()));
  }

  private placeRanges(ranges: Range[]): number {
    const text = ranges.map(packed).join('');
    const known = this.ranges.indexOf(text);
    return known >= 0 ? known : (this.ranges += text).length - text.length;
  }

  /** `first` has the character that has led to `readings`, unless that is still to be read. */
  private node(readings: Reading[], place: Place, first?: UnitSet): number {
    const ranges: Range[] = first ? [[first.ranges[0][0], first.ranges.at(-1)?.[1] ?? 0]] : [];
    const exits: [way: Way, matched: number, place: Place][] = [];
    let run: UnitSet | undefined;
    for (;;) {
      run = sharedRunOf(readings);
      if (run) place = [Math.max(FIRST_MARK, place[0] + 1), 0];
      const ways = run ? waysAfter(run, readings, place) : waysOf(readings, place);
      const [leading, ...others] = ways.sort(byRank);
      const goesOn = !run && leading.set !== EDGE && leading.set.ranges.length === 1;
      for (const way of goesOn ? others : ways) exits.push([way, ranges.length, place]);
      if (!goesOn) break;
      ranges.push(leading.set.ranges[0]);
      [readings, place] = [leading.readings, [place[0], place[1] + 1]];
    }
    const rowCount = exits.flatMap(([{ set }]) => set.ranges).length;
    if (place[0] >= FIRST_MARK + MOST_RUNS || exits.some(([, , [, far]]) => far >= MOST_CHARACTERS))
      throw new Error('A template is too long');
    if (rowCount >= LONG_RUN) throw new Error('Too many templates part at one node');
    const out = new Bytes().int(1, ranges.length).int(3, this.placeRanges(ranges));
    out.int(1, rowCount | (run && isLongRun(run) ? LONG_RUN : 0)).int(3, run ? this.run(run) : 0);
    for (const exit of exits.sort(([a], [b]) => byRank(a, b))) this.writeWay(out, ...exit);
    return this.placeNode(out);
  }

  private run(set: UnitSet): number {
    if (isLongRun(set)) return this.place(new Bytes().raw(set.asciiBits));
    const both = [set.ranges[0], set.ranges[set.ranges.length - 1]];
    return 1 + this.placeRanges(both.flatMap((range) => Array<Range>(VECTOR).fill(range)));
  }

  private writeWay(out: Bytes, way: Way, matched: number, [mark, distance]: Place): void {
    const { set, readings, givenBack } = way;
    let target: number;
    if (set === EDGE) target = this.ending(readings);
    else if (givenBack > 0) target = this.node(readings, [mark, distance]);
    else target = this.node(readings, [mark, distance + 1], set);
    for (const [lowest, highest] of set.ranges)
      out.int(1, lowest, matched, highest - lowest, givenBack).int(3, target);
  }

  private ending(readings: Reading[]): number {
    const { tables } = this.program;
    const records = readings.map((reading) => {
      const { when, laterStages, actionsAt } = reading.template;
      const record = new Bytes().int(1, laterStages);
      writeConditions(record, when, tables);
      writeActions(record, actionsAt(placesOf(reading)), tables);
      return this.place(record);
    });
    const distinct = new Set(records);
    return this.placeNode(new Bytes().int(1, distinct.size).int(3, ...distinct));
  }
}
