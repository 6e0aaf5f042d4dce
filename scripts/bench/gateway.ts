// `uagraph serve` against a bare node:http proxy, in front of the same upstream, under wrk.
// Usage: node dist/scripts/bench/gateway.js [rounds] [seconds]
import { type ChildProcess, spawn } from 'node:child_process';
import { Agent, createServer, request as httpRequest, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { compareServers } from './wrk';

const COMMAND = join(__dirname, '../../../bin/uagraph.js');
const SIZES = [13, 2048, 131_072];

/** A phone whose model is known, so that nearly every property becomes a header. */
const HEADERS = {
  'User-Agent':
    'Mozilla/5.0 (Linux; Android 13; SM-G991B) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/120.0.6099.144 Mobile Safari/537.36',
  Accept: 'text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8',
  'Accept-Encoding': 'gzip, deflate, br',
  'Accept-Language': 'en-GB,en;q=0.9',
};

function upstream(): RequestListener {
  const bodies = new Map(SIZES.map((size) => [`/${size}`, Buffer.alloc(size, 'x')]));
  return (request, response) =>
    response.setHeader('Content-Type', 'text/plain').end(bodies.get(request.url!));
}

/** The least that a proxy can do: keep its connections alive, and pipe both ways. */
function bareProxy(target: string): RequestListener {
  const { hostname: host, port } = new URL(target);
  const agent = new Agent({ keepAlive: true });
  return (request, response) => {
    const { method, url: path, headers } = request;
    const outgoing = httpRequest({ agent, host, port, method, path, headers }, (answer) => {
      answer.pipe(response.writeHead(answer.statusCode!, answer.headers));
    });
    request.pipe(outgoing.on('error', () => response.destroy()));
  };
}

function listen(listener: RequestListener): void {
  const server = createServer({ keepAliveTimeout: 65_000 }, listener).listen(0, '127.0.0.1', () => {
    console.log(`Listening on http://127.0.0.1:${(server.address() as AddressInfo).port}`);
  });
}

async function main(rounds: number, seconds: number): Promise<void> {
  const children: ChildProcess[] = [];
  async function start(...args: string[]): Promise<string> {
    const child = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] });
    children.push(child);
    for await (const line of createInterface(child.stdout))
      return line.replace('Listening on ', '');
    throw new Error(`${args.join(' ')} did not start`);
  }
  try {
    const target = await start(__filename, 'upstream');
    const bare = await start(__filename, 'bare', target);
    const serve = await start(
      COMMAND,
      'serve',
      '--port=0',
      '--admin-port=0',
      `--upstream=${target}`,
    );
    for (const size of SIZES) {
      const urls = { 'bare proxy': `${bare}/${size}`, 'uagraph serve': `${serve}/${size}` };
      console.log(`Responses of ${size} bytes`);
      console.table(await compareServers(urls, { headers: HEADERS, rounds, seconds }));
    }
  } finally {
    for (const child of children) child.kill();
  }
}

const [first, second] = process.argv.slice(2);
if (first === 'upstream') listen(upstream());
else if (first === 'bare') listen(bareProxy(second));
else {
  main(Number(first ?? 9), Number(second ?? 1)).catch((error: Error) => {
    console.error(error.message);
    process.exitCode = 1;
  });
}
