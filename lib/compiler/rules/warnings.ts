import type { RuleProblem } from '../errors';
import { ORDINARY_USER_AGENTS } from '../graph/ordinary';
import { EDGE } from '../pattern/char-set';
import { satisfies, type Term } from '../pattern/terms';
import { groupsOf, rulesAbout } from '../stages';
import type { Section, WrittenRule } from './parse';

const nameOf = ({ needs, forbidden }: Term): string => JSON.stringify([needs, forbidden]);

/** The rules that repeat the patterns of an earlier one, each with the line of that one. */
function hiddenRules(section: Section): Map<Term[], number> {
  const hidden = new Map<Term[], number>();
  for (const group of groupsOf(section)) {
    const lines = new Map<string, number>();
    for (const { terms, unless, line } of rulesAbout(group, section.rules) as WrittenRule[]) {
      const names = terms.map(nameOf);
      if (names.every((name) => lines.has(name))) hidden.set(terms, lines.get(names[0]) as number);
      else if (!unless?.length) for (const name of names) lines.set(name, lines.get(name) ?? line);
    }
  }
  return hidden;
}

/** Where a rule will match more, or less, than its author is likely to expect. */
export function warningsOf(section: Section): RuleProblem[] {
  const { rules, headers, ignoreCase, when } = section;
  const hidden = hiddenRules(section);
  const readsUserAgent = !when.length && headers.some((name) => /^user-agent$/i.test(name));
  return rules.flatMap(({ file, line, terms, unless = [], when: ownConditions = [] }) => {
    const reasons: string[] = [];
    const approximation = [...terms, ...unless].find((term) => term.approximation)?.approximation;
    if (approximation) reasons.push(`the pattern is approximated: ${approximation}`);
    const holds = (text: string, list = terms): boolean =>
      list.some((term) => satisfies(term, EDGE + text + EDGE, ignoreCase));
    const caught =
      readsUserAgent &&
      !ownConditions.length &&
      ORDINARY_USER_AGENTS.find((text) => holds(text) && !holds(text, unless));
    if (caught) reasons.push(`the rule matches ordinary browsers, such as ${caught}`);
    const first = hidden.get(terms);
    if (first)
      reasons.push(`the rule on line ${first} matches first; give this one a section of its own`);
    return reasons.map((reason) => ({ file, line, reason }));
  });
}
