import type { Detector } from '../../detector/detector';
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

export function tally(
  detector: Detector,
  requests: Iterable<{ request: Request; count: number }>,
): Tally {
  const tables = Object.fromEntries(TABLES.map((table) => [table, new Map()])) as Tally;
  for (const { request, count } of requests) {
    const add = (table: TableName, value: unknown): void => {
      const name = shorten(String(value ?? UNKNOWN), MAX_NAME_LENGTH);
      tables[table].set(name, (tables[table].get(name) ?? 0) + count);
    };
    const device = detector.detect(request);
    const userAgent = typeof request === 'string' ? request : request['user-agent'];
    const isRecognised = device.browserName != null || device.crawlerName != null;
    if (userAgent === '' && !isRecognised) {
      add('traffic', TRAFFIC.missing);
      continue;
    }
    if (!isRecognised) add('unrecognised', userAgent);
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
  }
  return tables;
}
