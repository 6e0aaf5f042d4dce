import { DataFileError, DisposedError, EvidenceError, UagraphError } from './errors';
import type { DataFileErrorCode } from './errors';
import type {
  CacheStats,
  DataInfo,
  DetectorOptions,
  Mode,
  PropertyInfo,
  PropertyType,
} from './types';

/** What native code returns in place of throwing. */
export interface NativeFailure {
  code: string;
  problem: string;
  part: string | null;
}

/**
 * The layout of an answer, which native/core/detect/pack.c writes as 32-bit integers. The profile
 * offset of each component follows the fixed fields. Rules of version 2 put their stored values
 * next, and the patches come last.
 */
export const enum Answer {
  Failed,
  ResultCount,
  Method,
  /** Whether the next four are right. Only `detectEvidence` always measures. */
  Measured,
  Iterations,
  MatchedNodes,
  Difference,
  Drift,
  PatchCount,
  Profiles,
}

/**
 * What each of the first `Count` properties comes to: the index of a stored value,
 * `None`, or the negated distance from the answer's start to a patch with the text that replaces it.
 */
export const enum Stored {
  None = -1,
  Count = 32,
}

/** A value that replaces the profile's. `Start` and `End` cut its text out of the call's result. */
export const enum Patch {
  Property,
  Kind,
  Start,
  End,
  Size,
}

export const enum PatchKind {
  NoValue,
  Ascii,
  /** Each character of the text stands for one byte of UTF-8. */
  Utf8,
}

export const enum Profile {
  None = -1,
  /** Rules gave the component's values one by one. */
  FromRules = -2,
}

/** The parts of a compiled file that only uagraph reads. */
export const enum Block {
  Rules,
  Origins,
  ProfileIds,
}

/** Pairs of a known header's index and its value. */
export type HeaderList = (number | string)[];

export interface NativeProperty {
  name: string;
  type: PropertyType;
  component: number;
  firstValue: number;
  valueCount: number;
  hidden: boolean;
  selected: boolean;
  overridable: boolean;
}

/** The little that detection needs to know of a file. */
export interface NativeOutline {
  /** Of the rules that are compiled into it; 0 if it has none. */
  rulesVersion: number;
  /** Pseudo headers hold their parts, joined by 0x1F. */
  headers: string[];
  components: { name: string; hidden: boolean }[];
  properties: NativeProperty[];
}

export type NativePropertyDetails = Omit<
  PropertyInfo,
  'name' | 'key' | 'type' | 'component' | 'selected' | 'valueCount'
>;

export interface NativeDetails {
  size: number;
  version: number[];
  product: string;
  copyright: string | null;
  /** Year, month from 1, and day. */
  published: number[];
  nextUpdate: number[];
  kernel: string;
  profileCount: number;
  components: { id: number; defaultProfile: number; headers: number[] }[];
}

/**
 * One reference to a loaded data set. A detection fills `answer` and returns the text of its
 * patches. A reader returns undefined if it failed; either way `failure()` then says why.
 */
export interface NativeData {
  readonly answer: Int32Array;
  detectUserAgent(userAgent: string): string;
  detectHeaders(...headers: HeaderList): string;
  /** The same, where a binding reads an array faster than arguments. */
  detectList?(headers: HeaderList): string;
  /** Takes a bit for each header that is present, and then every header's value, by index. */
  detectPresent(present: number, ...values: (string | undefined)[]): string;
  /** Takes keys and values in turn. */
  detectEvidence(evidence: string[]): string;
  /** `detectHeaders`, which leaves a trace. */
  explain(...headers: HeaderList): string;
  /** That of the latest `explain`, as native/core/detect/trace.c lays it out. */
  trace(): Uint8Array;
  /** Each request's headers are followed by -1. Absent where there are no threads. */
  detectBatch?(
    done: (failure: NativeFailure | undefined, answers: Int32Array, text: string) => void,
    ...requests: HeaderList
  ): void;
  /** Those of the latest detection. */
  matchedTexts(): string[];
  failure(): NativeFailure;
  outline(): NativeOutline;
  details(): NativeDetails | undefined;
  propertyDetails(index: number): NativePropertyDetails | undefined;
  /** Its id, its component and then its value indexes; null if no valid profile is there. */
  profile(offset: number): number[] | null | undefined;
  profileOffsetAt(index: number): number | undefined;
  profileOffsetOf(id: number): number | undefined;
  /** Also for the stored values of an answer. */
  valueText(index: number): string | undefined;
  valueDetails(index: number): { description: string | null; url: string | null } | undefined;
  /** Empty if the file has no such block. */
  block(block: Block): Uint8Array | undefined;
  cacheStats(): CacheStats | null;
  release(): void;
}

export interface NativeOptions extends Required<DetectorOptions> {
  /** False only for the bundled file, which was validated when it was built. */
  validate: boolean;
  /** Empty for the best one. */
  kernel: string;
}

/** Holds the current data set of one detector. A load that succeeds replaces it. */
export interface NativeManager {
  open(source: string | Uint8Array, options: NativeOptions): NativeFailure | undefined;
  load(
    source: string | Uint8Array,
    options: NativeOptions,
    done: (failure?: NativeFailure) => void,
  ): void;
  acquire(): NativeData;
  release(): void;
}

/** The C core, behind one of its bindings. */
export interface Engine {
  readonly name: DataInfo['engine'];
  /** What opens the bundled data, the file that holds it if one does, and its default mode. */
  readonly bundled: { readonly source: string; readonly path: string | null; readonly mode: Mode };
  createManager(): NativeManager;
  parseInteger(text: string): number;
  parseDouble(text: string): number;
  /** 4 or 16 bytes for each address. */
  parseAddresses(text: string): Uint8Array[];
}

export function toError({ code, problem, part }: NativeFailure, path: string | null): Error {
  if (code.startsWith('ERR_DATA_FILE_')) {
    return new DataFileError(code as DataFileErrorCode, problem, path, part);
  }
  if (code === 'ERR_DISPOSED') return new DisposedError();
  if (code === 'ERR_EVIDENCE_LIMIT') return new EvidenceError(problem);
  return new UagraphError(code, problem);
}

/** Frees native memory whose owner was collected without being disposed. Some runtimes cannot. */
export const forgotten =
  typeof FinalizationRegistry === 'function'
    ? new FinalizationRegistry<{ release(): void }>((native) => native.release())
    : undefined;
