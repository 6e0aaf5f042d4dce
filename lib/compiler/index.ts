export { compile, compileFiles } from './compile';
export type { Compiled, CompileOptions, RuleSource } from './compile';
export { RuleError } from './errors';
export type { RuleErrorCode, RuleProblem } from './errors';
