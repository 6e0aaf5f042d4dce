/** Devices from node-device-detector: a rule finds the brand, and that brand's rules the model. */
import type { Rule, Tier } from '../../../lib/compiler/graph/build';
import { withNeighbours, type Spelling } from '../../../lib/compiler/graph/clause';
import { captureOf } from '../../../lib/compiler/pattern/captures';
import { DIGITS, EDGE } from '../../../lib/compiler/pattern/char-set';
import type { Need } from '../../../lib/compiler/pattern/terms';
import type { Values } from '../../../lib/compiler/profiles';
import { withoutRedundancy } from '../importer';
import { spellingOf } from '../names';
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
/** From this length on, a literal does not occur inside another word by chance. */
const DISTINCT_LENGTH = 8;

/** What ends a field is worth testing; that some letter or digit follows is not. */
function following({ text, after = '' }: Need): string {
  if (after.length <= DIGITS.length && text.length < DISTINCT_LENGTH) return after;
  return /[a-z\d]{4}/i.test(after) ? '' : after.length <= DIGITS.length ? after : `${EDGE} );/_-`;
}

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

/** Tens of thousands of literals cannot each afford every separator that the rules allow. */
export function forBrands(spelling: Spelling): Spelling {
  return withNeighbours(spelling, (need, side) => {
    const { text, after } = need;
    if (side === 'after') return following(need);
    if (text.length >= DISTINCT_LENGTH) return '';
    if (text[0] === ' ') return ';';
    // A whole model code follows a space. A brand's name turns up in many more places.
    return after?.includes(')') || text.endsWith(' Build') ? ' ' : `${EDGE} ;(/`;
  });
}

/** The brand is known by now, so only a very short code could be found by chance. */
function forModels(spelling: Spelling): Spelling {
  return withNeighbours(spelling, (need, side) =>
    side === 'after' ? following(need) : need.text.length < 3 ? `${EDGE} ;(/_` : '',
  );
}

/** Whether the name has to be read from the request: such rules catch what the others left. */
const isCatchAll = ({ terms, values }: Rule): boolean =>
  !values.hardwareName ||
  (`${values.hardwareName}`.includes('$') &&
    terms.some(({ path }) =>
      [1, 2].some((group) => typeof captureOf(path, group, true) !== 'string'),
    ));

function modelTiers(rules: Rule[]): Tier[] {
  const runs: Tier[] = [];
  for (const rule of rules) {
    const order = isCatchAll(rule) ? 'listed' : 'longest';
    if (runs.at(-1)?.order !== order) runs.push({ order, rules: [], respell: forModels });
    runs[runs.length - 1].rules.push(rule);
  }
  for (const run of runs)
    if (run.rules.flatMap((rule) => rule.terms).length < MIN_RUN) run.order = 'listed';
  return runs;
}

export function matomoBrands(file: string): Rule[] {
  return Object.entries(load<Record<string, Brand>>(`device/${file}`)).map(([vendor, brand]) => {
    const rule = withoutRedundancy(
      matomo.rule(brand.regex, valuesOf(vendor, brand), AT_WORD_START),
    );
    const models = brand.models?.map((model) =>
      withoutRedundancy(
        matomo.rule(model.regex, valuesOf(vendor, brand, model), AT_WORD_START),
        true,
      ),
    );
    return { ...rule, narrower: models && modelTiers(models) };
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
