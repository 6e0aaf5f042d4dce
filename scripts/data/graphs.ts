/** Which rules, from which sources and in which order, make up each graph. */
import type { Rule, Tier } from '../../lib/compiler/graph/build';
import { isOrdinary } from '../../lib/compiler/graph/ordinary';
import type { Term } from '../../lib/compiler/pattern/terms';
import { UPPER_CASE } from '../../lib/compiler/graph/clause';
import { forBrands, forClients } from './neighbours';
import { ownRules, refined } from './own-rules';
import { crawlerWords, listedCrawlers } from './sources/crawler-lists';
import { androidCodes, androidModels, appleModels } from './sources/device-lists';
import { matomoClients, matomoCrawlers, matomoEngines, matomoSystems } from './sources/matomo';
import { matomoBrands, matomoComputerVendors } from './sources/matomo-devices';
import { uapClients, uapDevices, uapSystems } from './sources/uap';

export const listed = (...lists: Rule[][]): Tier => ({
  order: 'listed',
  rules: lists.flat(),
  respell: forClients,
});
const longest = (...lists: Rule[][]): Tier => ({
  order: 'longest',
  rules: lists.flat(),
  respell: forBrands,
});

/** Spends no room on the other cases that only other engines need. */
const ourOwn = (tier: Tier): Tier => ({ ...tier, respell: () => forBrands(UPPER_CASE) });

const leadingTo = (rules: Rule[], ...narrower: Tier[]): Rule[] =>
  rules.map((rule) => ({ ...rule, narrower }));

const only = (rules: Rule[], keep: (term: Term) => boolean): Rule[] =>
  rules.map((rule) => ({ ...rule, terms: rule.terms.filter(keep) }));

const firstWord = (text: string): string => /[a-z]+/.exec(text.toLowerCase())?.[0] ?? '';

/** The rule and everything under it. */
const family = (rule: Rule): Rule[] => [
  rule,
  ...(rule.narrower ?? []).flatMap((tier) => tier.rules.flatMap(family)),
];

export function browserRules(): Rule[] {
  const kinds = [
    'feed_readers',
    'mobile_apps',
    'mediaplayers',
    'pim',
    'browsers',
    'libraries',
  ] as const;
  const main = [...ownRules('browsers', 'first'), ...kinds.flatMap(matomoClients)];
  // What the second source adds is more particular than "Chrome" or "Safari", and nothing else.
  const vague = main.findIndex((rule) => rule.values.browserName === 'Chrome WebView');
  return [
    ...main.slice(0, vague),
    ...ownRules('browsers', 'embedded'),
    ...uapClients(main),
    ...main.slice(vague),
    ...ownRules('browsers', 'last'),
  ];
}

export const engineRules = (): Rule[] => [...ownRules('browsers', 'engines'), ...matomoEngines()];

export function systemRules(): Rule[] {
  const main = refined(matomoSystems(), ownRules('systems', 'refinements'));
  return [
    ...ownRules('systems', 'first'),
    ...main,
    ...ownRules('systems', 'last'),
    ...uapSystems(main),
  ];
}

export function deviceRules(): { tiers: Tier[]; old: Tier; models: Rule[]; codes: string[] } {
  const special = listed(
    leadingTo(ownRules('devices', 'television'), listed(matomoBrands('televisions'))),
    leadingTo(ownRules('devices', 'shell television'), listed(matomoBrands('shell_tv'))),
    ...['notebooks', 'consoles', 'car_browsers', 'cameras', 'portable_media_player'].map(
      matomoBrands,
    ),
    ownRules('devices', 'computer'),
  );
  const brands = matomoBrands('mobiles');
  const isVague = (rule: Rule): boolean => !rule.values.hardwareVendor;
  const named = brands.filter((rule) => !isVague(rule));
  const vendors = new Set(
    named.flatMap(({ values }) =>
      [`${values.hardwareVendor}`, `${values.hardwareVendor}`.replaceAll(' ', '')].map(firstWord),
    ),
  );
  // "Archos 50 Platinum" is by Archos, though another brand has a model called Platinum.
  const isTelling = ({ needs, approximation }: Term): boolean =>
    needs.some(
      ({ text }) =>
        vendors.has(firstWord(text)) ||
        (/\d/.test(text) &&
          !isOrdinary(text) &&
          (!approximation || needs.length > 1 || text.length > 6)),
    );
  const known = brands.flatMap(family);
  const literals = known
    .flatMap(({ terms }) => terms.filter(({ needs }) => needs.length === 1))
    .map(({ needs }) => needs[0].text.replace(/^;| Build\/?$/gi, '').trim());
  const old = uapDevices(brands);
  const tiers = [
    special,
    longest(only(named, isTelling)),
    longest(only(named, (term) => !isTelling(term))),
    ourOwn(longest(androidModels(brands), appleModels(known))),
    listed(
      brands.filter(isVague),
      matomoComputerVendors(),
      ...['apple', 'prefixes'].map((name) => ownRules('devices', name)),
    ),
  ];
  return {
    tiers,
    codes: [...androidCodes(), ...literals],
    old: ourOwn(longest(old.vendors)),
    models: [...ownRules('models', 'android'), ...old.models],
  };
}

export function crawlerRules(): { sure: Rule[]; likely: Rule[] } {
  const { named, libraries, unnamed } = matomoCrawlers();
  const main = [...ownRules('crawlers', 'first'), ...named];
  const others = listedCrawlers([...main, ...libraries]);
  return {
    sure: [...main, ...others, ...ownRules('crawlers', 'plain'), ...libraries, ...unnamed],
    likely: [...ownRules('crawlers', 'likely'), ...crawlerWords()],
  };
}
