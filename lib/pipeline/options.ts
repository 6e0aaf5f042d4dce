import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ConfigurationError, show } from './errors';

/** How one option is checked, and how a configuration file may spell it. */
export interface Option<T> {
  readonly expected: string;
  readonly fallback?: T;
  /** Keeps the value out of error messages. */
  readonly secret?: boolean;
  /** The value to use, or undefined if `given` is not acceptable. */
  read(given: unknown): T | undefined;
  /** Converts text from a configuration file that is kept in `folder`. */
  fromText?(text: string, folder: string): unknown;
}

export type OptionSchema = Readonly<Record<string, Option<unknown>>>;

/** Options after checking: each has its given value or its default. */
export type Settings<Schema extends OptionSchema> = {
  readonly [Name in keyof Schema]: Schema[Name] extends Option<infer T> ? T : never;
};

interface Range {
  min?: number;
  max?: number;
  integer?: boolean;
}

/** The type of an option whose default is `Fallback`. */
type Or<T, Fallback> = Fallback extends undefined ? T | undefined : T;

function define<T>(
  expected: string,
  accepts: (given: unknown) => boolean,
  rest?: Partial<Option<unknown>>,
): Option<T> {
  const read = (given: unknown): unknown => (accepts(given) ? given : undefined);
  return { expected, read, ...rest } as Option<T>;
}

const isText = (given: unknown): given is string => typeof given === 'string';
const isHttpUrl = (given: unknown): boolean =>
  isText(given) && URL.canParse(given) && /^https?:$/.test(new URL(given).protocol);

export const isRecord = (given: unknown): given is Record<string, unknown> =>
  typeof given === 'object' && given !== null && !Array.isArray(given);

/** The kinds of option. The first argument is the default. */
export const option = {
  boolean: <F extends boolean | undefined = undefined>(fallback?: F): Option<Or<boolean, F>> =>
    define('true or false', (given) => typeof given === 'boolean', {
      fallback,
      fromText: (text) => (/^(true|false)$/i.test(text) ? text.toLowerCase() === 'true' : text),
    }),

  number: <F extends number | undefined = undefined>(
    fallback?: F,
    { min = 0, max = Infinity, integer = false }: Range = {},
  ): Option<Or<number, F>> =>
    define(
      (integer ? 'a whole number' : 'a number') +
        (min > -Infinity ? ` from ${min}` : '') +
        (max < Infinity ? ` up to ${max}` : ''),
      (given) =>
        (integer ? Number.isInteger(given) : Number.isFinite(given)) &&
        (given as number) >= min &&
        (given as number) <= max,
      { fallback, fromText: (text) => (/^-?\d+(\.\d+)?$/.test(text) ? Number(text) : text) },
    ),

  string: <F extends string | undefined = undefined>(fallback?: F): Option<Or<string, F>> =>
    define('a string', isText, { fallback }),

  secret: (): Option<string | undefined> =>
    define('a string that is not empty', (given) => isText(given) && given !== '', {
      secret: true,
    }),

  /** Secret too, as a URL often carries a key. */
  url: <F extends string | undefined = undefined>(fallback?: F): Option<Or<string, F>> =>
    define('an http or https URL', isHttpUrl, { fallback, secret: true }),

  /** Made absolute: from the working directory in code, from the file's folder in a file. */
  path: (): Option<string | undefined> => ({
    expected: 'a path or a file URL',
    fromText: (text, folder) => (text && !text.startsWith('file:') ? resolve(folder, text) : text),
    read(given) {
      const text = isRecord(given) && given.protocol === 'file:' ? given.href : given;
      if (!isText(text) || text === '') return undefined;
      try {
        return text.startsWith('file:') ? fileURLToPath(text) : resolve(text);
      } catch {
        return undefined;
      }
    },
  }),

  list: <F extends readonly string[] | undefined = undefined>(
    fallback?: F,
  ): Option<Or<readonly string[], F>> =>
    define('a list of strings', (given) => Array.isArray(given) && given.every(isText), {
      fallback,
      fromText: (text) => text.split(',').flatMap((item) => item.trim() || []),
    }),

  oneOf: <const T extends string, F extends T | undefined = undefined>(
    names: readonly T[],
    fallback?: F,
  ): Option<Or<T, F>> =>
    define(`one of ${names.join(', ')}`, (given) => names.includes(given as T), {
      fallback,
      fromText: (text) => names.find((name) => name.toLowerCase() === text.toLowerCase()) ?? text,
    }),

  /** For what only code can supply, such as a function. */
  custom: <T>(expected: string, accepts: (given: unknown) => boolean): Option<T | undefined> =>
    define(expected, accepts),
};

/** Checks `given` against `schema` and fills in the defaults. `owner` names it in errors. */
export function readOptions<Schema extends OptionSchema>(
  owner: string,
  schema: Schema,
  given: unknown = {},
): Settings<Schema> {
  if (!isRecord(given)) {
    throw new ConfigurationError(
      `${owner}: expected an object of options, received ${kindOf(given)}`,
    );
  }
  const unknown = Object.keys(given).find((name) => !Object.hasOwn(schema, name));
  if (unknown !== undefined) {
    const known = Object.keys(schema).join(', ') || 'no options';
    throw new ConfigurationError(`${owner}: unknown option "${unknown}"; it takes ${known}`);
  }
  const settings = Object.entries(schema).map(([name, { expected, fallback, secret, read }]) => {
    if (given[name] === undefined) return [name, fallback];
    const value = read(given[name]);
    if (value !== undefined) return [name, value];
    const received = secret ? kindOf(given[name]) : show(given[name]);
    throw new ConfigurationError(`${owner}: "${name}" must be ${expected}, received ${received}`);
  });
  return Object.freeze(Object.fromEntries(settings)) as Settings<Schema>;
}

export function kindOf(value: unknown): string {
  if (value == null) return 'nothing';
  if (Array.isArray(value)) return 'a list';
  return typeof value === 'object' ? 'an object' : `a ${typeof value}`;
}
