// Usage: node dist/scripts/bench/logs.js [speed|memory]
// The peer is ua-parser-js if NODE_PATH offers it, and bowser if not.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import { main as runCommand } from '../../lib/cli/main';
import { inTemporaryFolder, machine, ratios, spread } from './measure';
import { load, PEERS } from './peers';

const LINES = 1_000_000;
const PEER_LINES = 40_000;
const BLOCK_LINES = 100_000;
const ROUNDS = 3;
const PEER = PEERS[PEERS.length - 1];

const WEBKIT = 'AppleWebKit/537.36 (KHTML, like Gecko)';
const MODELS = ['K', 'SM-S928B', 'Pixel 8', 'SM-A546B', 'moto g54 5G', 'Redmi Note 12', 'CPH2449'];

/** A different user agent for each number. */
function userAgent(number: number): string {
  const major = 100 + (number % 41);
  const chrome = `Chrome/${major}.0.${4000 + (number % 3001)}.${Math.floor(number / 3001)}`;
  const android = `Linux; Android ${10 + (number % 6)}; ${MODELS[number % MODELS.length]}`;
  const windows = `Mozilla/5.0 (Windows NT 10.0; Win64; x64) ${WEBKIT} ${chrome} Safari/537.36`;
  const kinds = [
    windows,
    `Mozilla/5.0 (${android}) ${WEBKIT} ${chrome} Mobile Safari/537.36`,
    `Mozilla/5.0 (iPhone; CPU iPhone OS 17_${number % 7} like Mac OS X) AppleWebKit/605.1.15 ` +
      `(KHTML, like Gecko) Version/17.${number % 7} Mobile/15E${number} Safari/604.1`,
    `Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7) ${WEBKIT} ${chrome} Safari/537.36`,
    `${windows} Edg/${major}.0.0.0`,
    `Mozilla/5.0 (X11; Linux x86_64; rv:${major}.0) Gecko/${20100101 + number} Firefox/${major}.0`,
    `Mozilla/5.0 ${WEBKIT} ${chrome} (compatible; bingbot/2.0; +http://www.bing.com/bingbot.htm)`,
    `unheard-of-${number}`,
  ];
  return kinds[number % kinds.length];
}

/** Which user agent each line has. */
const MIXES: Record<string, (line: number) => number> = {
  // The nth commonest is seen about 1/n as often as the commonest.
  '20,000 user agents': (line) => Math.floor(20_000 ** ((line * 0.6180339887) % 1)),
  'none repeated': (line) => line,
};

function* log(lines: number, mix: (line: number) => number): Generator<string> {
  for (let start = 0; start < lines; start += 1000) {
    const block = Array.from({ length: 1000 }, (_, offset) => {
      const line = start + offset;
      return (
        `203.0.113.${line % 256} - - [10/Oct/2025:13:55:36 +0000] "GET /items/${line} HTTP/1.1" ` +
        `200 ${line % 9000} "https://example.com/" "${userAgent(mix(line))}"\n`
      );
    });
    yield block.join('');
  }
}

/** The least that a script could do: it parses each user agent and writes nothing. */
async function peerLoop(file: string): Promise<void> {
  const parse = load(PEER);
  for await (const line of createInterface({ input: fs.createReadStream(file) })) {
    parse(line.slice(line.lastIndexOf(' "') + 2, -1));
  }
}

/** On Linux, resourceUsage() would report the parent's peak if that was higher. */
function peakKilobytes(): number {
  if (process.platform !== 'linux') return process.resourceUsage().maxRSS;
  return Number(/VmHWM:\s*(\d+)/.exec(fs.readFileSync('/proc/self/status', 'utf8'))?.[1]);
}

/** Runs this script as a child, with its output discarded. */
async function measure(args: string[], input?: Iterable<Buffer>): Promise<[number, number]> {
  const started = performance.now();
  const child = spawn(process.execPath, [__filename, ...args], {
    stdio: ['pipe', 'ignore', 'inherit', 'pipe'],
  });
  Readable.from(input ?? []).pipe(child.stdin!);
  const [peak, [status]] = await Promise.all([
    (child.stdio[3] as Readable).toArray(),
    once(child, 'close'),
  ]);
  if (status !== 0) throw new Error(`${args.join(' ')} ended with status ${status}`);
  return [(performance.now() - started) / 1000, Number(peak.join('')) / 1024];
}

async function speed(folder: string): Promise<void> {
  const [whole, part] = [join(folder, 'whole.log'), join(folder, 'part.log')];
  for (const [name, mix] of Object.entries(MIXES)) {
    await fs.promises.writeFile(whole, log(LINES, mix));
    await fs.promises.writeFile(part, log(PEER_LINES, mix));
    const rates: Record<string, number[]> = { peer: [], enrich: [], report: [] };
    for (let round = 0; round < ROUNDS; round++) {
      // The peer reads fewer lines, so its start-up is not held against it. Ours is.
      const [startUp] = await measure(['peer', join(folder, 'empty.log')]);
      rates.peer.push(PEER_LINES / ((await measure(['peer', part]))[0] - startUp));
      for (const command of ['enrich', 'report']) {
        rates[command].push(LINES / (await measure([command, whole]))[0]);
      }
    }
    console.log(`\nCombined log, ${name}: median and range of ${ROUNDS} rounds`);
    console.log(`  readline and ${PEER.name}: ${spread(rates.peer, 0)} lines/s`);
    for (const command of ['enrich', 'report']) {
      const gains = ratios(rates[command], rates.peer);
      console.log(`  ${command}: ${spread(rates[command], 0)} lines/s, ${spread(gains, 1)} times`);
    }
  }
}

async function memory(): Promise<void> {
  const block = Buffer.from([...log(BLOCK_LINES, MIXES['none repeated'])].join(''));
  console.log(`\nPeak resident memory, with ${BLOCK_LINES} user agents in rotation`);
  for (const command of ['enrich', 'report']) {
    for (const lines of [LINES, 10 * LINES]) {
      const [, peak] = await measure([command], Array<Buffer>(lines / BLOCK_LINES).fill(block));
      console.log(`  ${command}, ${lines / 1e6} million lines: ${peak.toFixed(0)} MB`);
    }
  }
}

async function main([mode, file]: string[]): Promise<void> {
  if (['peer', 'enrich', 'report'].includes(mode)) {
    await (mode === 'peer' ? peerLoop(file) : runCommand(process.argv));
    return fs.writeFileSync(3, String(peakKilobytes()));
  }
  console.log(machine());
  await inTemporaryFolder(async (folder) => {
    fs.writeFileSync(join(folder, 'empty.log'), '');
    if (mode !== 'memory') await speed(folder);
    if (mode !== 'speed') await memory();
  });
}

void main(process.argv.slice(2));
