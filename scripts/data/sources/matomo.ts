/** Clients, systems and crawlers from the rules that node-device-detector takes from Matomo. */
import type { Rule } from '../../../lib/compiler/graph/build';
import { EDGE, union } from '../../../lib/compiler/pattern/char-set';
import type { Values } from '../../../lib/compiler/profiles';
import { Importer } from '../importer';
import { spellingOf } from '../names';
import { forClients } from '../neighbours';

interface Entry {
  regex: string;
  name: string;
  version?: string;
  versions?: { regex: string; version: string }[];
  engine?: { default: string; versions?: object };
  category?: string;
}

export const matomo = new Importer('node-device-detector');

export const load = <Data = Entry[]>(file: string): Data =>
  require(`node-device-detector/regexes/${file}`) as Data;

/** The source matches only at the start of a word. These are what words follow in practice. */
export const AT_WORD_START = { startsAfter: union(EDGE, ' ();/.,:[+@') };

const CLIENT_TYPES = {
  feed_readers: 'feed reader',
  mobile_apps: 'app',
  mediaplayers: 'media player',
  pim: 'mail',
  browsers: 'browser',
  libraries: 'library',
};

export function matomoClients(file: keyof typeof CLIENT_TYPES): Rule[] {
  return load(`client/${file}`).map(({ regex, name, version = '', engine }) => {
    // An engine that depends on the version is left to the rules that read it from the request.
    const layoutEngine = engine?.versions ? '' : (engine?.default ?? '');
    const values = {
      browserName: name,
      browserVersion: `${version}`,
      browserType: CLIENT_TYPES[file],
      layoutEngine,
    };
    return matomo.rule(regex, values, AT_WORD_START);
  });
}

export const matomoBrowserNames = (): string[] =>
  Object.values(require('node-device-detector/parser/client/browser-short') as object) as string[];

export const matomoEngines = (): Rule[] =>
  load('client/browser_engine').map(({ regex, name }) =>
    matomo.rule(regex, { layoutEngine: name }, AT_WORD_START),
  );

export function matomoSystems(): Rule[] {
  return load('oss').map(({ regex, name, version = '', versions }) => {
    const rule = matomo.rule(
      regex,
      { platformName: name, platformVersion: `${version}` },
      { ...AT_WORD_START, minWeight: 5 },
    );
    const rules = versions?.map((one) =>
      matomo.rule(
        one.regex,
        { platformName: name, platformVersion: `${one.version}` },
        AT_WORD_START,
      ),
    );
    return { ...rule, narrower: rules && [{ order: 'listed', rules, respell: forClients }] };
  });
}

/** Android package names, as X-Requested-With gives them. */
export function matomoPackages(): Rule[] {
  return (['browser', 'app'] as const).flatMap((browserType) =>
    Object.entries(load<Record<string, string>>(`client/hints/${browserType}s`)).map(
      ([id, name]) => ({
        ...matomo.rule(`^${id.replaceAll('.', '\\.')}$`, { browserName: name, browserType }),
        // The user agent's version stands if it named the same client.
        when: [{ key: 'browserName', values: [spellingOf('browserName', name)], negate: true }],
      }),
    ),
  );
}

const crawler = (crawlerName: string, category = ''): Values => ({
  isCrawler: true,
  crawlerName,
  crawlerCategory: spellingOf('crawlerCategory', category || 'crawler'),
});

export function matomoCrawlers(): { named: Rule[]; libraries: Rule[]; unnamed: Rule[] } {
  const bots = load('bots');
  const isNamed = ({ name }: Entry): boolean => name !== 'Generic Bot';
  // The last rule guesses from words such as "bot"; rules/crawlers.yaml does that, and names them.
  matomo.count('dropped', 'our own rules replace it');
  return {
    named: bots
      .filter(isNamed)
      .map((bot) => matomo.rule(bot.regex, crawler(bot.name, bot.category), AT_WORD_START)),
    libraries: load('client/libraries').map(({ regex, name }) =>
      matomo.rule(regex, crawler(name, 'library'), AT_WORD_START),
    ),
    unnamed: bots
      .slice(0, -1)
      .filter((bot) => !isNamed(bot))
      .map(({ regex }) => matomo.rule(regex, crawler(''), AT_WORD_START)),
  };
}
