// A text that is known only in part, and what a pattern may do or must do on it.
import { EDGE, unitSet, type UnitSet } from '../../lib/compiler/exact/sets';
import { MATCH_END, MAX_SUBJECT, type Step } from '../../lib/compiler/exact/steps';
import { setOf } from '../../lib/compiler/exact/syntax';

/** One character of a set or, with `isRun`, any number of them. A run never comes first. */
export interface Cell {
  set: UnitSet;
  isRun?: boolean;
  /** Its place in the template, unless a rule supplied it. */
  index?: number;
}

export const cellsOf = (text: string): Cell[] =>
  Array.from(text, (one) => ({ set: unitSet(one.charCodeAt(0)) }));

/** A position counts the cells before it. That of a run also stands for every place inside it. */
export type Marks = Record<number, number | undefined>;
export type Outcome = Marks | 'no' | 'maybe';

/** The engine reads a run of text to any length, and gives up on a number after 31 characters. */
export const isLongRun = (set: UnitSet): boolean => set.has(0x20) || set.ranges.length > 2;

/** Of each ASCII character: as it is, and in either case. */
const CHARACTERS = [false, true].map((ignoreCase) =>
  Array.from({ length: 0x80 }, (_, unit) => setOf(String.fromCharCode(unit), ignoreCase)),
);

export class Reasoner {
  /** `isExistence` asks only whether there is a match, and not which one RegExp would find. */
  constructor(
    private readonly cells: Cell[],
    private readonly ignoreCase: boolean,
    private readonly isExistence: boolean,
  ) {}

  search(start: Step): Outcome {
    let outcome: Outcome = 'no';
    for (let at = 0; at <= this.cells.length; at++) {
      if (!this.may(start, [at])) continue;
      const here = this.must(start, at, { 0: at });
      if (typeof here === 'object') return here;
      if (here === 'maybe' || this.cells[at]?.isRun) outcome = 'maybe';
      if (outcome === 'maybe' && !this.isExistence) break;
    }
    return outcome;
  }

  private characterOf(text: string, index: number): UnitSet {
    return CHARACTERS[+this.ignoreCase][text.charCodeAt(index)];
  }

  /** Most ways end at their first character, and this is much quicker than following them. */
  private failsAtOnce(step: Step, at: number): boolean {
    if (step.op !== 'text' && step.op !== 'set') return false;
    const cell = this.cells[at] as Cell | undefined;
    const first = step.op === 'text' ? this.characterOf(step.text, 0) : step.set;
    return !cell || (!cell.isRun && !cell.set.meets(first));
  }

  /** The characters that may stand next to a position. */
  private beside(at: number, behind: boolean): UnitSet {
    const cell = this.cells[behind ? at - 1 : at] as Cell | undefined;
    if (!cell?.isRun) return cell?.set ?? EDGE;
    return cell.set.with(this.beside(behind ? at - 1 : at + 1, behind));
  }

  /** The positions that consuming a character of the set may lead to. */
  private past(set: UnitSet, at: number, behind = false): number[] {
    const [here, before] = [this.cells[at], this.cells[at - 1]] as (Cell | undefined)[];
    const within = here?.isRun && here.set.meets(set) ? [at] : [];
    if (behind ? before?.isRun : here?.isRun)
      return [...within, ...this.past(set, behind ? at - 1 : at + 1, behind)];
    return (behind ? before : here)?.set.meets(set)
      ? [...within, behind ? at - 1 : at + 1]
      : within;
  }

  private pastAll(set: UnitSet, positions: number[]): number[] {
    if (positions.length === 1) return this.past(set, positions[0]);
    return [...new Set(positions.flatMap((at) => this.past(set, at)))];
  }

  private successors(step: Step, at: number): [Step, number[]][] {
    switch (step.op) {
      case 'fail':
      case 'match':
        return [];
      case 'text': {
        let positions = [at];
        for (let i = 0; i < step.text.length && positions.length > 0; i++) {
          positions = this.pastAll(this.characterOf(step.text, i), positions);
        }
        return [[step.next, positions]];
      }
      case 'set':
      case 'setBack':
        return [[step.next, this.past(step.set, at, step.op === 'setBack')]];
      case 'setOrEnd':
        return [
          [
            step.next,
            this.past(step.set, at).concat(this.beside(at, false).has(0) ? this.cells.length : []),
          ],
        ];
      case 'nextIn':
        return [[step.next, this.beside(at, false).meets(step.set) ? [at] : []]];
      case 'lastIn':
        return [
          [
            step.next,
            this.beside(this.cells[at]?.isRun ? at + 1 : at, true).meets(step.set) ? [at] : [],
          ],
        ];
      case 'run': {
        const ends = new Set<number>();
        let positions = [at];
        for (
          let count = 0;
          count <= Math.min(step.max, MAX_SUBJECT) && positions.length > 0;
          count++
        ) {
          if (count >= step.min)
            positions = positions.filter((one) => !ends.has(one) && ends.add(one));
          positions = this.pastAll(step.set, positions);
        }
        return [[step.next, [...ends]]];
      }
      case 'choice':
        return [
          [step.next, [at]],
          [step.other, [at]],
        ];
      case 'look': {
        const isSure = (): boolean =>
          !this.cells[at]?.isRun && typeof this.must(step.next, at, {}) === 'object';
        return [[step.other, (step.negate ? !isSure() : this.may(step.next, [at])) ? [at] : []]];
      }
      case 'seek':
        return [[step.other, [at]]];
      default:
        return [[step.next, [at]]];
    }
  }

