// Clients, systems and old phones from uap-core, for what the main source lacks.
import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { ORDINARY_USER_AGENTS } from '../../lib/compiler/ordinary';
import type { Rule, Values } from '../../lib/compiler/rule';
import { amended } from '../amendments';
import { canonical } from '../names';

type Entry = { regex: string } & Partial<Record<string, string>>;

const lists = parse(readFileSync(require.resolve('uap-core/regexes.yaml'), 'utf8'), {
  schema: 'failsafe',
}) as Record<string, Entry[]>;

const groupCountOf = (regex: string): number =>
  (new RegExp(`${regex}|`).exec('') as string[]).length - 1;

function rulesOf(list: string, valuesOf: (entry: Entry) => Values): Rule[] {
  const rules = lists[list].map((entry, index) => ({
    origin: { source: 'uap-core', file: `regexes.yaml ${list}`, place: index + 1 },
    pattern: entry.regex,
    ignoreCase: entry.regex_flag === 'i',
    values: canonical(valuesOf(entry)),
  }));
  return amended(rules);
}

/** The source gives a version number by number, from the second group on. */
function versionOf({ regex, ...entry }: Entry, prefix: string): string {
  const numbers = [1, 2, 3, 4].map(
    (n) => entry[`${prefix}v${n}_replacement`] ?? (n < groupCountOf(regex) ? `$${n + 1}` : ''),
  );
  return numbers.join('.').replace(/\.+$/, '');
}

/** The rules whose name `known` lacks, and that leave ordinary browsers alone. */
function beyond(known: Rule[], key: string, rules: Rule[]): Rule[] {
  const names = new Set(
    known.map(({ values }) => values[key]).filter((name) => !`${name}`.includes('$')),
  );
  return rules.filter(
    ({ pattern, values }) =>
      !names.has(values[key]) &&
      !ORDINARY_USER_AGENTS.some((text) => new RegExp(pattern).test(text)),
  );
}

const isAboutCrawlers = ({ pattern }: Rule): boolean =>
  (pattern.match(/bot|crawl|spider/gi)?.length ?? 0) * 12 > pattern.split('|').length;

const clients = rulesOf('user_agent_parsers', (entry) => ({
  browserName: entry.family_replacement ?? '$1',
  browserVersion: versionOf(entry, ''),
}));

export const uapClients = (known: Rule[]): Rule[] =>
  beyond(known, 'browserName', clients).filter((rule) => !isAboutCrawlers(rule));

/** The rules that list crawlers' own product tokens, which say more than their family's name. */
export const uapCrawlerTokens = (): Rule[] => clients.filter(isAboutCrawlers);

export function uapSystems(known: Rule[]): Rule[] {
  const rules = rulesOf('os_parsers', (entry) => ({
    platformName: entry.os_replacement ?? '$1',
    platformVersion: versionOf(entry, 'os_'),
  }));
  return beyond(known, 'platformName', rules);
}

export function uapDevices(): Rule[] {
  const rules = rulesOf(
    'device_parsers',
    ({ regex, brand_replacement, model_replacement = '$1' }) => ({
      hardwareVendor: brand_replacement,
      // Android's model field is read as it stands.
      hardwareModel: regex.includes('Build') ? undefined : model_replacement,
    }),
  );
  return rules.filter(
    ({ values }) => values.hardwareVendor && !/^(Generic|Spider)/.test(`${values.hardwareVendor}`),
  );
}
