/** Turns the patterns of a rules file into terms, within the limits of one compilation. */
import { visitRegExpAST } from '@eslint-community/regexpp';
import { LAST_POSITION } from '../graph/node';
import { EDGE } from '../pattern/char-set';
import { Budget, ExpansionError, parsePattern, PatternError, type Atom } from '../pattern/paths';
import { bothOf, needsNothing, termsOf, type Term } from '../pattern/terms';
import type { YamlReader } from './yaml-reader';

const MAX_PATTERN_LENGTH = 16_384;
const MAX_TERMS = 100_000;
/** Bytes of literals, and characters allowed beside them. The graphs grow in line with it. */
const MAX_SIZE = 3_000_000;
/** About a second of expansion. */
const MAX_WORK = 30_000_000;

/** What one compilation has used of its limits, across files. */
export class Spending {
  terms = 0;
  size = 0;
  reading = 0;
  readonly budget = new Budget(MAX_WORK);
}

function sizeOf(terms: Term[]): number {
  let size = 0;
  for (const { needs, forbidden } of terms) {
    for (const { text, before = '', after = '' } of needs) {
      size += text.length + before.length + after.length;
    }
    for (const text of forbidden) size += text.length;
  }
  return size;
}

const demands = (atom: Atom): boolean =>
  atom.kind === 'gap' ? atom.min > 0 : atom.kind === 'look' || atom.kind === 'wordBoundary';

function checkFlags(pattern: string): void {
  if (/(?<!\\)\(\?[ims-]+[:)]/.test(pattern)) {
    throw new PatternError('a pattern takes no flags; give its section "ignoreCase: true"');
  }
}

/** Refuses what JavaScript would accept, but with another meaning than its author's. */
function checkDialect(pattern: string): void {
  if (/^[‘“].*[’”]$/.test(pattern)) {
    throw new PatternError("the pattern stands in curly quotes; use 'straight ones'");
  }
  // Most patterns need no second parse.
  if (!/\\[^bdswDSW.()/]|[^[]\^|\$./.test(pattern)) return;
  visitRegExpAST(parsePattern(pattern), {
    onAssertionEnter(node) {
      const { kind, parent, raw } = node;
      if ((kind !== 'start' && kind !== 'end') || parent.type !== 'Alternative') return;
      if (parent.elements.at(kind === 'start' ? 0 : -1) === node) return;
      throw new PatternError(`${raw} stands for the ${kind}; for the character, write \\${raw}`);
    },
    onCharacterEnter({ raw, value, parent }) {
      const isLetter = /^\\[a-z]$/i.test(raw) && raw.charCodeAt(1) === value;
      if (isLetter || (value < 0x20 && raw !== '\\t' && parent.type === 'Alternative')) {
        throw new PatternError(`${raw} cannot be compiled to a graph`);
      }
    },
  });
}

export class PatternReader {
  constructor(
    private readonly yaml: YamlReader,
    private readonly ignoreCase: boolean,
    private readonly spent: Spending,
  ) {}

  /** A pattern, or a list of which one must match. */
  anyOf(node: unknown): Term[] {
    return this.yaml.list(node).flatMap((one) => this.guarded(one, () => this.pattern(one)));
  }

  /** Narrows the terms by a pattern, or by each of a list. */
  withAll(terms: Term[], node: unknown): Term[] {
    return this.yaml.list(node).reduce<Term[]>(
      (first, one) =>
        this.guarded(one, () => {
          const second = this.pattern(one);
          this.spendOnPairs(first, second);
          return bothOf(first, second);
        }),
      terms,
    );
  }

  /** Like `anyOf`. A graph repeats the exceptions after each of the terms. */
  exceptions(terms: Term[], node: unknown): Term[] {
    const exceptions = this.anyOf(node);
    this.guarded(node, () => this.spendOnPairs(terms, exceptions));
    return exceptions;
  }

  private pattern(node: unknown): Term[] {
    const pattern = this.yaml.text(node, 'a pattern');
    if (pattern.length > MAX_PATTERN_LENGTH) {
      throw new ExpansionError(`the pattern is longer than ${MAX_PATTERN_LENGTH} characters`);
    }
    checkFlags(pattern);
    const terms = termsOf(pattern, { ignoreCase: this.ignoreCase, budget: this.spent.budget });
    checkDialect(pattern);
    this.spend(terms.length, sizeOf(terms));
    if (!terms.length) throw new PatternError('the pattern can never match');
    for (const term of terms) {
      const { needs, path } = term;
      // Of a class before a bare $, only the end of the text would be tested.
      if (!needs.length || (needsNothing(term) && path.some(demands))) {
        throw new PatternError(
          'the pattern can match with no fixed text; to match everything, write ^',
        );
      }
      if (needs.some(({ text }) => Buffer.byteLength(text.replaceAll(EDGE, '')) > LAST_POSITION)) {
        throw new ExpansionError(`only ${LAST_POSITION} bytes of a header are searched`);
      }
    }
    return terms;
  }

  private spendOnPairs(first: Term[], second: Term[]): void {
    const size = sizeOf(first) * second.length + sizeOf(second) * first.length;
    this.spend(first.length * second.length, size);
  }

  private spend(terms: number, size: number): void {
    if ((this.spent.terms += terms) > MAX_TERMS) {
      throw new ExpansionError(`the rules expand to more than ${MAX_TERMS} texts in all`);
    }
    if ((this.spent.size += size) > MAX_SIZE) {
      throw new ExpansionError(`the rules expand to more than ${MAX_SIZE} characters in all`);
    }
  }

  private guarded<Result>(node: unknown, run: () => Result): Result {
    try {
      return run();
    } catch (error) {
      if (!(error instanceof PatternError)) throw error;
      const code = error instanceof ExpansionError ? 'ERR_RULES_LIMIT' : 'ERR_RULES_INVALID';
      return this.yaml.fail(node, error.message, code);
    }
  }
}
