import { Answer, forgotten, Patch, Stored, toError } from './addon';
import type { HeaderList, NativeData, NativeOptions } from './addon';
import { DeviceBuilder, deviceKey } from './device';
import { HeaderReader, lowerAscii } from './input';
import type { Metadata } from './metadata';
import type { Settings } from './options';
import { recordSearchOf } from './record-search';
import type { RecordSearch } from './record-search';
import type { AnyDevice, DetectInput } from './types';
import { Values } from './values';
import type { Property } from './values';

/** The bytes of decoded values to keep, outside `file` mode. */
const VALUE_BUDGET = 32 * 2 ** 20;

/** Scripts and response headers serve the web integration; they do not describe a device. */
const isPlumbing = ({ name, type }: Property): boolean =>
  type === 'javascript' || name.startsWith('SetHeader');

/**
 * One loaded data file with its options. It never changes: a reload makes another. It holds one
 * native reference, and counts its own users, so that a request costs no native handle.
 */
export class DataSet {
  readonly native: NativeData;
  readonly path: string | null;
  readonly options: NativeOptions;
  /** Whether the file was compiled from rules. */
  readonly isCompiled: boolean;
  /** Whether its answers give each property's value, rather than a profile to look it up in. */
  readonly hasStored: boolean;
  readonly headerNames: readonly string[];
  readonly components: readonly { readonly name: string; readonly hidden: boolean }[];
  /** By index, reserved ones included. */
  readonly allProperties: readonly Property[];
  /** Those that can be read from results, in file order. */
  readonly selected: readonly Property[];
  /** Those that a Device has. */
  readonly deviceProperties: readonly Property[];
  readonly values: Values;
  readonly devices: DeviceBuilder;
  /** Where an answer's stored values and patches start. */
  readonly storedAt: number;
  readonly patchesAt: number;
  readonly #answer: Int32Array;
  readonly #latestDevice: DeviceBuilder;
  #headers: HeaderReader | undefined;
  #metadata: Metadata | undefined;
  #holds = 1;
  #searchRecord: RecordSearch = (input) => (this.#searchRecord = recordSearchOf(this))(input);

  /** The caller has the first hold. */
  constructor(native: NativeData, { path, options }: Settings) {
    forgotten?.register(this, native, this);
    const { rulesVersion, headers, components, properties } = native.outline();
    const columns = components.map((): Property[] => []);
    this.native = native;
    this.path = path;
    this.options = options;
    this.isCompiled = rulesVersion > 0;
    this.hasStored = rulesVersion > 1;
    this.headerNames = headers;
    this.components = components;
    this.allProperties = properties.map((stored, index) => {
      const column = stored.selected ? columns[stored.component].length : -1;
      const property = Object.assign(stored, { index, key: deviceKey(stored.name), column });
      if (stored.selected) columns[stored.component].push(property);
      return property;
    });
    this.selected = this.allProperties.filter(({ selected }) => selected);
    const hidesPlumbing = this.isCompiled && options.properties.length === 0;
    this.deviceProperties = this.selected.filter((p) => !(hidesPlumbing && isPlumbing(p)));
    const budget = options.mode === 'file' ? options.memoryBudget / 8 : VALUE_BUDGET;
    this.values = new Values(this, columns, budget);
    this.storedAt = Answer.Profiles + components.length;
    this.patchesAt = this.storedAt + (this.hasStored ? Stored.Count : 0);
    this.devices = new DeviceBuilder(this, this.deviceProperties);
    this.#answer = native.answer;
    this.#latestDevice = new DeviceBuilder(this, this.deviceProperties, native.answer);
  }

  get headers(): HeaderReader {
    return (this.#headers ??= new HeaderReader(this.headerNames));
  }

  /** Descriptions and listings, which detection does not need. */
  get metadata(): Metadata {
    return (this.#metadata ??= new (require('./metadata') as typeof import('./metadata')).Metadata(
      this,
    ));
  }

  /** Keeps the data readable, through a reload or `dispose()`, until a matching `release()`. */
  hold(): this {
    this.#holds++;
    return this;
  }

  release(): void {
    if (--this.#holds !== 0) return;
    forgotten?.unregister(this);
    this.native.release();
  }

  /** Finds a property, selected or not, by its name in any case. */
  findProperty(name: string): Property | undefined {
    const wanted = lowerAscii(name);
    return this.allProperties.find((p) => !p.hidden && lowerAscii(p.name) === wanted);
  }

  detect(input: DetectInput): AnyDevice {
    const texts =
      typeof input === 'string'
        ? this.native.detectUserAgent(input)
        : (this.#searchRecord(input) ?? this.detectHeaders(this.headers.read(input)));
    return this.#latestDevice.build(this.answer(), 0, texts);
  }

  /** Returns the text of the answer's patches. */
  detectHeaders(list: HeaderList): string {
    // A spread call is slow.
    if (this.native.detectList) return this.native.detectList(list);
    if (list.length === 2) return this.native.detectHeaders(list[0], list[1]);
    return this.native.detectHeaders(...list);
  }

  /** The answer of the native detection that has just run. The next one overwrites it. */
  answer(): Int32Array {
    if (this.#answer[Answer.Failed] !== 0) throw toError(this.native.failure(), this.path);
    return this.#answer;
  }

  /** How many integers the answer that starts at `answer[at]` takes. */
  answerLength(answer: ArrayLike<number>, at: number): number {
    return this.patchesAt + Patch.Size * answer[at + Answer.PatchCount];
  }

  /** The stored value of a property in an answer; negative if it has none, or has a patch. */
  storedOf(answer: ArrayLike<number>, at: number, { index }: Property): number {
    return index < Stored.Count ? answer[at + this.storedAt + index] : Stored.None;
  }

  /** Passes on the result of a native reader, or throws its failure. */
  checked<T>(result: T | undefined): T {
    if (result === undefined) throw toError(this.native.failure(), this.path);
    return result;
  }
}
