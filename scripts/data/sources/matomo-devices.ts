/** Devices from node-device-detector: a rule finds the brand, and that brand's rules the model. */
import type { Rule, Tier } from '../../../lib/compiler/graph/build';
import { UPPER_CASE } from '../../../lib/compiler/graph/clause';
import { captureOf } from '../../../lib/compiler/pattern/captures';
import type { Term } from '../../../lib/compiler/pattern/terms';
import type { Values } from '../../../lib/compiler/profiles';
import { withoutRedundancy } from '../importer';
import { spellingOf } from '../names';
import { forModels } from '../neighbours';
import { ownRules } from '../own-rules';
import { AT_WORD_START, load, matomo } from './matomo';

interface Model {
  regex: string;
  model?: string;
  device?: string;
  brand?: string;
}

type Brand = Model & { models?: Model[] };

/** Fewer rules than this in a row keep their exact order. */
const MIN_RUN = 4;
/** A rule that spells out more names than this only repeats the model code. */
const MAX_NAMES = 150;
/** The same for names that are read from the request, whose profiles are larger. */
const MAX_READ_NAMES = 12;

function valuesOf(vendor: string, brand: Brand, model: Model = brand): Values {
  const type = model.device ?? brand.device;
  const name = `${model.model ?? ''}`;
  const isWatch = type === 'wearable' && /watch|gear|band/i.test(name);
  return {
    hardwareVendor: model.brand ?? vendor,
    hardwareName: name,
    deviceType: isWatch ? 'SmartWatch' : type ? spellingOf('deviceType', type) : '',
  };
}

/** Whether the name has to be read from the request: such rules catch what the others left. */
const isCatchAll = ({ terms, values }: Rule): boolean =>
  !values.hardwareName ||
  (`${values.hardwareName}`.includes('$') &&
    terms.some(({ path }) =>
      [1, 2].some((group) => typeof captureOf(path, group, true) !== 'string'),
    ));

const hasTooManyNames = ({ terms, values }: Rule): boolean =>
  `${values.hardwareName}`.includes('$') &&
  (terms.length > MAX_NAMES ||
    (values.hardwareName === '$1' &&
      terms.filter(({ path }) => typeof captureOf(path, 1, true) !== 'string').length >
        MAX_READ_NAMES));

const saysMore = (model: Rule, brand: Rule): boolean =>
  ['deviceType', 'hardwareVendor'].some((key) => model.values[key] !== brand.values[key]);

function modelTiers(rules: Rule[], brand: Rule): Tier[] {
  // The file has no room to give other engines every name in every case.
  const couldMislead = rules.some((rule) => isCatchAll(rule) && saysMore(rule, brand));
  const respell: Tier['respell'] = (spelling, rule) =>
    forModels(couldMislead || saysMore(rule, brand) ? spelling : UPPER_CASE);
  const runs: Tier[] = [];
  for (const rule of rules) {
    const order = isCatchAll(rule) ? 'listed' : 'longest';
    if (runs.at(-1)?.order !== order) runs.push({ order, rules: [], respell });
    runs[runs.length - 1].rules.push(rule);
  }
  for (const run of runs)
    if (run.rules.flatMap((rule) => rule.terms).length < MIN_RUN) run.order = 'listed';
  return runs;
}

/** Once the brand is known, a scrap such as "_20" adds nothing to a longer literal. */
function withoutScraps(model: Rule): Rule {
  const terms = model.terms.map((term) => {
    const needs = term.needs.filter(({ text }) => text.length > 3);
    return needs.length ? { ...term, needs } : term;
  });
  return { ...model, terms };
}

/** A name that is only the model code again is left to hardwareModel, which saves a profile. */
function withoutBareCodes(model: Rule, brand: Rule): Rule {
  if (model.values.hardwareName !== '$1' || saysMore(model, brand)) return model;
  const isBareCode = ({ needs: [{ text }], path }: Term): boolean =>
    /^(?=.*\d)[\dA-Z-]{4,}$/.test(text) && captureOf(path, 1, true) === text;
  return { ...model, terms: model.terms.filter((term) => !isBareCode(term)) };
}

function withFewNames(model: Rule, brand: Rule): Rule {
  if (!hasTooManyNames(model)) return model;
  const { deviceType, hardwareVendor } = model.values;

  const unnamed = withoutRedundancy(
    { terms: model.terms, values: { deviceType, hardwareVendor } },
    true,
  );
  return saysMore(model, brand) && unnamed.terms.length <= 5 * MAX_NAMES
    ? unnamed
    : { ...unnamed, terms: [] };
}

/** What any phone says when it has no model to report. */
const isPlaceholder = ({ needs }: Term): string | undefined =>
  needs.some(({ text }) => /^\W*unknown\b/i.test(text)) ? 'it matches a placeholder' : undefined;

/** A second capture that only a bracket or a space leads to would be found anywhere. */
function readsBlindly({ path }: Term): string | undefined {
  const second = captureOf(path, 2, true);
  const isBlind =
    typeof second !== 'string' &&
    second.anchors.length > 1 &&
    `${second.anchors.at(-1)}`.length < 2;
  return isBlind ? 'a capture has nothing to be found by' : undefined;
}

/** A catch-all reads a new model's code, and our own prefixes may know its type. */
function withOwnPrefixes(model: Rule): Rule {
  const rules = ownRules('devices', 'prefixes').filter(
    ({ values }) => values.deviceType && values.hardwareVendor === model.values.hardwareVendor,
  );
  return rules.length && isCatchAll(model)
    ? { ...model, narrower: [{ order: 'listed', rules }] }
    : model;
}

export function matomoBrands(file: string): Rule[] {
  return Object.entries(load<Record<string, Brand>>(`device/${file}`)).map(([vendor, brand]) => {
    const rule = withoutRedundancy(
      matomo.rule(brand.regex, valuesOf(vendor, brand), AT_WORD_START, isPlaceholder),
    );
    if (brand.models || hasTooManyNames(rule)) delete rule.values.hardwareName;
    const models = brand.models?.map((model) =>
      withoutRedundancy(
        matomo.rule(
          model.regex,
          valuesOf(vendor, brand, model),
          { ...AT_WORD_START, minWeight: 2 },
          (term) => (model.model?.includes('$2') ? readsBlindly(term) : undefined),
        ),
        true,
      ),
    );
    return {
      ...rule,
      narrower:
        models &&
        modelTiers(
          models.map((model) =>
            withOwnPrefixes(withFewNames(withoutBareCodes(withoutScraps(model), rule), rule)),
          ),
          rule,
        ),
    };
  });
}

/** The marks that computer makers added to Internet Explorer. */
export function matomoComputerVendors(): Rule[] {
  return Object.entries(load<Record<string, string[]>>('vendorfragments')).map(
    ([hardwareVendor, marks]) =>
      matomo.rule(
        `(?:${marks.join('|')})[;) ]`,
        { hardwareVendor, deviceType: 'Desktop' },
        AT_WORD_START,
      ),
  );
}
