import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { alternate, median, ratios } from './measure';

/** Long enough for the JIT compiler to finish with a server's code. */
const WARM_UP_SECONDS = 4;

async function requestsPerSecond(url: string, headers: object, seconds: number): Promise<number> {
  const flags = Object.entries(headers).flatMap(([name, value]) => ['-H', `${name}: ${value}`]);
  const { stdout } = await promisify(execFile)('wrk', [
    '-t1',
    '-c32',
    `-d${seconds}s`,
    ...flags,
    url,
  ]).catch((error: NodeJS.ErrnoException) => {
    throw error.code === 'ENOENT' ? new Error('This benchmark needs wrk on PATH') : error;
  });
  if (/Non-2xx|Socket errors/.test(stdout)) throw new Error(`Some requests failed:\n${stdout}`);
  return Number(/Requests\/sec:\s*([\d.]+)/.exec(stdout)?.[1]);
}

/**
 * Rows for `console.table`, comparing each server with the first. Servers take turns, after a
 * round that warms them up.
 */
export async function compareServers(
  urls: Record<string, string>,
  { headers, rounds, seconds }: { headers: object; rounds: number; seconds: number },
): Promise<object[]> {
  const rateOver = (time: number) => (url: string) => requestsPerSecond(url, headers, time);
  await alternate(Object.values(urls), 1, rateOver(WARM_UP_SECONDS));
  const rates = await alternate(Object.values(urls), rounds, rateOver(seconds));
  return Object.keys(urls).map((server, i) => ({
    server,
    'requests/s': Math.round(median(rates[i])),
    'of bare': `${(100 * median(ratios(rates[i], rates[0]))).toFixed(1)}%`,
  }));
}
