/**
 * The shortcut answers the commonest user agents without the stages. One that fits a template gets
 * what the stages gave for a sample of that template, with its own versions and device.
 */
import { indexOf } from '../../lib/compiler/file/index-format';
import type { Model, Stage } from '../../lib/compiler/file/model';
import { idOf, writeModel } from '../../lib/compiler/file/write';
import type { Rule } from '../../lib/compiler/graph/build';
import type { Lists } from '../../lib/compiler/graph/keyed';
import type { Profile, Target } from '../../lib/compiler/graph/node';
import type { Profiles } from '../../lib/compiler/profiles';
import { HARDWARE, REFINEMENTS } from '../../lib/compiler/properties';
import {
  conditionStep,
  encodeIds,
  encodeList,
  encodeNumber,
  encodePlan,
  encodeText,
} from '../../lib/compiler/steps';
import { Detector } from '../../lib/detector/detector';
import type { AnyDevice } from '../../lib/detector/types';
import { BIG_MAKERS, modelTables, steadyModels, VERSIONS } from './known-models';
import { gateOf, hasSign, signsOf } from './model-gate';
import { meaningOf, NO_BLANK, type Meaning } from './template-meaning';
import { templateTree } from './template-tree';
import { readTemplates, type Template } from './templates';

const PLACES_IN_RANGE = [0, 0.01, 0.03, 0.1, 0.13, 0.5, 1];

/** The gate, the listed models and the device graph are the first three stages. */
function encodeShortcut(pieces: string[], meanings: Meaning[], listed: Profile[]): string {
  const steps = [...new Set(meanings.flatMap((meaning) => meaning.steps))];
  const numbers = (...all: number[]): string => all.map(encodeNumber).join('');
  return [
    numbers(0, 1, 2),
    encodeText(conditionStep({ key: 'hardwareVendor', values: BIG_MAKERS })),
    numbers(pieces.length, meanings.length, steps.length),
    ...pieces,
    ...steps.map(encodeText),
    ...meanings.map(
      (meaning) =>
        encodeList(meaning.profiles.map((profile) => numbers(listed.indexOf(profile)))) +
        numbers(...meaning.steps.map((own) => steps.indexOf(own)), ...meaning.device),
    ),
  ].join('');
}

const differences = (expected: AnyDevice, found: AnyDevice): [string, unknown][] =>
  Object.entries(expected).filter(([key, value]) => `${value}` !== `${found[key]}`);

/** Throws unless the shortcut is taken, and is right, throughout the ranges of every template. */
function check(data: Buffer, templates: Template[], full: Detector<AnyDevice>): void {
  const quick = Detector.open(data);
  const samples = templates.flatMap((template) =>
    PLACES_IN_RANGE.map((place) => template.filled(template.fillings(place))),
  );
  const problems = samples.flatMap((userAgent) => {
    const { device, searches } = quick.explain(userAgent);
    if (searches.some(({ component }) => component === 'Crawler'))
      return `is not taken for ${userAgent}`;
    const keys = differences(full.detect(userAgent), device);
    return keys.length ? `does not give ${keys.join(' ')} for ${userAgent}` : [];
  });
  quick.dispose();
  if (problems.length)
    throw new Error(problems.map((problem) => `The shortcut ${problem}`).join('\n'));
}

/**
 * Functions that put a model in a user agent. Between them they have every text of the templates,
 * and every version of Android both with a build and without.
 */
function framesOf(meanings: Meaning[]): ((model: string) => string)[] {
  const [texts, endings] = [new Set<string>(), new Set<string>()];
  return meanings.flatMap(({ template, device: [blank, android] }) => {
    if (blank === NO_BLANK || template.fixed.every((text) => texts.has(text))) return [];
    for (const text of template.fixed) texts.add(text);
    const afterModel = template.fixed[blank + 1][0];
    const versions = endings.has(afterModel) ? [undefined] : VERSIONS;
    endings.add(afterModel);
    const fillings = template
      .fillings(0.1)
      .map((filling, at) => (template.blanks[at] ? filling : at < blank ? 'en-us' : 'LMY47D'));
    return versions.map((version) => {
      const dated = version ? fillings.with(android, version) : fillings;
      return (model: string) => template.filled(dated.with(blank, model));
    });
  });
}

/**
 * Adds the shortcut to a model, and gives its bytes. `skipped` are the rules, other than the
 * devices', whose stages the shortcut stands in for.
 */
export function withShortcuts(
  model: Model,
  profiles: Profiles,
  lists: Lists,
  skipped: Rule[],
  models: string[],
): Buffer {
  const bytes = writeModel({ ...model, index: indexOf(lists) });
  const full = Detector.open(bytes);
  const { pieces, ordered } = templateTree(readTemplates());
  const meanings = ordered.map((template) => meaningOf(template, full, profiles));
  const listed = [...new Set(meanings.flatMap((meaning) => meaning.profiles))];
  const signs = signsOf(skipped);
  const gate = gateOf(signs, profiles.nothing, profiles.whole(HARDWARE, {}), lists);
  const devices = model.components[HARDWARE].root;
  const known = steadyModels(models, bytes, devices);

  const stage = (component: number, root: Target): Stage => ({
    header: 'User-Agent',
    plan: encodePlan({ component, ignoreCase: true, onCall: true }),
    root,
  });
  const extended: Model = {
    ...model,
    index: indexOf(lists),
    listedIds: encodeIds(listed.map(idOf)),
    shortcut: encodeShortcut(pieces, meanings, listed),
    profiles: [...model.profiles, ...listed],
  };
  const write = (): Buffer => {
    const own = [modelTables(known, profiles.nothing), devices].map((root) =>
      stage(HARDWARE, root),
    );
    return writeModel({ ...extended, stages: [stage(REFINEMENTS, gate), ...own, ...model.stages] });
  };

  // A listed model passes the gate, so one with a sign ("Pixel 7 Pro") stays only if that is false.
  const trial = Detector.open(write());
  const frames = framesOf(meanings);
  const differs = (text: string): boolean =>
    differences(full.detect(text), trial.detect(text)).length > 0;
  for (const name of known.keys()) {
    if (hasSign(signs, name) && frames.some((frame) => differs(frame(name)))) known.delete(name);
  }
  const data = write();
  check(data, ordered, full);
  for (const detector of [full, trial]) detector.dispose();
  return data;
}
