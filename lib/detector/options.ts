import { ROOT } from './addon';
import type { NativeOptions } from './addon';
import { invalidType, invalidValue } from './errors';
import type { DataSource, DetectorOptions } from './types';

/** A source and its options, checked and complete. */
export interface Settings {
  readonly source: string | Uint8Array;
  /** Null for a buffer. */
  readonly path: string | null;
  readonly options: NativeOptions;
}

const DEFAULTS: Required<DetectorOptions> = {
  mode: 'memory',
  memoryBudget: 16 * 2 ** 20,
  concurrency: 4,
  properties: [],
  allowUnmatched: false,
  difference: 0,
  drift: 0,
  usePerformanceGraph: false,
  usePredictiveGraph: true,
  updateMatchedUserAgent: false,
  maxMatchedUserAgentLength: 500,
};

const INT_MAX = 2 ** 31 - 1;
const RANGES: Record<string, [least: number, most: number]> = {
  memoryBudget: [65536, Number.MAX_SAFE_INTEGER],
  concurrency: [1, 65535],
  difference: [0, INT_MAX],
  drift: [0, INT_MAX],
  maxMatchedUserAgentLength: [1, 65536],
};

function checkOption(name: string, value: unknown): void {
  const label = `the option ${name}`;
  if (name === 'properties') {
    if (!Array.isArray(value)) throw invalidType(label, 'an array of names', value);
    for (const item of value) {
      if (typeof item !== 'string') throw invalidType(`each name in ${label}`, 'a string', item);
      if (item.includes('\0')) throw invalidValue(`each name in ${label}`, 'free of NUL', item);
    }
    return;
  }
  const type = typeof DEFAULTS[name as keyof DetectorOptions];
  if (typeof value !== type) throw invalidType(label, `a ${type}`, value);
  if (name === 'mode' && value !== 'memory' && value !== 'mmap' && value !== 'file') {
    throw invalidValue(label, '"memory", "mmap" or "file"', value);
  }
  if (typeof value === 'number') {
    const [least, most] = RANGES[name];
    if (!Number.isInteger(value) || value < least || value > most) {
      throw invalidValue(label, `an integer from ${least} to ${most}`, value);
    }
  }
}

/** A copy of the options that were given a value. */
export function checkOptions(options: DetectorOptions = {}): DetectorOptions {
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    throw invalidType('the options', 'an object', options);
  }
  const checked: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(DEFAULTS, name)) {
      throw invalidValue('each option', `one of ${Object.keys(DEFAULTS).join(', ')}`, name);
    }
    if (value === undefined) continue;
    checkOption(name, value);
    checked[name] = Array.isArray(value) ? [...value] : value;
  }
  if (checked.usePredictiveGraph === false && !checked.usePerformanceGraph) {
    throw invalidValue('usePerformanceGraph or usePredictiveGraph', 'true', false);
  }
  return checked;
}

function pathOf(source: unknown): string {
  if (Object.prototype.toString.call(source) === '[object URL]') {
    return (require('node:url') as typeof import('node:url')).fileURLToPath(source as URL);
  }
  if (typeof source !== 'string') throw invalidType('the data', 'a path or a Uint8Array', source);
  if (source === '' || source.includes('\0')) throw invalidValue('the data', 'a path', source);
  // Absolute, so that a reload finds the same file after the working directory has changed.
  return (require('node:path') as typeof import('node:path')).resolve(source);
}

/** `given` has been through `checkOptions`. */
export function settle(source: DataSource | undefined, given: DetectorOptions): Settings {
  const kernel = process.env.UAGRAPH_KERNEL ?? '';
  if (source === undefined) {
    const slash = __dirname[ROOT.length];
    const path = `${ROOT}${slash}data${slash}uagraph.hash`;
    return {
      source: path,
      path,
      options: { ...DEFAULTS, mode: 'mmap', ...given, kernel, validate: false },
    };
  }
  const options = { ...DEFAULTS, ...given, kernel, validate: true };
  if (ArrayBuffer.isView(source) && source[Symbol.toStringTag] === 'Uint8Array') {
    if (options.mode !== 'memory') {
      throw invalidValue('the option mode', '"memory" for data in a buffer', options.mode);
    }
    return { source, path: null, options };
  }
  const path = pathOf(source);
  return { source: path, path, options };
}
