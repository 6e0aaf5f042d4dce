// Splits a pattern at its first choices, so that a key leads to one alternative and not to all.
import { GOOD_COST, symbolsOf, TRY_COST, type Key, type KeyChooser } from './keys';
import { EDGE } from './sets';
import type { Step } from './steps';

export interface Branch {
  start: Step;
  isAnchored: boolean;
  /** Undefined if it is tried on every text. */
  keys?: Key[];
}

const MAX_BRANCHES = 8192;
/** Each branch has its own copy of what comes before the choice. */
const MAX_COPIED = 14;
/** A longer list of alternatives is worth splitting even after a good key. */
const LONG_CHOICE = 12;
/** What keys may cost before trying the branch on every text is cheaper. */
const [MOST_COST, MOST_ANCHORED_COST] = [2 * TRY_COST, 0.6 * TRY_COST];

type Plain = Extract<Step, { next: Step }>;

/** What follows a step that has only one way to match. */
function after(step: Step): Step | undefined {
  if (step.op === 'look') return step.other;
  return 'next' in step && !['run', 'choice', 'loop', 'seek'].includes(step.op)
    ? step.next
    : undefined;
}

function joined(copied: Plain[], rest: Step): Step {
  return copied.reduceRight<Step>((next, step) => {
    if (step.op === 'look') return { ...step, other: next };
    if (step.op !== 'text' || next.op !== 'text' || next.text.length > 200)
      return { ...step, next };
    return { ...next, text: step.text + next.text };
  }, rest);
}

function alternativesOf(step: Step): Step[] {
  const all: Step[] = [];
  for (; step.op === 'choice' && !step.exit; step = step.other) all.push(step.next);
  return [...all, step];
}

/** `followsBreak` says that no letter or digit can come before a match. With no `chooser`, no keys. */
export function branchesOf(start: Step, followsBreak: boolean, chooser?: KeyChooser): Branch[] {
  const branches: Branch[] = [];

  function add(copied: Plain[], rest: Step): void {
    let first = joined(copied, rest);
    const isAnchored = first.op === 'lastIn' && first.set === EDGE;
    if (isAnchored) first = (first as Plain).next;
    const keys = chooser?.keysOf(
      first,
      followsBreak || isAnchored,
      isAnchored ? MOST_ANCHORED_COST : MOST_COST,
    );
    branches.push({ start: first, isAnchored, keys });
  }

  function split(copied: Plain[], rest: Step, room: number): void {
    const passed = [...copied];
    let step = rest;
    for (let next = after(step); next && passed.length <= MAX_COPIED; next = after(step)) {
      passed.push(step as Plain);
      step = next;
    }
    const alternatives = alternativesOf(step);
    const symbols = passed.map((one) => (one.op === 'text' ? symbolsOf(one.text) : '')).join('');
    const isWorthIt =
      alternatives.length > 1 &&
      alternatives.length <= room &&
      symbols.length <= MAX_COPIED &&
      (alternatives.length > LONG_CHOICE ||
        (chooser?.bestCostIn((followsBreak ? ' ' : '') + symbols) ?? Infinity) > GOOD_COST);
    if (!isWorthIt) return add(copied, rest);
    // Only the first choice may be wide: later ones would multiply it.
    const share = passed.length === 0 ? room - alternatives.length : room / alternatives.length;
    const first = branches.length;
    for (const one of alternatives)
      split(passed, one, Math.min(share, MAX_BRANCHES - branches.length));
    // Without keys, one branch is tried sooner than several.
    if (branches.slice(first).some(({ keys, isAnchored }) => keys ?? !isAnchored)) return;
    branches.length = first;
    add(copied, rest);
  }

  split([], start, MAX_BRANCHES);
  return branches;
}

/** The keys of a pattern that must also match, for a branch that has none of its own. */
export function keysAnywhereOf(start: Step, chooser: KeyChooser): Key[] | undefined {
  return chooser.keysOf(start, false, MOST_COST)?.map((key) => ({ ...key, place: Infinity }));
}
