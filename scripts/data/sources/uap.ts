/** Clients, crawler names and old phones from uap-core. */
import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import type { Rule } from '../../../lib/compiler/graph/build';
import { isOrdinary } from '../../../lib/compiler/graph/ordinary';
import { captureOf } from '../../../lib/compiler/pattern/captures';
import type { Term } from '../../../lib/compiler/pattern/terms';
import { Importer, unlessCaughtBy } from '../importer';
import { AT_WORD_START } from './matomo';

type Entry = { regex: string } & Partial<Record<string, string>>;

const uap = new Importer('uap-core');
const lists = parse(readFileSync(require.resolve('uap-core/regexes.yaml'), 'utf8'), {
  schema: 'failsafe',
}) as Record<string, Entry[]>;

/** The source captures a version number by number; we read it whole. */
function withWholeVersion(regex: string): string {
  const part = String.raw`(?:\\?\.|_)\(\\d\+\)`;
  const optional = (inner: string): string => String.raw`\(\?:${part}${inner}\|\)`;
  const rest = [optional(optional(optional(''))), optional(optional('')), optional(''), part].join(
    '|',
  );
  return regex.replace(new RegExp(String.raw`\(\\d\+\)(?:${rest})*`), String.raw`(\d[\d.]*)`);
}

const isMainstream = ({ needs }: Term): string | undefined =>
  needs.every(({ text }) => isOrdinary(text)) ? 'another source has it' : undefined;

/** These fire on browsers and devices that the main source tells apart, or name nothing. */
function isVague({ needs, path }: Term): string | undefined {
  const words =
    /^\W*(HbbTV|Yandex|CFNetwork|Electron|QGIS.*|Microsoft Office.*|(web)?(ro)?bot|(web)?crawler|(web)?spider|scraper|indexer)\W*v?$/i;
  if (needs.every(({ text }) => text.length < 5 || words.test(text))) return 'it is too vague';
  return typeof captureOf(path, 1, true) === 'string' ? undefined : 'our own rules read the name';
}

/** The clients that `known` lacks. */
export function uapClients(known: Rule[]): Rule[] {
  const isKnown = unlessCaughtBy(known);
  return lists.user_agent_parsers.map(
    ({ regex, family_replacement = '$1', v1_replacement = '$2' }) => {
      // Each way to write a version multiplies a list of names, so lists keep the usual one.
      const plain = regex.length > 500 ? regex.replaceAll('[ /]v?', '/') : regex;
      const isCrawlerList =
        (regex.match(/bot|crawl|spider/gi)?.length ?? 0) * 12 > regex.split('|').length;
      const values = {
        browserName: family_replacement,
        browserVersion: v1_replacement,
        browserType: isCrawlerList ? 'crawler' : 'app',
      };
      const reject = (term: Term): string | undefined =>
        isMainstream(term) ?? isKnown(term) ?? isVague(term);
      return uap.rule(withWholeVersion(plain), values, AT_WORD_START, reject);
    },
  );
}

/** The systems that `known` lacks. */
export function uapSystems(known: Rule[]): Rule[] {
  const isKnown = unlessCaughtBy(known);
  return lists.os_parsers.map(({ regex, os_replacement = '$1', os_v1_replacement = '$2' }) => {
    const values = { platformName: os_replacement, platformVersion: os_v1_replacement };
    const reject = (term: Term): string | undefined =>
      isMainstream(term) ??
      (/CFNetwork|Darwin|HbbTV|Firefox|Spider/.test(regex)
        ? 'another source has it'
        : isKnown(term));
    return uap.rule(withWholeVersion(regex), values, { ...AT_WORD_START, minWeight: 6 }, reject);
  });
}

/** The vendors that `known` lacks, and model codes for devices other than Android's. */
export function uapDevices(known: Rule[]): { vendors: Rule[]; models: Rule[] } {
  const isKnown = unlessCaughtBy(known);
  const [vendors, models]: Rule[][] = [[], []];
  for (const { regex, brand_replacement = '', model_replacement = '$1' } of lists.device_parsers) {
    if (/^(Generic|Spider|$)/.test(brand_replacement)) {
      uap.count('dropped', 'it names no vendor');
      continue;
    }
    // Android wrote "; MODEL Build" for as long as these rules were kept up.
    const plain = regex
      .replace(/^; (\{0,2\}|\?)/, '; ')
      .replaceAll(' {0,2}', ' ?')
      .replaceAll('(?: Build|\\) AppleWebKit)', ' Build')
      .replace(/\(\?:ARM; \?Touch;[^()]*\)/, '.*');
    const isAndroid = plain.includes('Build');
    const values = {
      hardwareVendor: brand_replacement,
      hardwareModel: isAndroid ? '' : model_replacement,
    };
    const { terms, values: kept } = uap.rule(plain, values, { minWeight: 6 }, isMainstream);
    vendors.push({
      terms: terms.filter((term) => !isKnown(term)),
      values: { hardwareVendor: kept.hardwareVendor },
    });
    if (kept.hardwareModel) models.push({ terms, values: { hardwareModel: kept.hardwareModel } });
  }
  return { vendors, models };
}
