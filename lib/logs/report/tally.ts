import type { Device } from '../../detector/types';
import type { Request } from '../columns';
import { shorten } from '../text';

export const TABLES = [
  'traffic',
  'browsers',
  'systems',
  'deviceTypes',
  'vendors',
  'crawlers',
  'aiCrawlers',
  'unrecognised',
] as const;
export type TableName = (typeof TABLES)[number];

/** For each table, the number of requests under each name. */
export type Tally = Record<TableName, Map<string, number>>;

export const TRAFFIC = {
  browsers: 'Browsers and apps',
  crawlers: 'Crawlers',
  aiCrawlers: 'AI crawlers',
  unknown: 'Unknown clients',
  missing: 'No user agent',
};
export const UNKNOWN = 'Unknown';

const MAX_NAME_LENGTH = 500;

/** The rows that one request counts towards. */
export type Classified = { table: TableName; name: string }[];

export function classify(request: Request, device: Device): Classified {
  const rows: Classified = [];
  const add = (table: TableName, value: unknown): void => {
    rows.push({ table, name: shorten(String(value ?? UNKNOWN), MAX_NAME_LENGTH) });
  };
  const userAgent = typeof request === 'string' ? request : request['user-agent'];
  const isRecognised = device.browserName != null || device.crawlerName != null;
  if (!isRecognised) {
    if (userAgent === '') return [{ table: 'traffic', name: TRAFFIC.missing }];
    add('unrecognised', userAgent);
  }
  if (device.isCrawler) {
    const table = device.crawlerCategory === 'AI' ? 'aiCrawlers' : 'crawlers';
    add('traffic', TRAFFIC[table]);
    add(table, device.crawlerName ?? device.browserName);
  } else {
    add('traffic', isRecognised ? TRAFFIC.browsers : TRAFFIC.unknown);
    add('browsers', device.browserName);
    add('systems', device.platformName);
    add('deviceTypes', device.deviceType);
    add('vendors', device.hardwareVendor);
  }
  return rows;
}

export function tally(counts: Map<Classified, number>): Tally {
  const tables = Object.fromEntries(TABLES.map((table) => [table, new Map()])) as Tally;
  for (const [rows, count] of counts) {
    for (const { table, name } of rows) {
      tables[table].set(name, (tables[table].get(name) ?? 0) + count);
    }
  }
  return tables;
}
