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
import { HARDWARE, PAGE, PROPERTIES, REFINEMENTS } from '../../lib/compiler/properties';
import {
  conditionStep,
  encodeIds,
  encodeList,
  encodeNumber,
  encodePlan,
  encodeText,
  setStep,
  type Part,
} from '../../lib/compiler/steps';
import { Detector } from '../../lib/detector/detector';
import type { AnyDevice } from '../../lib/detector/types';
import { BIG_MAKERS, knownModels } from './known-models';
import { gateOf, signsOf } from './model-gate';
import { templateTree } from './template-tree';
import { readTemplates, type Template } from './templates';

const PLACES_IN_RANGE = [0, 0.01, 0.03, 0.1, 0.13, 0.5, 1];
/** Stands where a template has no blank for a model. */
const NO_BLANK = 8;

/** What a template means. */
interface Meaning {
  profiles: Profile[];
  steps: [beforeDevice: string, afterDevice: string];
  /** The model's blank; the first and last that rules for devices see; the bytes before those. */
  device: [model: number, first: number, last: number, before: number];
}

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

/** From "Android" to the model and build. */
function devicePart({ blanks, fixed }: Template, model: number): Meaning['device'] {
  if (model < 0) return [NO_BLANK, 0, 0, 0];
  const first = fixed.findIndex((text) => text.includes('Android '));
  const before = fixed[first].length - fixed[first].indexOf('Android ');
  return [model, first, blanks.lastIndexOf(undefined), before];
}

function meaningOf(template: Template, full: Detector<AnyDevice>, profiles: Profiles): Meaning {
  const fillings = template.fillings(0.5);
  const answer = full.match({ 'header.user-agent': template.filled(fillings) }).values;
  const model = fillings.indexOf(`${answer.HardwareModel}`);
  if (model < 0 && template.blanks.includes(undefined))
    throw new Error(`The rules find no model in ${template.text}`);
  const meaning: Meaning = { profiles: [], steps: ['', ''], device: devicePart(template, model) };
  for (let component = 0; component < PAGE; component++) {
    const fixed: Record<string, string> = {};
    let reads = '';
    for (const { key, name, type } of PROPERTIES.filter((one) => one.component === component)) {
      const text = type === 'javascript' ? unwrapped(textOf(answer[name])) : textOf(answer[name]);
      const parts = text ? partsOf(text, fillings) : [];
      if (parts.some((part) => typeof part !== 'string')) reads += setStep(key, parts);
      else if (text) fixed[key] = text;
    }
    if (component === HARDWARE && model >= 0) {
      const ifUnknown = Object.entries(fixed).map(([key, text]) => setStep(key, [text]));
      meaning.steps[1] = [
        reads,
        conditionStep({ key: 'deviceType', values: [''] }),
        ...ifUnknown,
      ].join('');
    } else {
      meaning.profiles.push(profiles.intern(component, fixed, ''));
      meaning.steps[0] += reads;
    }
  }
  return meaning;
}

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
    const keys = Object.entries(full.detect(userAgent)).filter(
      ([key, value]) => `${value}` !== `${device[key]}`,
    );
    return keys.length ? `does not give ${keys.join(' ')} for ${userAgent}` : [];
  });
  quick.dispose();
  if (problems.length)
    throw new Error(problems.map((problem) => `The shortcut ${problem}`).join('\n'));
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
  const devicesOnly = Detector.open(bytes, { properties: ['HardwareVendor'] });
  const { pieces, ordered } = templateTree(readTemplates());
  const meanings = ordered.map((template) => meaningOf(template, full, profiles));
  const listed = [...new Set(meanings.flatMap((meaning) => meaning.profiles))];

  const signs = signsOf(skipped);
  const devices = model.components[HARDWARE].root;
  const known = knownModels(models, devicesOnly.data, devices, signs, profiles.nothing);
  const stage = (component: number, root: Target): Stage => ({
    header: 'User-Agent',
    plan: encodePlan({ component, ignoreCase: true, onCall: true }),
    root,
  });
  const data = writeModel({
    ...model,
    stages: [
      stage(REFINEMENTS, gateOf(signs, profiles.nothing, profiles.whole(HARDWARE, {}), lists)),
      ...[known, devices].map((root) => stage(HARDWARE, root)),
      ...model.stages,
    ],
    index: indexOf(lists),
    listedIds: encodeIds(listed.map(idOf)),
    shortcut: encodeShortcut(pieces, meanings, listed),
    profiles: [...model.profiles, ...listed],
  });
  check(data, ordered, full);
  for (const detector of [full, devicesOnly]) detector.dispose();
  return data;
}
