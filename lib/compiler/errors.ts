import { UagraphError } from '../detector/errors';

/** A place in a rules file, and what is wrong or doubtful there. */
export interface RuleProblem {
  file: string;
  /** From 1. */
  line: number;
  reason: string;
}

export type RuleErrorCode =
  | 'ERR_RULES_UNREADABLE'
  | 'ERR_RULES_SYNTAX'
  | 'ERR_RULES_VERSION'
  | 'ERR_RULES_INVALID'
  | 'ERR_RULES_LIMIT'
  | 'ERR_RULES_EXAMPLE';

/** @internal */
export type Place = Omit<RuleProblem, 'reason'>;

/** Rules that cannot be compiled. */
export class RuleError extends UagraphError<RuleErrorCode> implements RuleProblem {
  readonly file: string;
  readonly line: number;
  readonly reason: string;

  /** @internal */
  constructor(code: RuleErrorCode, { file, line }: Place, reason: string) {
    super(code, `${file}:${line}: ${reason}`);
    this.file = file;
    this.line = line;
    this.reason = reason;
  }
}