  /** False only if no text of this shape can match from any of these positions. */
  may(start: Step, from: number[]): boolean {
    const pending: [Step, number][] = [];
    for (const at of from) if (!this.failsAtOnce(start, at)) pending.push([start, at]);
    if (pending.length === 0) return false;
    const seen = new Map<Step, Set<number>>();
    for (let item = pending.pop(); item; item = pending.pop()) {
      if (item[0].op === 'match') return true;
      for (const [step, positions] of this.successors(...item)) {
        for (const at of positions) {
          if (this.failsAtOnce(step, at)) continue;
          const known = seen.get(step) ?? new Set();
          if (!known.has(at)) pending.push([step, at]);
          seen.set(step, known.add(at));
        }
      }
    }
    return false;
  }

  private either(first: Outcome, second: () => Outcome): Outcome {
    if (typeof first === 'object' || (first === 'maybe' && !this.isExistence)) return first;
    const other = second();
    return other === 'no' ? first : other;
  }

  private isSurely(set: UnitSet, index: number): boolean {
    const cell = this.cells[index] as Cell | undefined;
    return !!cell && !cell.isRun && set.covers(cell.set);
  }

  /** The marks, if every text of this shape matches from here in the same way. */
  private must(step: Step, at: number, marks: Marks): Outcome {
    const unsure = (): Outcome => (this.may(step, [at]) ? 'maybe' : 'no');
    const onIf = (holds: boolean, next: Step, to: number): Outcome =>
      holds ? this.must(next, to, marks) : unsure();
    switch (step.op) {
      case 'fail':
        return 'no';
      case 'match':
        return { [MATCH_END]: at, ...marks };
      case 'text': {
        const holds = [...step.text].every((_, i) =>
          this.isSurely(this.characterOf(step.text, i), at + i),
        );
        return onIf(holds, step.next, at + step.text.length);
      }
      case 'setOrEnd':
      case 'set':
        if (step.op === 'setOrEnd' && at === this.cells.length)
          return this.must(step.next, at, marks);
        return onIf(this.isSurely(step.set, at), step.next, at + 1);
      case 'setBack':
        return onIf(this.isSurely(step.set, at - 1), step.next, at - 1);
      case 'nextIn':
      case 'lastIn':
        return onIf(step.set.covers(this.beside(at, step.op === 'lastIn')), step.next, at);
      case 'run':
        return this.run(step, at, marks) ?? unsure();
      case 'choice':
        return this.either(this.must(step.next, at, marks), () => this.must(step.other, at, marks));
      case 'look': {
        const found = this.must(step.next, at, {});
        if (found === 'maybe') return unsure();
        return (found === 'no') === step.negate ? this.must(step.other, at, marks) : 'no';
      }
      case 'mark':
      case 'unmark':
        return this.must(step.next, at, {
          ...marks,
          [step.mark]: step.op === 'mark' ? at : undefined,
        });
      case 'loop':
        return this.must(step.next, at, marks);
      case 'seek':
        return 'maybe';
    }
  }

  /** Undefined if it is not known where the run ends. */
  private run(
    { set, min, max, next }: Extract<Step, { op: 'run' }>,
    at: number,
    marks: Marks,
  ): Outcome | undefined {
    const takes = (cell?: Cell): boolean =>
      !!cell && set.covers(cell.set) && (!cell.isRun || max === Infinity);
    let end = at;
    while (end - at < max && takes(this.cells[end])) end++;
    if (end - at < max && this.beside(end, false).meets(set)) return undefined;
    let outcome: Outcome = 'no';
    for (let to = end; to >= at + min; to--) {
      const isInside = to < end && this.cells[to].isRun;
      outcome = this.either(outcome, () =>
        isInside ? (this.may(next, [to]) ? 'maybe' : 'no') : this.must(next, to, marks),
      );
    }
    return outcome;
  }
}
