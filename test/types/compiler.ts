import { Detector, UagraphError, type Device } from 'uagraph';
import { compile, compileFiles, RuleError } from 'uagraph/compiler';
import type { Compiled, RuleErrorCode, RuleProblem, RuleSource } from 'uagraph/compiler';

const source: RuleSource = { name: 'my.yaml', content: new Uint8Array() };

export const device: Device = Detector.open<Device>(compile('version: 1').data).detect('');
export const warnings: RuleProblem[] = compile([source], { standalone: true }).warnings;
export const written: Promise<Compiled> = compileFiles(['a.yaml', 'b.yaml'], 'my.hash');

declare const error: RuleError;
export const code: RuleErrorCode = error.code;
export const problem: RuleProblem = error;
export const base: typeof UagraphError.prototype = RuleError.prototype;

// @ts-expect-error A source needs its name.
compile({ content: '' });
// @ts-expect-error There is no such option.
compile('', { output: 'my.hash' });
// @ts-expect-error The output is required.
void compileFiles('my.yaml');
