// Which keys a stage may read, and which it may set.
import type { Condition, Rule, Stage } from '../../lib/compiler/rule';
import { actionsOf } from '../../lib/compiler/values';

interface Keys {
  read: Set<string>;
  set: Set<string>;
}

/** Of the header or part that it searches. */
export const nameOf = ({ subject }: Stage): string =>
  'part' in subject ? subject.part : subject.header;

function addConditions({ read }: Keys, conditions: Condition[] = []): void {
  for (const { key, values } of conditions) {
    read.add(key);
    for (const text of values) if (text.startsWith('${')) read.add(text.slice(2, -1));
  }
}

function addRule(keys: Keys, rule: Rule): void {
  addConditions(keys, rule.conditions);
  for (const { key, pieces } of actionsOf(rule)) {
    keys.set.add(key);
    for (const piece of pieces)
      if (typeof piece === 'object' && 'key' in piece) keys.read.add(piece.key);
  }
  for (const narrower of rule.narrower ?? []) addRule(keys, narrower);
}

const known = new WeakMap<Stage, Keys>();

export function keysOf(stage: Stage): Keys {
  let keys = known.get(stage);
  if (keys) return keys;
  known.set(stage, (keys = { read: new Set([nameOf(stage)]), set: new Set() }));
  for (const { when, rules } of stage.sections) {
    addConditions(keys, when);
    for (const rule of rules) addRule(keys, rule);
  }
  return keys;
}
