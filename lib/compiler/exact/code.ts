// Lays steps out as the bytes that native/core/rules/matcher.c runs.
import type { Bytes } from '../file/bytes';
import { ANYTHING, EDGE, NOTHING, type UnitSet } from './sets';
import type { Step } from './steps';
import { setOf } from './syntax';

/** In the order of uag_op. */
const OPS = [
  'fail',
  'match',
  'text',
  'set',
  'setOrEnd',
  'setBack',
  'nextIn',
  'lastIn',
  'run',
  'choice',
  'jump',
  'loop',
  'mark',
  'unmark',
  'seek',
  'look',
];
const [ANY_BYTE, NEVER_GIVES_BACK, UNBOUNDED] = [0, 0xff, 0xffff];
/** How many steps to look through for the characters that may come next. */
const HORIZON = 6;

export const enum BranchFlag {
  IgnoresCase = 1,
  Anchored = 2,
  StartsWithRun = 4,
  BoundaryShift = 3,
}

export interface Entry {
  start: Step;
  /** Undefined for the body of a look-around, which has no first byte. */
  flags?: number;
}

export interface CodeOptions {
  ignoreCase: boolean;
  numberOf(set: UnitSet): number;
  /** The step that comes last, so that its record follows every branch. */
  end?: Step;
}

const pastMarks = (step: Step): Step =>
  step.op === 'mark' || step.op === 'unmark' ? pastMarks(step.next) : step;

function firstByteOf(step: Step): number {
  const first = pastMarks(step);
  return first.op === 'text' ? first.text.charCodeAt(0) : ANY_BYTE;
}

function cannotFail(given: Step, horizon = HORIZON): boolean {
  const step = pastMarks(given);
  if (step.op === 'match' || horizon === 0) return step.op === 'match';
  if (step.op === 'choice') return cannotFail(step.exit ?? step.other, horizon - 1);
  return step.op === 'run' && step.min === 0 && cannotFail(step.next, horizon - 1);
}

/** The characters before which a step may succeed. */
function startsOf(given: Step, ignoreCase: boolean, horizon = HORIZON): UnitSet {
  const step = pastMarks(given);
  const further = (next: Step): UnitSet =>
    horizon > 0 ? startsOf(next, ignoreCase, horizon - 1) : ANYTHING;
  if (step.op === 'fail') return NOTHING;
  if (step.op === 'text') return setOf(step.text, ignoreCase);
  if (step.op === 'set' || step.op === 'setOrEnd' || step.op === 'nextIn') return step.set;
  if (step.op === 'loop') return further(step.next);
  if (step.op === 'look') return further(step.negate ? step.other : step.next);
  if (step.op === 'run') return step.min > 0 ? step.set : step.set.with(further(step.next));
  return step.op === 'choice' ? further(step.next).with(further(step.other)) : ANYTHING;
}

/** An order in which only a loop leads backwards, and most steps fall into their next. */
function inOrder(entries: Entry[], end: Step | undefined): (Step | Entry)[] {
  const order: (Step | Entry)[] = end ? [end] : [];
  const seen = new Set(order);
  const pending = entries.map((entry): [Step | Entry, boolean] => [entry, false]);
  for (let item = pending.pop(); item; item = pending.pop()) {
    const [one, isDone] = item;
    if (isDone) order.push(one);
    if (isDone || seen.has(one)) continue;
    seen.add(one);
    pending.push([one, true]);
    if ('start' in one) pending.push([one.start, false]);
    if ('next' in one && one.op !== 'loop') pending.push([one.next, false]);
    if ('other' in one) pending.push([one.other, false]);
  }
  return order.reverse();
}

/** Gives the offset of each entry in `out`, and the number of choices that were used. */
export function writeCode(
  out: Bytes,
  entries: Entry[],
  options: CodeOptions,
): { offsets: number[]; choiceCount: number } {
  const order = inOrder(entries, options.end);
  const offsets = new Map<Step | Entry, number>();
  const distances: [at: number, from: number, to: Step][] = [];
  let choiceCount = 0;

  const op = (name: string): Bytes => out.int(1, OPS.indexOf(name));
  const distance = (from: number, to: Step): void => {
    distances.push([out.length, from, to]);
    out.int(3, 0);
  };

  function write(step: Step, at: number): void {
    op(step.op);
    if (step.op === 'text') out.int(1, step.text.length).raw(Buffer.from(step.text));
    else if (step.op === 'loop') out.int(3, at - (offsets.get(step.next) as number));
    else if (step.op === 'choice') out.int(1, firstByteOf(step.next)).int(2, choiceCount++);
    else if (step.op === 'look') out.int(1, +step.negate);
    if ('mark' in step) out.int(1, step.mark);
    if ('set' in step) out.int(2, options.numberOf(step.set));
    if ('other' in step) distance(step.op === 'choice' ? at : at + 1, step.other);
    if (step.op !== 'run') return;
    const starts = startsOf(step.next, options.ignoreCase);
    const givesBack = !cannotFail(step.next) && step.set.meets(starts);
    out.int(2, step.min, Math.min(step.max, UNBOUNDED), choiceCount++);
    out.int(1, givesBack ? firstByteOf(step.next) : NEVER_GIVES_BACK);
    // The matcher gives a run back straight to where a set that follows it holds.
    const isBlind =
      firstByteOf(step.next) === ANY_BYTE && !['set', 'nextIn'].includes(step.next.op);
    if (givesBack && isBlind && !starts.covers(step.set))
      op('nextIn').int(2, options.numberOf(starts.with(EDGE)));
  }

  order.forEach((one, index) => {
    offsets.set(one, out.length);
    if (!('start' in one)) write(one, out.length);
    else if (one.flags !== undefined) out.int(1, one.flags);
    const next =
      'start' in one ? one.start : 'next' in one && one.op !== 'loop' ? one.next : undefined;
    if (next && next !== order[index + 1]) distance(op('jump').length, next);
  });
  for (const [at, from, to] of distances) out.set(at, 3, (offsets.get(to) as number) - from);
  return { offsets: entries.map((entry) => offsets.get(entry) as number), choiceCount };
}
