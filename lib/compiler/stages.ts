import type { Model, Stage } from './file/model';
import { buildGraph, type Rule, type Tier } from './graph/build';
import { AS_WRITTEN, LIKELY_CASES, UPPER_CASE, type Spelling } from './graph/clause';
import { hashOf, LAST_POSITION, type Target } from './graph/node';
import { EDGE } from './pattern/char-set';
import type { Profiles } from './profiles';
import { COMPONENTS, propertyOf } from './properties';
import type { Section } from './rules/parse';
import { encodePlan } from './steps';

/** The rules that say something about a component, cut down to that. */
export function rulesAbout(component: number, rules: Rule[]): Rule[] {
  return rules.flatMap((rule) => {
    const values = Object.entries(rule.values).filter(
      ([key]) => propertyOf(key).component === component,
    );
    return values.length ? [{ ...rule, values: Object.fromEntries(values) }] : [];
  });
}

/** Stages that change only the properties which the matching rules name. */
export function patchStages(
  section: Pick<Section, 'headers' | 'ignoreCase' | 'when'> & {
    rules: Rule[];
    covered?: boolean;
    respell?: Tier['respell'];
  },
  profiles: Profiles,
): Stage[] {
  const { headers, ignoreCase, when, covered, respell } = section;
  return COMPONENTS.flatMap((_, component) => {
    const rules = rulesAbout(component, section.rules);
    if (!rules.length) return [];
    const root = buildGraph(
      [{ order: 'listed', rules, respell }],
      ignoreCase ? UPPER_CASE : AS_WRITTEN,
      (rule, term) => profiles.patch(rule.values, rule.when ?? [], term, ignoreCase),
      profiles.nothing,
    );
    const consults = rules.flatMap((rule) => rule.when ?? []);
    const plan = encodePlan({ component, ignoreCase, when, consults, covered });
    return headers.map((header) => ({ header, plan, root }));
  });
}

/** A graph that chooses a whole profile, in any engine. */
export function componentGraph(
  component: number,
  tiers: Tier[],
  spelling: Spelling,
  profiles: Profiles,
  otherwise: Target,
): Target {
  return buildGraph(
    tiers,
    spelling,
    (rule, term) => profiles.whole(component, rule.values, term, spelling !== AS_WRITTEN),
    otherwise,
  );
}

/** A walk counts only if some node matched. This one matches the first byte of any text. */
export function alwaysTo(target: Target): Target {
  const bytes = Array.from({ length: 255 }, (_, index) => String.fromCharCode(index + 1));
  const branches = new Map(bytes.map((byte) => [hashOf(byte), target]));
  return { last: 0, length: 1, branches, otherwise: target };
}

/** Tells our engine from the others, by the byte that it adds to the end of the text. */
export function byEngine(ours: Target, others: Target): Target {
  return {
    last: LAST_POSITION,
    length: 1,
    branches: new Map([[hashOf(EDGE), ours]]),
    otherwise: others,
  };
}

/** Puts rules in front of a file's graphs, and after its stages, so that they win in any engine. */
export function graft(model: Model, section: Section, profiles: Profiles): void {
  model.stages.push(...patchStages(section, profiles));
  if (section.when.length || !section.headers.some((name) => /^user-agent$/i.test(name))) return;
  const unconditional = section.rules.filter((rule) => !rule.when?.length);
  model.components.forEach((part, component) => {
    const tier: Tier = { order: 'listed', rules: rulesAbout(component, unconditional) };
    part.root = componentGraph(
      component,
      [tier],
      section.ignoreCase ? LIKELY_CASES : AS_WRITTEN,
      profiles,
      part.root,
    );
  });
}
