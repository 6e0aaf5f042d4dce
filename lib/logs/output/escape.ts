/* eslint-disable no-control-regex */
import { printable } from '../../util/terminal';

// What a terminal obeys, apart from tabs and line feeds: controls, and overrides of direction.
const OBEYED = /[\0-\x08\x0b-\x1f\x7f-\x9f\u202d\u202e]/g;
// Of those, the ones that JSON allows in a string, and what some programs take for a line end.
const RAW_IN_JSON = /[\x7f-\x9f\u2028\u2029\u202d\u202e]/g;
const FORMULA = /^\s*[=+@＝＋－＠-]|^[\t\r]/;
const HARMLESS = /^\s*(-|[+-]\d+([.,]\d+)?(e[+-]?\d+)?)$/i;

/** Rewrites JSON text, without changing its meaning, so that a terminal can show it. */
export function safeJson(json: string): string {
  return json.replace(RAW_IN_JSON, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

export function toJson(value: unknown): string {
  return safeJson(JSON.stringify(value));
}

/** Keeps a cell from being run by a spreadsheet or obeyed by a terminal. */
export function inertCell(text: string): string {
  const cell = FORMULA.test(text) && !HARMLESS.test(text) ? `'${text}` : text;
  return cell.replace(OBEYED, printable);
}

export function cellText(value: unknown): string {
  return Array.isArray(value) ? value.join(', ') : String(value ?? '');
}

/** Every common delimiter is quoted, as a spreadsheet may be set to split at any of them. */
export function csvCell(value: unknown, delimiter: string): string {
  const text = inertCell(cellText(value));
  const special = delimiter === '\t' ? /["\t\n]/ : /[",;|\t\n]/;
  return special.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
