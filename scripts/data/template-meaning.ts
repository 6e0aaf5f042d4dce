/** Asks the stages about a sample of a template, and restates their answer in terms of its blanks. */
import type { Profile } from '../../lib/compiler/graph/node';
import type { Profiles } from '../../lib/compiler/profiles';
import { HARDWARE, PAGE, PROPERTIES } from '../../lib/compiler/properties';
import { conditionStep, setStep, type Part } from '../../lib/compiler/steps';
import type { Detector } from '../../lib/detector/detector';
import type { AnyDevice } from '../../lib/detector/types';
import type { Template } from './templates';

/** Stands where a template has no blank for a model. */
export const NO_BLANK = 8;

/** What a template means. */
export interface Meaning {
  template: Template;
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

export function meaningOf(
  template: Template,
  full: Detector<AnyDevice>,
  profiles: Profiles,
): Meaning {
  const fillings = template.fillings(0.5);
  const answer = full.match({ 'header.user-agent': template.filled(fillings) }).values;
  const model = fillings.indexOf(`${answer.HardwareModel}`);
  if (model < 0 && template.blanks.includes(undefined))
    throw new Error(`The rules find no model in ${template.text}`);
  const meaning: Meaning = {
    template,
    profiles: [],
    steps: ['', ''],
    device: devicePart(template, model),
  };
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
