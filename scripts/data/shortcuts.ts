/**
 * A first stage that answers the commonest user agents in a few nodes. Its graph guesses the
 * template, the leaf checks the guess against the whole text, and then gives what the full stages
 * gave for a sample of that template. Those stages are then skipped.
 */
import type { Model, Stage } from '../../lib/compiler/file/model';
import { idOf, writeModel } from '../../lib/compiler/file/write';
import type { Rule } from '../../lib/compiler/graph/build';
import { spell, UPPER_CASE, type Literal } from '../../lib/compiler/graph/clause';
import { rarest } from '../../lib/compiler/graph/keys';
import { gateKeys } from '../../lib/compiler/graph/listed';
import type { Profile, Target } from '../../lib/compiler/graph/node';
import { byLength, groupBy, Nodes } from '../../lib/compiler/graph/nodes';
import { EDGE } from '../../lib/compiler/pattern/char-set';
import type { Profiles } from '../../lib/compiler/profiles';
import { HARDWARE, PAGE, PROPERTIES, REFINEMENTS } from '../../lib/compiler/properties';
import {
  conditionStep,
  encodeIds,
  encodeList,
  encodeNumber,
  encodePlan,
  setStep,
  type Part,
} from '../../lib/compiler/steps';
import { Detector } from '../../lib/detector/detector';
import type { AnyDevice } from '../../lib/detector/types';
import { forClients } from './neighbours';
import { popularModelsGraph } from './popular-models';
import { readTemplates, type Template } from './templates';

/** Where the stages that the leaves call stand. */
const [GATE_STAGE, MODEL_STAGE, DEVICE_STAGE] = [1, 2, 3];
/** Every template's kind of system shows within this many bytes. */
const FAMILY_LENGTH = 20;
/** A false sign costs a whole detection here, so long literals get longer keys than in other gates. */
const FIELD_KEY_LENGTHS = [11, 8, 5, 4, 3];
const PLACES_IN_RANGE = [0, 0.01, 0.03, 0.1, 0.13, 0.5, 1];

const textOf = (value: unknown): string | undefined =>
  value === true
    ? 'True'
    : value === false
      ? 'False'
      : (([value].flat()[0] as string | null) ?? undefined);

/** The engine puts a line before and after the script that chooses a hardware profile. */
const unwrapped = (script = ''): string => script.split('\n').slice(1, -1).join('\n');

/** A value that ends with what filled a blank is read from that blank. */
function partsOf(value: string, fillings: string[]): Part[] {
  const blank = fillings.findIndex((filling) => value.endsWith(filling.replaceAll('_', '.')));
  if (blank < 0) return [value];
  return [value.slice(0, -fillings[blank].length), { blank }].filter(Boolean);
}

/** Searches from one blank to another, with so many bytes more before and after. */
const search = (
  ...numbers: [stage: number, first: number, last: number, before: number, after: number]
): string => numbers.map(encodeNumber).join('');

/** From "Android" to just past the model and build. */
function fieldSearch(stage: number, { blanks, fixed }: Template): string {
  const first = fixed.findIndex((text) => text.includes('Android '));
  const before = fixed[first].length - fixed[first].indexOf('Android ');
  return search(stage, first, blanks.lastIndexOf(undefined), before, 1);
}

/** `take` gives the step that makes some fixed values the profile of a component. */
function stepsFor(
  template: Template,
  full: Detector<AnyDevice>,
  take: (component: number, values: Record<string, string>) => string,
): string {
  const fillings = template.fillings(0.5);
  const answer = full.match({ 'header.user-agent': template.filled(fillings) }).values;
  const modelBlank = fillings.indexOf(`${answer.HardwareModel}`);
  let steps =
    template.shapeStep() + (modelBlank < 0 ? '' : `N${fieldSearch(GATE_STAGE, template)}`);
  let ifUnknown = '';
  for (let component = 0; component < PAGE; component++) {
    const fixed: Record<string, string> = {};
    let reads = '';
    for (const { key, name, type } of PROPERTIES.filter((one) => one.component === component)) {
      const text = type === 'javascript' ? unwrapped(textOf(answer[name])) : textOf(answer[name]);
      const parts = text ? partsOf(text, fillings) : [];
      if (parts.some((part) => typeof part !== 'string')) reads += setStep(key, parts);
      else if (text) fixed[key] = text;
    }
    if (component !== HARDWARE || modelBlank < 0) {
      steps += take(component, fixed) + reads;
    } else {
      const byModel = search(MODEL_STAGE, modelBlank, modelBlank, 0, 0);
      steps += `S${encodeList([byModel, fieldSearch(DEVICE_STAGE, template)])}${reads}`;
      ifUnknown = Object.entries(fixed).reduce(
        (all, [key, text]) => all + setStep(key, [text]),
        conditionStep({ key: 'deviceType', values: [''] }),
      );
    }
  }
  return `${steps}.${ifUnknown}`;
}

