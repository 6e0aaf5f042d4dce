import { plural } from '../text';
import type { Counter } from './counter';
import type { TableName } from './tally';

export interface Row {
  name: string;
  count: number;
  /** If false, the true count may be higher. */
  exact: boolean;
}

export interface Table {
  /** The requests that the table covers, listed or not. */
  total: number;
  rows: Row[];
}

/** What `report --json` prints. */
export interface Summary {
  version: 1;
  inputs: string[];
  requests: number;
  unreadable: number;
  tables: Record<TableName, Table>;
}

export const TITLES: Record<TableName, string> = {
  traffic: 'Traffic',
  browsers: 'Browsers',
  systems: 'Operating systems',
  deviceTypes: 'Device types',
  vendors: 'Vendors',
  crawlers: 'Crawlers',
  aiCrawlers: 'AI crawlers',
  unrecognised: 'Not recognised',
};

export const OTHERS = 'All others';
export const SHARES_NOTE =
  'Browsers, systems, device types and vendors leave out crawlers and requests with no user agent.';

export function tableOf(counter: Counter, limit: number): Table {
  return { total: counter.total, rows: counter.top(limit) };
}

/** The rows, and one more for the requests that they leave out. */
export function rowsWithOthers({ total, rows }: Table): Row[] {
  const count = rows.reduce((left, row) => left - row.count, total);
  return count > 0 ? [...rows, { name: OTHERS, count, exact: true }] : rows;
}

export function formatCount({ count, exact }: Row): string {
  return `${exact ? '' : '≥'}${count.toLocaleString('en-US')}`;
}

export function formatShare(count: number, total: number): string {
  const percent = total === 0 ? 0 : (100 * count) / total;
  if (percent > 0 && percent < 0.05) return '<0.1%';
  return percent < 100 && percent >= 99.95 ? '>99.9%' : `${percent.toFixed(1)}%`;
}

export function describeInputs({ inputs, requests }: Summary): string {
  const source = inputs.length <= 3 ? inputs.join(', ') : plural(inputs.length, 'file');
  return `${plural(requests, 'request')} in ${source}`;
}

export function describeUnreadable({ unreadable }: Summary): string {
  return `${plural(unreadable, 'more record')} could not be read.`;
}
