import type { Rule } from '../../lib/compiler/graph/build';
import { isOrdinary, ORDINARY_USER_AGENTS } from '../../lib/compiler/graph/ordinary';
import { difference, EDGE } from '../../lib/compiler/pattern/char-set';
import { PatternError } from '../../lib/compiler/pattern/paths';
import {
  literalsOf,
  satisfies,
  termsOf,
  type Need,
  type PatternOptions,
  type Term,
  weightOf,
} from '../../lib/compiler/pattern/terms';
import type { Values } from '../../lib/compiler/profiles';
import { canonical } from './names';

type Fate = 'exact' | 'approximated' | 'dropped';

/** An approximation with less fixed text than this would match by accident. */
const MIN_WEIGHT = 4;

/** Turns one source's regular expressions into rules, and counts what became of them. */
export class Importer {
  static readonly all: Importer[] = [];
  private readonly fates = new Map<string, number>();

  constructor(private readonly source: string) {
    Importer.all.push(this);
  }

  count(fate: Fate, reason = ''): void {
    const name = `${fate}\t${reason}`;
    this.fates.set(name, (this.fates.get(name) ?? 0) + 1);
  }

  /** A rule with no terms if nothing of it could be kept. `reject` gives a reason to drop a term. */
  rule(
    pattern: string,
    values: Values,
    options: Partial<PatternOptions> & { minWeight?: number } = {},
    reject?: (term: Term) => string | undefined,
  ): Rule {
    let terms: Term[] = [];
    let loss: string | undefined = 'it can never match';
    try {
      terms = termsOf(pattern, { ignoreCase: true, frugal: true, ...options });
      if (terms.length) loss = undefined;
    } catch (error) {
      if (!(error instanceof PatternError)) throw error;
      loss = error.message;
    }
    terms = terms.filter((term) => {
      const reason = unfaithful(term, pattern, options.minWeight) ?? reject?.(term);
      loss ??= reason;
      return !reason;
    });
    const approximation = loss
      ? `in part, ${loss}`
      : terms.find((term) => term.approximation)?.approximation;
    if (!terms.length) this.count('dropped', loss);
    else this.count(approximation ? 'approximated' : 'exact', approximation);
    return { terms, values: canonical(values) };
  }

  report(): string {
    const rows = [...this.fates].map(([name, count]) => [...name.split('\t'), count] as const);
    const lines = (['exact', 'approximated', 'dropped'] as const).flatMap((fate) => {
      const own = rows.filter((row) => row[0] === fate).sort((a, b) => +b[2] - +a[2]);
      const total = own.reduce((sum, row) => sum + +row[2], 0);
      const reasons = own
        .filter((row) => row[1])
        .map((row) => `${`${row[2]}`.padStart(16)}  ${row[1]}`);
      return [`${`${total}`.padStart(8)} ${fate}`, ...reasons];
    });
    return [this.source, ...lines].join('\n');
  }
}

function unfaithful(term: Term, pattern: string, minWeight = MIN_WEIGHT): string | undefined {
  const weight = Math.max(0, ...term.needs.map(weightOf));
  if (weight < (literalsOf(term.path).length > 1 && term.approximation ? minWeight : 1))
    return 'it has too little fixed text';
  if (!term.approximation || !term.needs.every((need) => isOrdinary(need.text))) return undefined;
  const exact = new RegExp(pattern, 'i');
  const misfires = (text: string): boolean =>
    satisfies(term, EDGE + text + EDGE, true) && !exact.test(text);
  return ORDINARY_USER_AGENTS.some(misfires) ? 'it would fire on ordinary user agents' : undefined;
}

/** Terms of one literal, looked up by the start or the end of a longer text. */
class LiteralIndex {
  private readonly needs = new Map<string, Need[]>();

  constructor(terms: Term[]) {
    for (const { needs } of terms) {
      if (needs.length !== 1 || isOrdinary(needs[0].text)) continue;
      const text = needs[0].text.toUpperCase();
      this.needs.set(text, [...(this.needs.get(text) ?? []), needs[0]]);
    }
  }

  /** Whether some other literal here is present wherever `need` is. */
  covers(need: Need, anywhere = false): boolean {
    const text = need.text.toUpperCase();
    const allows = (
      set: string | undefined,
      inner: string | undefined,
      outer: string | undefined,
    ): boolean =>
      set === undefined || (inner ? set.includes(inner) : !difference(outer ?? set, set));
    const holds = (start: number, end: number): boolean =>
      !!this.needs
        .get(text.slice(start, end))
        ?.some(
          (other) =>
            other !== need &&
            (anywhere || allows(other.before, text[start - 1], need.before)) &&
            allows(other.after, text[end], need.after) &&
            !(other.after && end === text.length && !need.after),
        );
    const start = /^; ?/.exec(text)?.[0].length ?? 0;
    for (let size = 3; size <= text.length; size++) {
      if (size < text.length && (holds(0, size) || holds(text.length - size, text.length)))
        return true;
      if (start && (holds(start, start + size) || holds(start - 1, start - 1 + size))) return true;
    }
    return false;
  }

  has(need: Need): boolean {
    return this.needs.has(need.text.toUpperCase());
  }
}

/** Drops the terms that only add to another, as `(?:SAMSUNG-)?SM-T900` adds to `SM-T900`. */
export function withoutRedundancy(rule: Rule, anywhere = false): Rule {
  if (rule.terms.length < 2 || Object.values(rule.values).some((value) => `${value}`.includes('$')))
    return rule;
  const index = new LiteralIndex(rule.terms);
  // A longer name may be there to beat another rule's shorter one.
  const isRedundant = (need: Need): boolean => /\d/.test(need.text) && index.covers(need, anywhere);
  return { ...rule, terms: rule.terms.filter(({ needs }) => !needs.some(isRedundant)) };
}

/** For a source that comes second: rejects the terms that the rules before it already catch. */
export function unlessCaughtBy(rules: Rule[]): (term: Term) => string | undefined {
  const index = new LiteralIndex(rules.flatMap((rule) => rule.terms));
  return ({ needs }) =>
    needs.some((need) => index.has(need) || index.covers(need))
      ? 'another source has it'
      : undefined;
}

/** A pattern that matches the text. */
export const escape = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
