// One instance of the module that native/wasm builds, and the moving of texts in and out of it.
import { decodeUtf8 } from '../../util/utf8';
import { toError } from '../addon';
import type { HeaderList, NativeFailure } from '../addon';

/** Node's types have no WebAssembly. */
declare const WebAssembly: {
  Module: new (bytes: ArrayBufferView) => object;
  Instance: new (module: object, imports: object) => { exports: unknown };
};

/** An address in the module's memory; 0 for none. */
export type Pointer = number;
/** A `uag_status`. */
export type Status = number;
export const OK = 0;
export const NO_MEMORY = 1;
export const DISPOSED = 15;

export type Reader =
  | 'outline'
  | 'details'
  | 'propertyDetails'
  | 'profile'
  | 'profileOffsetAt'
  | 'profileOffsetOf'
  | 'valueText'
  | 'valueDetails'
  | 'cacheStats'
  | 'block'
  | 'trace'
  | 'matchedTexts';

/** A `count` is what `putTexts` or `putHeaders` returned. */
interface Exports extends Record<Reader, (session: Pointer, argument: number) => Status> {
  readonly memory: { readonly buffer: ArrayBuffer };
  _initialize(): void;
  output(): Pointer;
  describeInput(): Status;
  describeStatus(status: Status): void;
  createManager(): Pointer;
  freeManager(manager: Pointer): void;
  setOptions(...options: (number | boolean)[]): void;
  openBundled(manager: Pointer): Status;
  allocateCopy(size: number): Pointer;
  openCopy(manager: Pointer, bytes: Pointer, size: number): Status;
  acquire(manager: Pointer): Pointer;
  release(session: Pointer): void;
  answerAddress(session: Pointer): Pointer;
  mostAnswerWords(session: Pointer): number;
  userAgentHeader(session: Pointer): number;
  detectHeaders(session: Pointer, count: number): number;
  explain(session: Pointer, count: number): number;
  detectEvidence(session: Pointer, count: number): number;
  parseInteger(count: number): number;
  parseDouble(count: number): number;
  parseAddresses(count: number): Status;
}

/** As native/wasm/input.c describes it. */
interface Input {
  numbers: Pointer;
  bytes: Pointer;
  maxTexts: number;
  textsRoom: number;
  maxHeaders: number;
  headerRoom: number;
  firstHeader: Pointer;
  headerStride: number;
}

/** In place of a count of texts that did not fit. */
const TOO_MUCH = -1;

/** One for each length, since a plain array becomes arguments much faster than a typed one. */
const codeLists: number[][] = [];
const MOST_CODES = 128;

/** Up to this length, a loop is quicker than a call of the encoder. */
const SHORT_TEXT = 24;

function copiesAsAscii(text: string, room: Uint8Array): boolean {
  if (text.length > SHORT_TEXT) return false;
  let seen = 0;
  for (let i = 0; i < text.length; i++) seen |= room[i] = text.charCodeAt(i);
  return seen < 0x80;
}

const ENOSYS = 52;
/** The C library refers to a few system calls, which differ by its version. The core makes none. */
const IMPORTS = { wasi_snapshot_preview1: new Proxy({}, { get: () => () => ENOSYS }) };

export class Instance {
  readonly exports: Exports;
  readonly #encoder = new TextEncoder();
  readonly #input: Input;
  /** The index of the words that hold the output's address and length. */
  readonly #outputAt: number;
  #bytes = new Uint8Array();
  #words = new Int32Array();
  /** Kept, as making a view takes as long as filling it. */
  #headerRooms: Uint8Array[] = [];

  /** Takes a compiled module, or its bytes. */
  constructor(module: object) {
    const compiled = ArrayBuffer.isView(module) ? new WebAssembly.Module(module) : module;
    this.exports = new WebAssembly.Instance(compiled, IMPORTS).exports as Exports;
    this.exports._initialize();
    this.#outputAt = this.exports.output() / 4;
    this.check(this.exports.describeInput());
    this.#input = this.outputJson();
  }

  /** All of the memory. A view lasts only until the next call, which may make the memory grow. */
  get bytes(): Uint8Array {
    if (this.#bytes.length === 0) this.#renewViews();
    return this.#bytes;
  }

  get words(): Int32Array {
    if (this.#words.length === 0) this.#renewViews();
    return this.#words;
  }

  putTexts(texts: readonly string[]): number {
    const { numbers, bytes, maxTexts, textsRoom } = this.#input;
    if (texts.length > maxTexts) return TOO_MUCH;
    let room = this.bytes.subarray(bytes, bytes + textsRoom);
    for (const [i, text] of texts.entries()) {
      const { read, written } = this.#encoder.encodeInto(text, room);
      if (read < text.length) return TOO_MUCH;
      this.#words[numbers / 4 + i] = written;
      room = room.subarray(written);
    }
    return texts.length;
  }

  putHeaders(headers: HeaderList): number {
    const count = Math.min(headers.length >> 1, this.#input.maxHeaders);
    for (let i = 0; i < count; i++) {
      this.putHeader(i, headers[2 * i] as number, headers[2 * i + 1] as string);
    }
    return count;
  }

  putHeader(place: number, header: number, value: string): void {
    const words = this.words;
    const room = this.#headerRooms[place] ?? this.#addHeaderRoom(place);
    const at = (this.#input.numbers >> 2) + 2 * place;
    words[at] = header;
    words[at + 1] = copiesAsAscii(value, room)
      ? value.length
      : this.#encoder.encodeInto(value, room).written;
  }

  outputBytes(): Uint8Array {
    const start = this.words[this.#outputAt];
    return this.#bytes.subarray(start, start + this.#words[this.#outputAt + 1]);
  }

  outputJson<T>(): T {
    return JSON.parse(decodeUtf8(this.outputBytes())) as T;
  }

  /** One character for each byte. No TextDecoder does that: its `latin1` is Windows-1252. */
  outputCharacters(): string {
    const start = this.words[this.#outputAt];
    const end = start + this.#words[this.#outputAt + 1];
    const bytes = this.#bytes;
    let text = '';
    for (let at = start; at < end; at += MOST_CODES) {
      const count = Math.min(end - at, MOST_CODES);
      const codes = (codeLists[count] ??= Array.from({ length: count }, () => 0));
      for (let i = 0; i < count; i++) codes[i] = bytes[at + i];
      text += String.fromCharCode(...codes);
    }
    return text;
  }

  failure(status: Status): NativeFailure {
    this.exports.describeStatus(status);
    return this.outputJson();
  }

  check(status: Status): void {
    if (status !== OK) throw toError(this.failure(status), null);
  }

  #addHeaderRoom(place: number): Uint8Array {
    const { firstHeader, headerStride, headerRoom } = this.#input;
    const start = firstHeader + place * headerStride;
    return (this.#headerRooms[place] = this.#bytes.subarray(start, start + headerRoom));
  }

  /** Growing the memory empties every view of it. */
  #renewViews(): void {
    const { buffer } = this.exports.memory;
    this.#bytes = new Uint8Array(buffer);
    this.#words = new Int32Array(buffer);
    this.#headerRooms = [];
  }
}
