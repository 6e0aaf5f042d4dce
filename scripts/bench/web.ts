// What the middleware costs a hello-world node:http server under wrk, and what the client script
// costs to write. Usage: node dist/scripts/bench/web.js [rounds] [seconds]
import { execFile, fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import {
  DeviceEngine,
  JavaScriptBuilderElement,
  JsonBuilderElement,
  PipelineBuilder,
} from '../../lib/pipeline';
import { middleware, type WebOptions } from '../../lib/web';

const USER_AGENT =
  'Mozilla/5.0 (Linux; Android 10; K) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/126.0.0.0 Mobile Safari/537.36';

/** What Chrome on a phone sends once it has been asked for hints. */
const HEADERS = {
  'User-Agent': USER_AGENT,
  Accept: 'text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8',
  'Accept-Encoding': 'gzip, deflate, br, zstd',
  'Accept-Language': 'en-GB,en;q=0.9',
  'Sec-CH-UA': '"Not/A)Brand";v="8", "Chromium";v="126", "Google Chrome";v="126"',
  'Sec-CH-UA-Full-Version-List':
    '"Not/A)Brand";v="8.0.0.0", "Chromium";v="126.0.6478.122", "Google Chrome";v="126.0.6478.122"',
  'Sec-CH-UA-Mobile': '?1',
  'Sec-CH-UA-Model': '"SM-S928B"',
  'Sec-CH-UA-Platform': '"Android"',
  'Sec-CH-UA-Platform-Version': '"14.0.0"',
};

const flags = (headers: object): string[] =>
  Object.entries(headers).flatMap(([name, value]) => ['-H', `${name}: ${value}`]);

/** Each request has a version of its own, so the middleware never has the answer already. */
const NEVER_REPEATED = `local n = 0
function request()
  n = n + 1
  return wrk.format(nil, nil, { ["User-Agent"] = "${USER_AGENT.replace('126.0.0.0', '126.0." .. n .. ".0')}" })
end`;

/** The arguments for wrk that make each kind of request. */
function describeRequests(folder: string): Record<string, string[]> {
  const script = join(folder, 'never-repeated.lua');
  writeFileSync(script, NEVER_REPEATED);
  return {
    'user agent': flags({ 'User-Agent': USER_AGENT }),
    'with hints': flags(HEADERS),
    'never repeated': ['-s', script],
  };
}

const SERVERS: Record<string, WebOptions | undefined> = {
  bare: undefined,
  default: {},
  'clientScript: true': { clientScript: true },
};

const hello: RequestListener = (_request, response) => void response.end('Hello World');

function serve(options: WebOptions | undefined): void {
  const detectDevice = options && middleware(options);
  const server = createServer(
    detectDevice
      ? (request, response) => detectDevice(request, response, () => hello(request, response))
      : hello,
  );
  server.listen(0, '127.0.0.1', () => process.send?.((server.address() as AddressInfo).port));
  process.on('disconnect', () => process.exit());
}

async function requestsPerSecond(
  port: number,
  request: string[],
  seconds: number,
): Promise<number> {
  const args = ['-t1', '-c32', `-d${seconds}s`, ...request, `http://127.0.0.1:${port}/`];
  const { stdout } = await promisify(execFile)('wrk', args);
  if (/Non-2xx|Socket errors/.test(stdout)) throw new Error(`Some requests failed:\n${stdout}`);
  return Number(/Requests\/sec:\s*([\d.]+)/.exec(stdout)?.[1]);
}

const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Servers take turns, and each round is compared within itself, so that drift cancels out. */
async function compareServers(rounds: number, seconds: number): Promise<void> {
  const names = Object.keys(SERVERS);
  const folder = mkdtempSync(join(tmpdir(), 'uagraph-'));
  const children = names.map((name) => fork(__filename, ['serve', name]));
  try {
    const ports = await Promise.all(
      children.map(async (child) => (await once(child, 'message'))[0]),
    );
    for (const [request, args] of Object.entries(describeRequests(folder))) {
      const rates: number[][] = names.map(() => []);
      for (let round = 0; round <= rounds; round++) {
        for (const [index, port] of ports.entries()) {
          const rate = await requestsPerSecond(port, args, seconds);
          if (round > 0) rates[index].push(rate); // the first round warms up
        }
      }
      const rows = names.map((server, index) => ({
        request,
        server,
        'requests/s': Math.round(median(rates[index])),
        'of bare': `${(100 * median(rates[index].map((rate, i) => rate / rates[0][i]))).toFixed(1)}%`,
      }));
      console.table(rows);
    }
  } finally {
    for (const child of children) child.kill();
    rmSync(folder, { recursive: true });
  }
}

function measureScript(minify: boolean): object {
  const pipeline = new PipelineBuilder()
    .add(new DeviceEngine())
    .add(new JsonBuilderElement())
    .add(new JavaScriptBuilderElement({ minify }))
    .build();
  const write = (): string => {
    using flowData = pipeline.createFlowData();
    flowData.evidence.add('header.user-agent', USER_AGENT);
    return flowData.processSync().get('javascript-builder').javascript;
  };
  const times = Array.from({ length: 2000 }, () => {
    const start = performance.now();
    write();
    return performance.now() - start;
  });
  const script = write();
  return {
    minify,
    µs: Math.round(median(times) * 1000),
    bytes: script.length,
    gzipped: gzipSync(script).length,
  };
}

const [first, second] = process.argv.slice(2);
if (first === 'serve') {
  serve(SERVERS[second]);
} else {
  console.table([true, false].map(measureScript));
  compareServers(Number(first ?? 9), Number(second ?? 1)).catch((error: NodeJS.ErrnoException) => {
    console.error(error.code === 'ENOENT' ? 'This benchmark needs wrk on PATH' : error);
    process.exitCode = 1;
  });
}
