import type { Model, Stage } from './file/model';
import { buildGraph, type Rule, type Tier } from './graph/build';
import { AS_WRITTEN, LIKELY_CASES, UPPER_CASE, type Spelling } from './graph/clause';
import type { Lists } from './graph/keyed';
import { hashOf, LAST_POSITION, type Target } from './graph/node';
import { EDGE, NON_ASCII, remember, union, upperCase } from './pattern/char-set';
import { needsNothing } from './pattern/terms';
import type { Profiles } from './profiles';
import { COMPONENTS, CRAWLER, propertyOf, REFINEMENTS } from './properties';
import type { Section } from './rules/parse';
import { encodePlan, type Condition } from './steps';

const byteRange = (first: number, last: number): string =>
  String.fromCharCode(...Array.from({ length: last - first + 1 }, (_, index) => first + index));

/** The rules that say something about the components, cut down to that. */
export function rulesAbout(components: number[], rules: Rule[]): Rule[] {
  return rules.flatMap((rule) => {
    const values = Object.entries(rule.values).filter(([key]) =>
      components.includes(propertyOf(key).component),
    );
    return values.length ? [{ ...rule, values: Object.fromEntries(values) }] : [];
  });
}

type Conditional = { when: Condition[]; rules: Rule[] };

function testedBy({ when, rules }: Conditional): Set<number> {
  const conditions = [...when, ...rules.flatMap((rule) => rule.when ?? [])];
  return new Set(conditions.map(({ key }) => propertyOf(key).component));
}

/**
 * The components that a section changes, a stage's worth at a time. Those that its conditions test
 * come last and together, so that no condition sees what the section itself has changed.
 */
export function groupsOf(section: Conditional): number[][] {
  const tested = testedBy(section);
  const changed = [...COMPONENTS.keys()].filter((one) => rulesAbout([one], section.rules).length);
  return [
    ...changed.filter((one) => !tested.has(one)).map((one) => [one]),
    changed.filter((one) => tested.has(one)),
  ].filter((group) => group.length);
}

export interface PatchSection extends Pick<Section, 'headers' | 'ignoreCase' | 'when'> {
  rules: Rule[];
  covered?: boolean;
  lists?: Lists;
  respell?: Tier['respell'];
}

/** Stages that change only the properties which the matching rules name. */
export function patchStages(section: PatchSection, profiles: Profiles): Stage[] {
  const { headers, ignoreCase, when, covered, lists, respell } = section;
  const searches = groupsOf(section).map((group) => {
    const rules = rulesAbout(group, section.rules);
    const root = buildGraph(
      [{ order: 'listed', rules, respell }],
      ignoreCase ? UPPER_CASE : AS_WRITTEN,
      (rule, term) => profiles.patch(rule.values, rule.when ?? [], term, ignoreCase),
      profiles.nothing,
      lists,
    );
    const consults = rules.flatMap((rule) => rule.when ?? []);
    const component = group.length > 1 ? REFINEMENTS : group[0];
    return {
      plan: encodePlan({ component, ignoreCase, when, consults, covered }),
      root: counted(rules, root),
    };
  });
  return headers.flatMap((header) => searches.map((search) => ({ header, ...search })));
}

/** A graph that chooses a whole profile, in any engine. */
export function componentGraph(
  component: number,
  tiers: Tier[],
  spelling: Spelling,
  profiles: Profiles,
  otherwise: Target,
  lists?: Lists,
): Target {
  return buildGraph(
    tiers,
    spelling,
    (rule, term) => profiles.whole(component, rule.values, term, spelling !== AS_WRITTEN),
    otherwise,
    lists,
  );
}

/** A walk counts only if some node matched. This one matches the first byte of any text. */
export function alwaysTo(target: Target): Target {
  const branches = new Map([...byteRange(1, 255)].map((byte) => [hashOf(byte), target]));
  return { last: 0, length: 1, branches, otherwise: target };
}

/** A rule that matches everything is reached with no node matched, so it needs one that does. */
function counted(rules: Rule[], root: Target): Target {
  return rules.some(({ terms }) => terms.some(needsNothing)) ? alwaysTo(root) : root;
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

/** The bytes of UTF-8 that end a character outside ASCII, and those that start one. */
const NON_ASCII_BYTES = { before: byteRange(0x80, 0xbf), after: byteRange(0xc2, 0xf4) };

/** Tests every neighbour that a pattern allows, where the bundled data would save the room. */
function strictly(spelling: Spelling, ignoreCase: boolean): Spelling {
  const fold = remember((set) => (ignoreCase ? union(upperCase(set)) : set));
  return {
    ...spelling,
    neighbours: (need, side) => fold(need[side] ?? '').replace(NON_ASCII, NON_ASCII_BYTES[side]),
  };
}

function strictStages(section: Section, profiles: Profiles): Stage[] {
  const strict = strictly(section.ignoreCase ? UPPER_CASE : AS_WRITTEN, section.ignoreCase);
  return patchStages({ ...section, respell: () => strict }, profiles);
}

/**
 * The bundled data takes a product that it does not know, or a bare HTTP library, for a crawler.
 * A rule that names the client as something else withdraws that guess, unless its section asks
 * about crawlers.
 */
export function withdrawGuess(model: Model, section: Section, profiles: Profiles): void {
  if (testedBy(section).has(CRAWLER)) return;
  const rules = section.rules
    .filter(({ values }) => values.browserName && values.browserType !== 'library')
    .map((rule) => ({ ...rule, values: { isCrawler: false } }));
  const when = [
    ...section.when,
    { key: 'crawlerCategory', values: ['other', 'library'] },
    { key: 'layoutEngine', values: [''] },
  ];
  model.stages.push(...strictStages({ ...section, when, rules }, profiles));
}

/** Puts rules in front of a file's graphs, and after its stages, so that they win in any engine. */
export function graft(model: Model, section: Section, profiles: Profiles): void {
  model.stages.push(...strictStages(section, profiles));
  if (section.when.length || !section.headers.some((name) => /^user-agent$/i.test(name))) return;
  const unconditional = section.rules.filter((rule) => !rule.when?.length);
  const spelling = section.ignoreCase ? LIKELY_CASES : AS_WRITTEN;
  model.components.forEach((part, component) => {
    const tier: Tier = { order: 'listed', rules: rulesAbout([component], unconditional) };
    const root = componentGraph(component, [tier], spelling, profiles, part.root);
    part.root = counted(tier.rules, root);
  });
}