/** Only has to be right for texts that fit some template. */
function guessingGraph(
  templates: Template[],
  leafOf: (template: Template) => Target,
  miss: Target,
): Target {
  const nodes = new Nodes();
  const pieces = ({ fixed }: Template): string[] => [
    ...fixed.slice(1, -1),
    fixed[fixed.length - 1] + EDGE,
  ];
  const byEnd = (group: Template[]): Target => {
    if (group.length === 1) return leafOf(group[0]);
    const has = (piece: string) => (template: Template) => (template.text + EDGE).includes(piece);
    const splits = group
      .flatMap(pieces)
      .filter((piece) => piece.length > 1 && !group.every(has(piece)));
    const balance = (piece: string): number =>
      Math.abs(2 * group.filter(has(piece)).length - group.length);
    const [piece] = splits.sort((a, b) => balance(a) - balance(b));
    const [having, lacking] = [true, false].map((wanted) =>
      group.filter((one) => has(piece)(one) === wanted),
    );
    return nodes.anyOf([piece], byEnd(having), byEnd(lacking));
  };
  const byPrefix = (branches: [string, Target][], otherwise: Target): Target =>
    byLength(branches, ([start]) => start.length).reduce(
      (next, starts) =>
        nodes.leftmost(
          starts.map(([start, target]) => [EDGE + start, target]),
          next,
        ),
      otherwise,
    );
  const byStart = (family: Template[]): Target =>
    byPrefix(
      [...groupBy(family, ({ fixed }) => fixed[0])].map(([start, group]) => [start, byEnd(group)]),
      miss,
    );
  const families = groupBy(templates, ({ fixed }) => fixed[0].slice(0, FAMILY_LENGTH));
  return byPrefix(
    [...families].map(([start, family]) => [start, byStart(family)]),
    miss,
  );
}

/** Finds any sign, in a model field, of a rule that a template's sample did not meet. */
function gateGraph(rules: Rule[], hit: Target, miss: Target): Target {
  const spelling = forClients(UPPER_CASE);
  const tests = rules
    .flatMap((rule) => rule.terms)
    .filter(({ needs }) => !needs.some(({ text }) => text.startsWith(EDGE) || text.endsWith(EDGE)))
    .map((term) => spell(term, spelling).literals);
  const [rare, lessRare] = [0, 1].map((level) => gateKeys(tests.flat(), level, FIELD_KEY_LENGTHS));
  // A text that every template's field starts with is no sign of anything.
  const isSign = ({ texts }: Literal): boolean => !/^.{0,9}; ?[\dA-Z]?$/.test(texts[0]);
  const withoutVersion = (literal: Literal): Literal => ({
    ...literal,
    texts: literal.texts.map((text) => text.replace(/^ANDROID [\d.]+(?=; ...)/, '')),
  });
  const windows = tests.flatMap((literals) => {
    const signs = literals.filter(isSign).map(withoutVersion);
    return (rarest(signs, rare) ?? rarest(signs, lessRare))?.keys.flat() ?? [];
  });
  // Ordinary as these are, in a model field they change the answer.
  const ordinary = ['MOBIL', '; K)', '; K B', 'LINUX', 'CHROM', 'SAFAR', 'N-US)'];
  return new Nodes().anyOf(
    [...windows.map((key) => key.window).filter((window) => window[0] !== EDGE), ...ordinary],
    hit,
    miss,
  );
}

/**
 * Adds the shortcut to a model, and gives its bytes. `skipped` are the rules, other than the
 * devices', whose stages the shortcut stands in for.
 */
export function withShortcuts(
  model: Model,
  profiles: Profiles,
  skipped: Rule[],
  models: string[],
): Buffer {
  const templates = readTemplates();
  const full = Detector.open(writeModel(model));
  const taken: Profile[] = [];
  const take = (component: number, values: Record<string, string>): string => {
    const profile = profiles.intern(component, values, '');
    if (!taken.includes(profile)) taken.push(profile);
    return `@${encodeNumber(component)}${encodeNumber(taken.indexOf(profile))}`;
  };
  const stage = (root: Target, component: number, onCall: boolean): Stage => ({
    header: 'User-Agent',
    plan: encodePlan({ component, ignoreCase: onCall, onCall }),
    root,
  });
  const leafOf = (template: Template): Target =>
    profiles.intern(REFINEMENTS, {}, stepsFor(template, full, take));
  const first = [
    stage(guessingGraph(templates, leafOf, profiles.nothing), REFINEMENTS, false),
    stage(gateGraph(skipped, profiles.nothing, profiles.whole(HARDWARE, {})), REFINEMENTS, true),
    stage(popularModelsGraph(models, full, model, profiles.nothing), HARDWARE, true),
    stage(model.components[HARDWARE].root, HARDWARE, true),
  ];
  const data = writeModel({
    ...model,
    stages: [...first, ...model.stages],
    listedIds: encodeIds(taken.map(idOf)),
    profiles: [...model.profiles, ...taken],
  });

  const quick = Detector.open(data);
  const samples = templates.flatMap((template) =>
    PLACES_IN_RANGE.map((place) => template.filled(template.fillings(place))),
  );
  const problems = samples.flatMap((userAgent) => {
    const { device, searches } = quick.explain(userAgent);
    if (searches.length > first.length) return `is not taken for ${userAgent}`;
    const keys = Object.entries(full.detect(userAgent)).filter(
      ([key, value]) => `${value}` !== `${device[key]}`,
    );
    return keys.length ? `does not give ${keys.join(' ')} for ${userAgent}` : [];
  });
  for (const detector of [full, quick]) detector.dispose();
  if (problems.length)
    throw new Error(problems.map((problem) => `The shortcut ${problem}`).join('\n'));
  return data;
}
