import { LogError } from '../errors';
import { COMBINED, isCombined } from '../formats/combined';
import { checkJsonColumns, parseObject } from '../formats/jsonl';
import type { InputFormat, Layout } from '../formats/layout';
import { LINES } from '../formats/lines';
import { isDirective, w3cLayout } from '../formats/w3c';
import { excerpt, isFiller, startsLikeUserAgent } from '../text';
import {
  candidateRows,
  firstRecordLine,
  headsRows,
  likelyHeader,
  namedHeader,
  tableLayout,
  type Header,
} from './header';

export interface SniffOptions {
  inputFormat?: InputFormat;
  column?: string;
}

export interface Sniffed {
  layout: Layout;
  /** The number of lines that come before the records: titles and the header. */
  preamble: number;
  /** Nothing marked the format, so more lines might change the answer. */
  guessed?: boolean;
}

const HAS_ADDRESS_OR_TIME = /^(\d{1,3}\.){3}\d{1,3}\s|\d\d:\d\d:\d\d/;
const OPENS_WITH_CELL = /^("[^"]*"|\d[\d .:/TZ+-]*)[,;]|^[^(]*\t/;

function formatError(message: string): LogError {
  return new LogError('ERR_LOG_FORMAT', message);
}

function shareOf(texts: string[], pattern: RegExp): number {
  return texts.filter((text) => pattern.test(text)).length / texts.length;
}

function sniffW3c(lines: string[]): Sniffed {
  const layout = lines.map(w3cLayout).find(Boolean);
  if (!layout) throw formatError('expected a W3C log, but found no "#Fields:" line');
  // Above the directives may be a title, or the records of a log that was cut in two.
  const isPastTitle = (line: string): boolean => isDirective(line) || /^\d|[a-z]\/\d/i.test(line);
  return { layout, preamble: lines.findIndex(isPastTitle) };
}

function sniffJson(lines: string[], column?: string): Sniffed {
  const objects = lines.map((line) => parseObject(line.trim())).filter((object) => !!object);
  if (objects.length > 0) checkJsonColumns(objects, column);
  const columns = [...new Set(objects.flatMap((object) => Object.keys(object)))];
  return { layout: { format: 'jsonl', columns }, preamble: 0 };
}

function table(lines: string[], candidates: Header[][], header: Header): Sniffed {
  const layout = tableLayout(header, candidates, lines[header.line]);
  return { layout, preamble: firstRecordLine(header, candidates) };
}

function sniffTable(lines: string[], delimiters?: string[], column?: string): Sniffed {
  const candidates = candidateRows(lines, delimiters);
  const header = namedHeader(candidates, column) ?? likelyHeader(candidates) ?? candidates[0][0];
  if (!header) throw formatError('expected a table, but found no header');
  return table(lines, candidates, header);
}

function isJsonDocument([first, second = '']: string[]): boolean {
  return /^\[\s*(\{|$)/.test(first) || (first === '{' && second.startsWith('"'));
}

function formatOfLine(text: string): InputFormat | undefined {
  if (w3cLayout(text)) return 'w3c';
  if (parseObject(text)) return 'jsonl';
  if (isCombined(text)) return 'combined';
  return startsLikeUserAgent(text) ? 'lines' : undefined;
}

/** The format that most lines look like. The first alone may be a title, or cut off. */
function commonestFormat(marks: (InputFormat | undefined)[]): InputFormat | undefined {
  const found = marks.filter((mark) => mark !== undefined);
  const count = (format: InputFormat): number => found.filter((mark) => mark === format).length;
  return [...new Set(found)].sort((a, b) => count(b) - count(a))[0];
}

/** Whether rows of the same width line up, and are not just user agents that happen to. */
function looksLikeTable(lines: string[], candidates: Header[][]): boolean {
  const header = likelyHeader(candidates);
  if (!header) return false;
  if (OPENS_WITH_CELL.test(lines[header.line].trim())) return true;
  // User agents hold commas and semicolons too, but their pieces do not read as names.
  const isName = (cell: string): boolean =>
    !/[a-z]\/v?\d|[<=]/i.test(cell) && cell.includes('(') === cell.includes(')');
  return header.cells.every(isName);
}

function sniffAs(format: InputFormat, lines: string[], column?: string): Sniffed {
  switch (format) {
    case 'combined':
      return { layout: COMBINED, preamble: 0 };
    case 'csv':
      return sniffTable(lines, undefined, column);
    case 'jsonl':
      return sniffJson(lines, column);
    case 'lines':
      return { layout: LINES, preamble: 0 };
    case 'tsv':
      return sniffTable(lines, ['\t'], column);
    case 'w3c':
      return sniffW3c(lines);
  }
}

/** Works out a file's layout from its name and its first lines, of which one is not blank. */
export function sniff(name: string, lines: string[], options: SniffOptions): Sniffed {
  const { inputFormat, column } = options;
  if (inputFormat) return sniffAs(inputFormat, lines, column);

  const texts = lines.map((line) => line.trim()).filter((line) => !isFiller(line));
  if (isJsonDocument(texts)) {
    throw formatError(
      'expected one JSON object a line, received a JSON array or indented JSON. ' +
        "Convert it with jq -c '.[]' or jq -c .",
    );
  }

  const marks = lines.map((line) => formatOfLine(line.trim()));
  if (marks.find((mark) => mark && mark !== 'lines') === 'w3c') return sniffW3c(lines);
  const format = commonestFormat(marks);
  const isLog = format === 'combined' || format === 'jsonl';
  if (isLog && marks[0] === format) return sniffAs(format, lines, column);

  if (!format && shareOf(texts, /\0/) > 0.25) {
    throw formatError('expected text, received binary data');
  }

  const candidates = candidateRows(lines);
  const named = namedHeader(candidates, column);
  // Below the first record, a request could pose as a header. So the rows must bear it out.
  const isAbove = named && (!format || named.line < marks.indexOf(format));
  const isBorneOut = named && named.cells.length > 1 && headsRows(named, candidates);
  if (isLog && !(isAbove && isBorneOut)) return sniffAs(format, lines, column);
  if (isAbove || isBorneOut) return table(lines, candidates, named);
  if (looksLikeTable(lines, candidates)) return sniffTable(lines, undefined, column);
  if (startsLikeUserAgent(texts[0])) return { layout: LINES, preamble: 0 };
  if (texts[0].startsWith('{"')) return sniffJson(lines, column);
  if (/\.[ct]sv(\.gz)?$/i.test(name) || column !== undefined) {
    return sniffTable(lines, undefined, column);
  }
  if (shareOf(texts, HAS_ADDRESS_OR_TIME) > 0.5) {
    throw formatError(
      `expected a log with user agents in a known format, received ${excerpt(texts[0])}. ` +
        'If each line is a user agent, add --input-format lines',
    );
  }
  return { layout: LINES, preamble: 0, guessed: true };
}
