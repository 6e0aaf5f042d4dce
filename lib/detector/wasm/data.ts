import { Answer } from '../addon';
import type {
  Block,
  HeaderList,
  NativeData,
  NativeDetails,
  NativeFailure,
  NativeOutline,
  NativePropertyDetails,
} from '../addon';
import type { CacheStats } from '../types';
import { DISPOSED, OK } from './instance';
import type { Instance, Pointer, Reader, Status } from './instance';

/** One reference to a data set that lies in a WebAssembly instance's memory. */
export class WasmData implements NativeData {
  /** A copy: callers keep this array, and a view would be emptied when the memory grows. */
  readonly answer: Int32Array;
  readonly #instance: Instance;
  readonly #answerAt: number;
  readonly #userAgent: number;
  /** 0 once released. */
  #session: Pointer;
  #status: Status = OK;

  constructor(instance: Instance, session: Pointer) {
    const { exports } = instance;
    this.answer = new Int32Array(exports.mostAnswerWords(session));
    this.#instance = instance;
    this.#answerAt = exports.answerAddress(session) >> 2;
    this.#userAgent = exports.userAgentHeader(session);
    this.#session = session;
  }

  detectUserAgent(userAgent: string): string {
    this.#instance.putHeader(0, this.#userAgent, userAgent);
    return this.#finish(this.#session && this.#instance.exports.detectHeaders(this.#session, 1));
  }

  detectHeaders(...headers: HeaderList): string {
    return this.detectList(headers);
  }

  detectList(headers: HeaderList): string {
    const count = this.#instance.putHeaders(headers);
    return this.#finish(
      this.#session && this.#instance.exports.detectHeaders(this.#session, count),
    );
  }

  detectPresent(present: number, ...values: (string | undefined)[]): string {
    let count = 0;
    for (let left = present; left !== 0; left &= left - 1) {
      const header = 31 - Math.clz32(left & -left);
      this.#instance.putHeader(count++, header, values[header] as string);
    }
    return this.#finish(
      this.#session && this.#instance.exports.detectHeaders(this.#session, count),
    );
  }

  detectEvidence(evidence: string[]): string {
    const count = this.#instance.putTexts(evidence);
    return this.#finish(
      this.#session && this.#instance.exports.detectEvidence(this.#session, count),
    );
  }

  explain(...headers: HeaderList): string {
    const count = this.#instance.putHeaders(headers);
    return this.#finish(this.#session && this.#instance.exports.explain(this.#session, count));
  }

  trace(): Uint8Array {
    return this.#readBytes('trace') ?? new Uint8Array();
  }

  matchedTexts(): string[] {
    return this.#readJson('matchedTexts') ?? [];
  }

  failure(): NativeFailure {
    return this.#instance.failure(this.#status);
  }

  outline(): NativeOutline {
    const outline = this.#readJson<NativeOutline>('outline');
    this.#instance.check(this.#status);
    return outline!;
  }

  details(): NativeDetails | undefined {
    return this.#readJson('details');
  }

  propertyDetails(index: number): NativePropertyDetails | undefined {
    return this.#readJson('propertyDetails', index);
  }

  profile(offset: number): number[] | null | undefined {
    return this.#readJson('profile', offset);
  }

  profileOffsetAt(index: number): number | undefined {
    return this.#readJson('profileOffsetAt', index);
  }

  profileOffsetOf(id: number): number | undefined {
    return this.#readJson('profileOffsetOf', id);
  }

  valueText(index: number): string | undefined {
    return this.#readJson('valueText', index);
  }

  valueDetails(index: number): ReturnType<NativeData['valueDetails']> {
    return this.#readJson('valueDetails', index);
  }

  block(block: Block): Uint8Array | undefined {
    return this.#readBytes('block', block);
  }

  cacheStats(): CacheStats | null {
    return this.#readJson('cacheStats') ?? null;
  }

  release(): void {
    if (this.#session) this.#instance.exports.release(this.#session);
    this.#session = 0;
  }

  /** Takes the number of the answer's words, a negated status, or 0 if the data is released. */
  #finish(length: number): string {
    const { answer } = this;
    if (length <= 0) {
      this.#status = -length || DISPOSED;
      answer[Answer.Failed] = 1;
      return '';
    }
    const { words } = this.#instance;
    for (let i = 0, at = this.#answerAt; i < length; i++) answer[i] = words[at + i];
    return this.#instance.outputCharacters();
  }

  #read(reader: Reader, argument: number): boolean {
    const session = this.#session;
    this.#status = session ? this.#instance.exports[reader](session, argument) : DISPOSED;
    return this.#status === OK;
  }

  #readJson<T>(reader: Reader, argument = 0): T | undefined {
    return this.#read(reader, argument) ? this.#instance.outputJson() : undefined;
  }

  #readBytes(reader: Reader, argument = 0): Uint8Array | undefined {
    return this.#read(reader, argument) ? this.#instance.outputBytes().slice() : undefined;
  }
}
