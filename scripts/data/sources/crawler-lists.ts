import type { Rule } from '../../../lib/compiler/graph/build';
import { literalsOf, termsOf, type Term } from '../../../lib/compiler/pattern/terms';
import { Importer, unlessCaughtBy } from '../importer';
import { spellingOf } from '../names';
import { AT_WORD_START } from './matomo';

/** The list has patterns and no names, so the name is the pattern's longest literal. */
function nameIn({ path }: Term): string {
  const longest = literalsOf(path).reduce((a, b) => (b.length > a.length ? b : a));
  return longest.replace(/^\W+|[\W_]+$|\/[\d.]*$/g, '');
}

/** A build of Android, and two makers whose own browsers and apps people use. */
const isSaidByPeople = ({ needs }: Term): string | undefined =>
  needs.some(({ text }) => /^([A-Z\d]{4}\.\d{6}\.|Sogou$|Viber$)/.test(text))
    ? 'people send it too'
    : undefined;

/** A plain word, such as Fever or Sonic, may be the name of a phone or of an app on one. */
const isPlainWord = (pattern: string): boolean =>
  /^[a-z]{1,9}$/i.test(pattern) && !/bot$|crawl|spider|scan|fetch|google/i.test(pattern);
const ON_A_PHONE = termsOf('Android |iPhone', { ignoreCase: true });

/** The crawlers of crawler-user-agents that `known` lacks. */
export function listedCrawlers(known: Rule[]): Rule[] {
  const importer = new Importer('crawler-user-agents');
  const isKnown = unlessCaughtBy(known);
  const reject = (term: Term): string | undefined => isKnown(term) ?? isSaidByPeople(term);
  const list = require('crawler-user-agents') as { pattern: string; tags?: string[] }[];
  return list.map(({ pattern, tags }) => {
    const crawlerCategory = spellingOf('crawlerCategory', tags?.[0] ?? 'crawler');
    const rule = importer.rule(
      pattern,
      { isCrawler: true, crawlerCategory },
      AT_WORD_START,
      reject,
    );
    if (rule.terms.length)
      rule.values.crawlerName = spellingOf('crawlerName', nameIn(rule.terms[0]));
    return isPlainWord(pattern) ? { ...rule, unless: ON_A_PHONE } : rule;
  });
}

/** Words that suggest a program, from isbot. They apply only where nothing suggests a person. */
export function crawlerWords(): Rule[] {
  const importer = new Importer('isbot');
  const { list } = require('isbot') as { list: string[] };
  const isShape = ({ approximation, needs }: Term): string | undefined =>
    approximation &&
    !needs.some(({ text }) => /[a-z]{3}/.test(text.replace(/mozilla|compatible/, '')))
      ? 'it describes a shape, not a word'
      : undefined;
  return list.map((pattern) =>
    importer.rule(pattern, { isCrawler: true, crawlerCategory: 'crawler' }, {}, isShape),
  );
}
