import { execFile } from 'node:child_process';
import { promisify } from 'node:util';

/** Long enough for the JIT compiler to finish with a server's code. */
const WARM_UP_SECONDS = 4;

export const median = (values: number[]): number =>
  values.toSorted((a, b) => a - b)[values.length >> 1];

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
 * Rows for `console.table`, comparing each server with the first. Servers take turns, and each
 * round is compared within itself, so that drift cancels out. One more round warms them up.
 */
export async function compareServers(
  urls: Record<string, string>,
  { headers, rounds, seconds }: { headers: object; rounds: number; seconds: number },
): Promise<object[]> {
  const servers = Object.entries(urls).map(([server, url]) => ({
    server,
    url,
    rates: [] as number[],
  }));
  for (let round = 0; round <= rounds; round++) {
    for (const { url, rates } of servers) {
      const rate = await requestsPerSecond(url, headers, round > 0 ? seconds : WARM_UP_SECONDS);
      if (round > 0) rates.push(rate);
    }
  }
  return servers.map(({ server, rates }) => {
    const ratio = median(rates.map((rate, round) => rate / servers[0].rates[round]));
    return {
      server,
      'requests/s': Math.round(median(rates)),
      'of bare': `${(100 * ratio).toFixed(1)}%`,
    };
  });
}
