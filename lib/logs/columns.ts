import { LogError } from './errors';
import { decode, excerpt } from './text';

/** What a record tells of its request: a user agent (empty if none), or headers if it has hints. */
export type Request = string | Record<string, string>;

/** Where a row holds the request's headers. */
export interface Selection {
  /** -1 if no column holds the user agent. */
  userAgent: number;
  hints: { header: string; index: number }[];
  /** The columns have W3C names, so their values have W3C escapes. */
  escaped: boolean;
}

const HINTS = [
  'sec-ch-ua',
  'sec-ch-ua-arch',
  'sec-ch-ua-bitness',
  'sec-ch-ua-form-factors',
  'sec-ch-ua-full-version',
  'sec-ch-ua-full-version-list',
  'sec-ch-ua-mobile',
  'sec-ch-ua-model',
  'sec-ch-ua-platform',
  'sec-ch-ua-platform-version',
  'x-requested-with',
].map((header) => ({ header, name: simplify(header) }));

const QUOTED_HINT = /-(arch|bitness|factors|model|platform|version)$/;
const USUAL_NAME = /^(http|cs|c|client|req|request|headers?)*(useragent|ua)(string|header|raw)?$/;
const POSSIBLE_NAME = /useragent(string|original|header|raw|value)?$|^agent$/;
const COLUMNS_LISTED = 60;

/** Column names are compared without case, spaces or punctuation. */
function simplify(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

/** Some servers log each header as a list, whose first item is the value. */
function withoutFirstIndex(name: string): string {
  return name.replace(/\.0$/, '');
}

/** Dots may separate the steps of a path or, as R writes names, the words of one. */
function isUsualName(name: string): boolean {
  const lastStep = name.slice(name.lastIndexOf('.') + 1);
  const whole = simplify(name);
  return (
    USUAL_NAME.test(whole) || (USUAL_NAME.test(simplify(lastStep)) && !whole.endsWith('secchua'))
  );
}

function indexesOf(columns: string[], test: (name: string) => boolean): number[] {
  return columns.flatMap((name, index) => (test(name) ? [index] : []));
}

/** The columns that may hold the user agent: those of the closest kind of match that has any. */
export function userAgentColumns(columns: string[], wanted?: string): number[] {
  const simple = simplify(wanted ?? '');
  const tests: ((name: string) => boolean)[] =
    wanted === undefined
      ? [
          (name) => isUsualName(withoutFirstIndex(name)),
          (name) => POSSIBLE_NAME.test(simplify(withoutFirstIndex(name))),
        ]
      : [
          (name) => name === wanted,
          (name) => [name, withoutFirstIndex(name)].map(simplify).includes(simple),
        ];
  return tests.map((test) => indexesOf(columns, test)).find((found) => found.length > 0) ?? [];
}

export function listColumns(columns: string[]): string {
  const more = columns.length - COLUMNS_LISTED;
  const listed = columns.slice(0, COLUMNS_LISTED).map(excerpt).join(', ') || 'none';
  return more > 0 ? `${listed} and ${more} more` : listed;
}

/** The error for a user agent column that is missing, or is one of several `candidates`. */
export function columnError(columns: string[], candidates: number[], wanted?: string): LogError {
  const names = listColumns(candidates.map((index) => columns[index]));
  const missing = wanted === undefined ? 'user agent column' : `column named ${excerpt(wanted)}`;
  const problem =
    candidates.length > 0 ? `the user agent column is ambiguous: ${names}` : `found no ${missing}`;
  return new LogError(
    'ERR_LOG_COLUMN',
    `${problem}. Choose one with --column. Columns found: ${listColumns(columns)}`,
  );
}

/** Adds the client hint columns to a chosen user agent column. */
export function selectionFor(columns: string[], userAgent: number): Selection {
  const names = columns.map((name) => simplify(withoutFirstIndex(name)));
  const hints = HINTS.map(({ header, name }) => ({
    header,
    index: names.findIndex((candidate) => candidate.endsWith(name)),
  })).filter(({ index }) => index >= 0);
  return { userAgent, hints, escaped: /^cs\W/i.test(columns[userAgent] ?? '') };
}

export function selectColumns(columns: string[], wanted?: string): Selection {
  const candidates = userAgentColumns(columns, wanted);
  if (candidates.length !== 1) throw columnError(columns, candidates, wanted);
  return selectionFor(columns, candidates[0]);
}

/** Undoes what W3C logs do to a header: IIS writes a space as `+`, CloudFront as `%20`. */
export function unescapeW3c(value: string): string {
  if (value.includes(' ')) return value;
  // Older CloudFront logs escape the escapes.
  const once = value.replace(/%25(?=20|22|5C)/gi, '%');
  // Where all other spaces are %20, a plus is a plus. So is the one before a crawler's address.
  const plusIsSpace = !once.includes('%20') || /^Mozilla\/\d\.\d\+/.test(once);
  const spaced = plusIsSpace ? once.replace(/(?<![+(])\+|\+(?!http)/g, ' ') : once;
  return spaced
    .replaceAll('%20', ' ')
    .replace(/(?:%[\da-f]{2})+/gi, (run) => decode(Buffer.from(run.replaceAll('%', ''), 'hex')));
}

function headerValue(cell: unknown): string {
  const text = typeof cell === 'string' ? cell.trim() : String(cell ?? '');
  return text === '-' ? '' : text;
}

/** A spreadsheet or a logger may have taken a hint's quotes off, or turned `?1` into `true`. */
function asSent(header: string, value: string): string {
  if (QUOTED_HINT.test(header)) return value.includes('"') ? value : `"${value}"`;
  if (header !== 'sec-ch-ua-mobile') return value;
  if (/^(true|1)$/i.test(value)) return '?1';
  return /^(false|0)$/i.test(value) ? '?0' : value;
}

export function requestOf(cells: readonly unknown[], selection: Selection): Request {
  let userAgent = selection.userAgent < 0 ? '' : headerValue(cells[selection.userAgent]);
  // A W3C log that was exported to a table keeps its escapes under any column name.
  const escaped = selection.escaped || /^Mozilla\/\d\.\d[+%]/.test(userAgent);
  if (escaped) userAgent = unescapeW3c(userAgent);
  let headers: Record<string, string> | undefined;
  for (const { header, index } of selection.hints) {
    const value = headerValue(cells[index]);
    if (value === '') continue;
    headers ??= { 'user-agent': userAgent };
    headers[header] = asSent(header, escaped ? unescapeW3c(value) : value);
  }
  return headers ?? userAgent;
}

/** Numbers each name that is taken, or repeats an earlier one, so that no value hides another. */
export function distinctNames(names: string[], taken: string[] = []): string[] {
  const used = new Set(taken);
  const lastNumber = new Map<string, number>();
  return names.map((name) => {
    let distinct = name;
    let number = lastNumber.get(name) ?? 1;
    while (used.has(distinct)) distinct = `${name}_${++number}`;
    lastNumber.set(name, number);
    used.add(distinct);
    return distinct;
  });
}
