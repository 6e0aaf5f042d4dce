import { distinctNames } from '../columns';
import { unreadable } from '../errors';
import type { JsonObject, Layout, LogRecord } from '../formats/layout';
import { isDirective, splitW3c, w3cLayout } from '../formats/w3c';
import { cellText, csvCell, inertCell, safeJson, toJson } from './escape';

/** A table made from JSON gets its columns from the first records. Later fields go in this one. */
export const OTHER_FIELDS = 'otherFields';

export interface TableTarget {
  format: 'csv';
  delimiter: string;
  /** The columns that come from the input, all distinct. */
  columns: string[];
}

export type Target = TableTarget | { format: 'jsonl' | 'w3c' };

/** Writes the values of the added properties, to follow a record's own fields. */
export type Render = (values: unknown[]) => string;

export interface Writer {
  /** Its result depends on the request alone, so it can be cached. */
  render: Render;
  /** A line of output, without its line feed. */
  write(record: LogRecord, added: string): string;
  /** What becomes of a line that is no record. */
  passOn?(text: string): string | undefined;
}

/** The names that a layout's columns have in the output. */
export function outputColumns({ format, columns }: Layout): string[] {
  if (format === 'jsonl') return distinctNames([...columns, OTHER_FIELDS]);
  return distinctNames(columns.map((name, index) => name || `column${index + 1}`));
}

function jsonKeys(names: string[]): string[] {
  return names.map((name) => `,${toJson(name)}:`);
}

function jsonMembers(keys: string[], values: unknown[]): string {
  return values.map((value, index) => keys[index] + toJson(value)).join('');
}

function rowToJson(layout: Layout, properties: string[]): Writer {
  const columns = outputColumns(layout);
  const keys = jsonKeys(columns);
  const openingKeys = keys.map((key) => `{${key.slice(1)}`);
  const addedKeys = jsonKeys(distinctNames(properties, columns));
  return {
    render: (values) => jsonMembers(addedKeys, values),
    write(record, added) {
      const cells = record.fields as unknown[];
      let json = '';
      for (let index = 0; index < keys.length; index++) {
        if (cells[index] === undefined) continue;
        json += (json === '' ? openingKeys : keys)[index] + toJson(cells[index]);
      }
      return `${json}${added}}`;
    },
  };
}

/** Adds to the record's own text, as parsing and printing it would round large numbers. */
function objectToJson(properties: string[]): Writer {
  const addedKeys = jsonKeys(properties);
  return {
    render: (values) => jsonMembers(addedKeys, values),
    write({ text, fields }, added) {
      const own = Object.keys(fields);
      if (properties.some((key) => Object.hasOwn(fields, key))) {
        const values = Object.values(JSON.parse(`{${added.slice(1)}}`) as JsonObject);
        added = jsonMembers(jsonKeys(distinctNames(properties, own)), values);
      }
      const opening = safeJson(text.slice(0, -1)).replace(/[\r\n]/g, ' ');
      return `${opening}${own.length > 0 ? added : added.slice(1)}}`;
    },
  };
}

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

/** The record's fields, with integers that a double would round kept as their digits. */
function exactFields({ text, fields }: LogRecord): JsonObject {
  if (!/\d{16}/.test(text)) return fields as JsonObject;
  const isRounded = (token: string): boolean =>
    /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token));
  const quoted = text.replace(STRING_OR_NUMBER, (t) => (isRounded(t) ? `"${t}"` : t));
  return JSON.parse(quoted) as JsonObject;
}

function nestedAsText(value: unknown): unknown {
  try {
    return value !== null && typeof value === 'object' ? JSON.stringify(value) : value;
  } catch {
    throw unreadable('the record is nested too deeply to write as a cell');
  }
}

function objectCells(columns: string[]): (record: LogRecord) => unknown[] {
  const spare = columns.findLastIndex((name) => name.startsWith(OTHER_FIELDS));
  const places = new Map(columns.map((name, index) => [name, index]));
  places.delete(columns[spare]);
  return (record) => {
    const cells = Array<unknown>(columns.length).fill(null);
    const others = Object.entries(exactFields(record)).filter(([key, value]) => {
      const place = places.get(key);
      if (place !== undefined) cells[place] = nestedAsText(value);
      return place === undefined;
    });
    if (others.length > 0) cells[spare] = nestedAsText(Object.fromEntries(others));
    return cells;
  };
}

/** A later file may have the same columns in another order, or only some of them. */
function rowCells(layout: Layout, columns: string[]): (record: LogRecord) => unknown[] {
  const own = outputColumns(layout);
  const sources = columns.map((name) => findColumn(own, name));
  return ({ fields }) => sources.map((index) => (fields as unknown[])[index]);
}

/** Files saved by different programs may spell a name in another case or spacing. */
export function findColumn(columns: string[], name: string): number {
  const loose = (text: string): string => text.toLowerCase().replace(/[\s_-]/g, '');
  const exact = columns.indexOf(name);
  return exact >= 0 ? exact : columns.findIndex((column) => loose(column) === loose(name));
}

export function csvRow(values: unknown[], delimiter: string): string {
  return values.map((value) => csvCell(value, delimiter)).join(delimiter);
}

function toTable(layout: Layout, { columns, delimiter }: TableTarget): Writer {
  const cellsOf = layout.format === 'jsonl' ? objectCells(columns) : rowCells(layout, columns);
  return {
    render: (values) => delimiter + csvRow(values, delimiter),
    write: (record, added) => csvRow(cellsOf(record), delimiter) + added,
  };
}

function toW3c({ columns }: Layout, properties: string[]): Writer {
  const names = distinctNames(properties, columns).join(' ');
  const escape = (value: unknown): string =>
    inertCell(cellText(value) || '-').replace(/[%+"\s]/g, encodeURIComponent);
  return {
    render: (values) => values.map((value) => `\t${escape(value)}`).join(''),
    write({ text }, added) {
      const cells = splitW3c(text, columns.length).map(inertCell);
      if (text.includes('\t')) return cells.join('\t') + added;
      return cells.join(' ') + added.replaceAll('\t', ' ').replaceAll('%20', '+');
    },
    passOn(text) {
      if (!isDirective(text)) return undefined;
      const directive = text.trim().split('\t').map(inertCell).join('\t');
      return w3cLayout(text) ? `${directive} ${names}` : directive;
    },
  };
}

export function createWriter(layout: Layout, target: Target, properties: string[]): Writer {
  if (target.format === 'csv') return toTable(layout, target);
  if (target.format === 'w3c') return toW3c(layout, properties);
  return layout.format === 'jsonl' ? objectToJson(properties) : rowToJson(layout, properties);
}
