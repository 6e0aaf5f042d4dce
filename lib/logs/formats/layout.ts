import type { Request } from '../columns';

export const INPUT_FORMATS = ['combined', 'w3c', 'csv', 'tsv', 'jsonl', 'lines'] as const;
export type InputFormat = (typeof INPUT_FORMATS)[number];

export interface TableLayout {
  format: 'csv';
  /** As the header spells them. */
  columns: string[];
  delimiter: string;
  /** The file has spaces after its delimiters. */
  padded: boolean;
}

/** All that is needed to read any one record of a file. It is sent to worker threads. */
export type Layout =
  TableLayout | { format: 'combined' | 'w3c' | 'jsonl' | 'lines'; columns: string[] };

export type Cell = string | number | null;
export type JsonObject = Record<string, unknown>;

export interface LogRecord {
  text: string;
  request: Request;
  /** A value for each column of the layout, undefined where the record has no such field. */
  fields: (Cell | undefined)[] | JsonObject;
}

export interface Reader {
  /** Is shown a batch before its records are read, if it can parse them faster together. */
  prepare?(texts: string[]): void;
  /** Gives undefined for a line that is no record, and throws a LogError for a damaged one. */
  read(text: string, index: number): LogRecord | undefined;
}
