/** The stages that read Sec-CH-UA and Sec-CH-UA-Full-Version-List. */
import type { Stage } from '../../lib/compiler/file/model';
import type { Rule } from '../../lib/compiler/graph/build';
import type { Lists } from '../../lib/compiler/graph/keyed';
import { pathsOf } from '../../lib/compiler/pattern/paths';
import { termsOf, type Term } from '../../lib/compiler/pattern/terms';
import type { Profiles } from '../../lib/compiler/profiles';
import { patchStages } from '../../lib/compiler/stages';
import { escape } from './importer';
import { spellingOf } from './names';
import { ownRules, ownSections } from './own-rules';
import { matomoBrowserNames } from './sources/matomo';

/** A browser that sends another's user agent still sends its own brand. */
const DISGUISES: Record<string, string[]> = {
  'Edge WebView': ['Edge'],
  'Vewd Browser': ['Opera Devices'],
  'Opera GX': ['Opera'],
  'Opera Crypto': ['Opera'],
  'Opera Air': ['Opera'],
};
const CHROMIUMS = ['Chrome', 'Chromium', 'Chrome WebView', 'Headless Chrome'];
const COMMON_DISGUISES = ['', 'Chrome', 'Chrome WebView'];

/** Each browser's name, with the patterns of its brand. Unknown brands, GREASE too, are not here. */
function brands(): [string, string[]][] {
  const own = (section: string): [string, string[]][] =>
    ownRules('hints', section).map(({ terms, values }) => [
      `${values.browserName}`,
      terms.map(({ needs }) => escape(needs[0].text)),
    ]);
  const base = own('base brands');
  const imported = matomoBrowserNames().map((name): [string, string[]] => {
    const stem = escape(name.replace(/ ?Browser$/, ''));
    return [
      spellingOf('browserName', name),
      [`"${stem}";`, `"${stem} ?Browser";`, `"${stem.replaceAll(' ', '')}(?:Browser)?";`],
    ];
  });
  return [
    ...own('brands'),
    ...imported.filter(([name]) => !base.some(([other]) => other === name)),
    ...base,
  ];
}

export function brandStages(profiles: Profiles, lists: Lists): Stage[] {
  const all = brands().map(([name, patterns]) => {
    const terms = termsOf(`(?:${patterns.join('|')})v="([\\d.]*)`, { ignoreCase: true });
    // Where the forms of a brand start alike, one way to read the version serves them all.
    const start = terms[0].needs[0].text.split(/ |";/)[0];
    const [path] = pathsOf(`${escape(start)}.*v="([\\d.]+)`, true);
    const sharesStart = (term: Term): boolean =>
      !/Chrom|Opera|Microsoft|Android/.test(start) && term.needs[0].text.startsWith(start);
    return { name, terms: terms.map((term) => (sharesStart(term) ? { ...term, path } : term)) };
  });
  const naming = all.map(({ name, terms }): Rule => {
    const disguises = /^Chrom(e|ium)$/.test(name)
      ? ['']
      : [...COMMON_DISGUISES, ...(DISGUISES[name] ?? [])];
    return {
      terms,
      values: { browserName: name, browserVersion: '$1', browserType: 'browser' },
      when: [{ key: 'browserName', values: disguises.filter((other) => other !== name) }],
    };
  });
  // The same engine under another name has the same version, which the user agent gives in full.
  const renaming = ownRules('hints', 'chromium').map((rule) => ({
    ...rule,
    values: { ...rule.values, browserVersion: undefined },
  }));
  const versions = all.map(({ name, terms }): Rule => ({
    terms,
    values: { browserVersion: '$1' },
    when: [{ key: 'browserName', values: /^Chrom(e|ium)$/.test(name) ? CHROMIUMS : [name] }],
  }));
  const stages = (headers: string[], rules: Rule[], index?: Lists): Stage[] =>
    patchStages({ headers, ignoreCase: true, when: [], rules, lists: index }, profiles);
  return [
    ...stages(['Sec-CH-UA', 'Sec-CH-UA-Full-Version-List'], naming, lists),
    ...stages(['Sec-CH-UA'], renaming),
    ...ownSections('hints', 'full version').flatMap((section) => patchStages(section, profiles)),
    ...stages(['Sec-CH-UA-Full-Version-List'], versions, lists),
  ];
}
