/** The base of uagraph's errors. `code` is stable across releases; messages are not. */
export class UagraphError<Code extends string = string> extends Error {
  readonly code: Code;

  constructor(code: Code, message: string, options?: { cause?: unknown }) {
    super(message, options);
    Object.defineProperty(this, 'name', {
      value: new.target.name,
      writable: true,
      configurable: true,
    });
    this.code = code;
  }
}

export type DataFileErrorCode =
  | 'ERR_DATA_FILE_NOT_FOUND'
  | 'ERR_DATA_FILE_UNREADABLE'
  | 'ERR_DATA_FILE_EMPTY'
  | 'ERR_DATA_FILE_TRUNCATED'
  | 'ERR_DATA_FILE_COMPRESSED'
  | 'ERR_DATA_FILE_LFS_POINTER'
  | 'ERR_DATA_FILE_FORMAT'
  | 'ERR_DATA_FILE_VERSION'
  | 'ERR_DATA_FILE_CORRUPT'
  | 'ERR_DATA_FILE_CHANGED';

/** A data file cannot be opened or, in `file` mode, can no longer be read. */
export class DataFileError extends UagraphError<DataFileErrorCode> {
  /** Null for data given as a buffer. */
  readonly path: string | null;
  /** The part of the file that is at fault, such as `header` or `nodes`, if one is. */
  readonly part: string | null;

  constructor(code: DataFileErrorCode, problem: string, path: string | null, part: string | null) {
    super(code, `${path === null ? 'The data buffer' : `The data file ${path}`} ${problem}`);
    this.path = path;
    this.part = part;
  }
}

/** Evidence is past one of the limits of `match`. */
export class EvidenceError extends UagraphError<'ERR_EVIDENCE_LIMIT'> {
  constructor(message: string) {
    super('ERR_EVIDENCE_LIMIT', message);
  }
}

/** Something was used after `dispose()`. */
export class DisposedError extends UagraphError<'ERR_DISPOSED'> {
  constructor(what = 'The detector') {
    super('ERR_DISPOSED', `${what} was used after it was disposed`);
  }
}

/** @internal A short description of a value, for the "received" half of a message. */
export function describeValue(value: unknown): string {
  if (typeof value === 'string') {
    return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}...` : value);
  }
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  if (Array.isArray(value)) return 'an array';
  const kind = Object.prototype.toString.call(value).slice(8, -1);
  return kind === 'Object' ? 'an object' : `an instance of ${kind}`;
}

/** @internal A TypeError with Node's own code for it. */
export function invalidType(name: string, expected: string, received: unknown): TypeError {
  const message = `Expected ${name} to be ${expected}, but received ${describeValue(received)}`;
  return Object.assign(new TypeError(message), { code: 'ERR_INVALID_ARG_TYPE' });
}

/** @internal For an argument of the right type whose value is not allowed. */
export function invalidValue(name: string, expected: string, received: unknown): TypeError {
  return Object.assign(invalidType(name, expected, received), { code: 'ERR_INVALID_ARG_VALUE' });
}
