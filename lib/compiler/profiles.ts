import type { Profile } from './graph/node';
import { captureOf } from './pattern/captures';
import { PatternError } from './pattern/paths';
import type { Term } from './pattern/terms';
import { DEVICE_TYPES, PROPERTIES, propertyOf, REFINEMENTS, type CleanUp } from './properties';
import { clearStep, conditionStep, setStep, type Condition, type Part } from './steps';

/** By property key. In a text, $1 to $9 are captures and $$ is a dollar sign. Null takes a
 * value away; undefined leaves it, even if another value would imply one. */
export type Values = Record<string, string | boolean | null | undefined>;

/** What the engine reads of one profile's steps. */
const MAX_STEPS = 4095;

/** What a value settles, unless the rule says otherwise. */
function implied(values: Values): Values {
  const { deviceType, hardwareVendor, platformName, platformVersion, browserName } = values;
  const all: Values = {};
  if (typeof deviceType === 'string') all.isMobile = DEVICE_TYPES[deviceType] ?? null;
  if (hardwareVendor !== undefined) all.hardwareName = null;
  if (platformName !== undefined) all.platformVersion = null;
  if (platformName || platformVersion) all.isPlatformVersionFrozen = false;
  if (browserName !== undefined) all.browserVersion = null;
  if (values.crawlerName) Object.assign(all, { isCrawler: true, crawlerCategory: null });
  if (values.isCrawler === false) Object.assign(all, { crawlerName: null, crawlerCategory: null });
  return all;
}

/** As the engine tidies what it reads. */
function tidy(text: string, cleanUp: CleanUp): string {
  if (cleanUp === 'version')
    return text
      .replaceAll('_', '.')
      .replace(/[. ]+$/, '')
      .trim();
  return (cleanUp === 'name' ? text.replaceAll('_', ' ') : text).trim();
}

function partsOf(key: string, value: string | boolean, capture: (group: number) => Part): Part[] {
  if (typeof value === 'boolean') return [value ? 'True' : 'False'];
  if (!value.includes('$')) return value ? [value] : [];
  const parts: Part[] = [];
  for (const piece of value.split(/(\$[1-9$])/)) {
    const part = /^\$\d$/.test(piece) ? capture(+piece[1]) : piece === '$$' ? '$' : piece;
    if (typeof part === 'string' && typeof parts.at(-1) === 'string')
      parts.push(`${parts.pop() as string}${part}`);
    else parts.push(part);
  }
  const isFixed = parts.length === 1;
  return (isFixed ? [tidy(parts[0] as string, propertyOf(key).cleanUp)] : parts).filter(Boolean);
}

const nameOf = ({ component, values, steps }: Profile): string =>
  `${component}${JSON.stringify(values)}${steps}`;

/** Makes the leaves of a file's graphs; equal ones are made once. */
export class Profiles {
  private readonly known = new Map<string, Profile>();

  /** The leaf that changes nothing. */
  get nothing(): Profile {
    return this.intern(REFINEMENTS, {}, '');
  }

  intern(component: number, values: Record<string, string>, steps: string): Profile {
    const profile = { component, values, steps };
    const name = nameOf(profile);
    if (!this.known.has(name)) this.known.set(name, profile);
    return this.known.get(name) as Profile;
  }

  /** Reuses the profiles of an existing file. */
  adopt(profiles: Profile[]): void {
    for (const profile of profiles) this.known.set(nameOf(profile), profile);
  }

  /** In the order of the properties, so that a vendor is set before the model that drops it. */
  private resolve(
    values: Values,
    term: Term | undefined,
    ignoreCase: boolean,
  ): [string, Part[] | null][] {
    const all = { ...implied(values), ...values };
    const capture = (group: number): Part => (term ? captureOf(term.path, group, ignoreCase) : '');
    return PROPERTIES.filter(({ key }) => all[key] !== undefined).map(({ key }) => {
      const value = all[key] ?? null;
      return [key, value === null ? null : partsOf(key, value, capture)];
    });
  }

  /** A profile that stands for a whole component. */
  whole(component: number, values: Values, term?: Term, ignoreCase = false): Profile {
    const fixed: Record<string, string> = {};
    let steps = '';
    for (const [key, parts] of this.resolve(values, term, ignoreCase)) {
      if (!parts?.length || propertyOf(key).component !== component) continue;
      if (parts.length === 1 && typeof parts[0] === 'string') fixed[key] = parts[0];
      else steps += setStep(key, parts);
    }
    return this.intern(component, fixed, steps);
  }

  /** A leaf that changes some properties and leaves the others. */
  patch(values: Values, when: Condition[], term?: Term, ignoreCase = false): Profile {
    const settled = implied(values);
    const changes = this.resolve(values, term, ignoreCase).map(([key, parts]) => {
      if (!parts?.length) return clearStep(key);
      // If the request turns out to hold no version, that of the former name must not stay.
      const isStale = settled[key] === null && parts.some((part) => typeof part !== 'string');
      return (isStale ? clearStep(key) : '') + setStep(key, parts);
    });
    if (!changes.length) return this.nothing;
    const steps = [...when.map(conditionStep), ...changes].join('');
    if (Buffer.byteLength(steps) > MAX_STEPS) {
      throw new PatternError(`a rule's conditions and captures take over ${MAX_STEPS} bytes`);
    }
    return this.intern(REFINEMENTS, {}, steps);
  }
}
