import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Rule } from '../../lib/compiler/graph/build';
import { parseRules, type Section } from '../../lib/compiler/rules/parse';

export const ROOT = join(__dirname, '../../..');
export const rulesPath = (name: string): string => join(ROOT, 'rules', `${name}.yaml`);

const files = new Map<string, Section[]>();

/** The sections of a file in rules/, or those with the given name. */
export function ownSections(file: string, name?: string): Section[] {
  if (!files.has(file))
    files.set(file, parseRules(readFileSync(rulesPath(file)), `rules/${file}.yaml`));
  const sections = (files.get(file) ?? []).filter((section) => !name || section.name === name);
  if (!sections.length) throw new Error(`rules/${file}.yaml has no section named ${name}`);
  return sections;
}

export const ownRules = (file: string, name: string): Rule[] =>
  ownSections(file, name).flatMap((section) => section.rules);

export const allOwnSections = (): Section[] => [...files.values()].flat();

/**
 * Tries each of `refinements` after the rules whose values meet its `when`. The refinement's
 * values are laid over the rule's.
 */
export function refined(rules: Rule[], refinements: Rule[]): Rule[] {
  return rules.map((rule) => {
    const fitting = refinements
      .filter(({ when = [] }) =>
        when.every(
          ({ key, values, negate }) => values.includes(`${rule.values[key] ?? ''}`) !== !!negate,
        ),
      )
      .map((one) => ({ ...one, when: [], values: { ...rule.values, ...one.values } }));
    if (!fitting.length) return rule;
    return { ...rule, narrower: [{ order: 'listed', rules: fitting }, ...(rule.narrower ?? [])] };
  });
}
