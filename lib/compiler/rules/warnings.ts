import type { RuleProblem } from '../errors';
import { ORDINARY_USER_AGENTS } from '../graph/ordinary';
import { EDGE } from '../pattern/char-set';
import { satisfies } from '../pattern/terms';
import type { Section } from './parse';

/** Where a graph accepts more than the pattern says, and where a rule catches everyday browsers. */
export function warningsOf({ rules, headers, ignoreCase, when }: Section): RuleProblem[] {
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
    return reasons.map((reason) => ({ file, line, reason }));
  });
}
