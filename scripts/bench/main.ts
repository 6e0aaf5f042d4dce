// Our figures beside other parsers', from one run. See docs/performance.md.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setImmediate as turn } from 'node:timers/promises';
import { program } from 'commander';
import { Detector, type Mode } from '../../lib';
import { type Bar, chart } from './chart';
import { alternate, machine, median, millisecondsOf, ratios, spread } from './measure';
import { load, type Parse, PEERS } from './peers';
import { memory, startUp } from './processes';
import { builtInSets, mixedAgents, readUserAgents, withHints } from './requests';
import { requestOf, slowestHeaders } from './worst-case';

const KERNELS = ['avx512', 'avx2', 'neon', 'scalar'];
const MODES: Mode[] = ['mmap', 'memory', 'file'];
const CALLS_PER_CLOCK_READ = 20;
/** Up to the most that Node's HTTP server accepts by default. */
const HEADER_BYTES = [128, 256, 512, 1024, 4096, 16_384];

const FULL = { rounds: 9, lapMs: 60, processes: 15, tries: 10_000, mostRequests: Infinity };
const QUICK = { rounds: 1, lapMs: 1, processes: 1, tries: 20, mostRequests: 50 };
type Effort = typeof FULL;

const nameOf = ({ info }: Detector): string => `uagraph ${info.kernel} ${info.mode}`;

function print(heading: string, rows: string[][]): void {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const lines = rows.map((row) => row.map((cell, i) => `  ${cell.padEnd(widths[i])}`).join(''));
  console.log(['', heading, ...lines.map((line) => line.trimEnd())].join('\n'));
}

/** A detector for each kernel that this processor has, in each mode. The default comes first. */
function openAll(): Detector[] {
  const preferred = Detector.open().info.kernel;
  const detectors = [...new Set([preferred, ...KERNELS])].flatMap((kernel) => {
    process.env.UAGRAPH_KERNEL = kernel;
    if (Detector.open().info.kernel !== kernel) return [];
    return MODES.map((mode) => Detector.open(undefined, { mode }));
  });
  process.env.UAGRAPH_KERNEL = preferred;
  return detectors;
}

/** Gives a function that goes on through the user agents for a while, and returns µs for each. */
function laps(parse: Parse, userAgents: string[]): (milliseconds: number) => Promise<number> {
  let next = 0;
  return async (milliseconds) => {
    const [start, first] = [performance.now(), next];
    do {
      for (let i = 0; i < CALLS_PER_CLOCK_READ; i++) {
        if (!parse(userAgents[next++ % userAgents.length])) throw new Error('There was no answer');
      }
    } while (performance.now() - start < milliseconds);
    await turn(); // Finalizers are part of the cost.
    return ((performance.now() - start) * 1000) / (next - first);
  };
}

async function race(
  title: string,
  userAgents: string[],
  detectors: Detector[],
  { rounds, lapMs }: Effort,
  headersOf = (text: string): Record<string, string> => ({ 'user-agent': text }),
): Promise<Bar[]> {
  const ours = detectors.map(
    (detector): Parse =>
      (text) =>
        detector.detect(headersOf(text)),
  );
  const runners = [...ours, ...PEERS.map(load)].map((parse) => laps(parse, userAgents));
  // A detector reads pages and decodes profiles on first use, as a server does once in its life.
  for (const parse of ours) userAgents.forEach(parse);
  await alternate(runners, 1, (lap) => lap(3 * lapMs));
  const times = await alternate(runners, rounds, (lap) => lap(lapMs));
  const theirs = times.slice(ours.length);
  const names = [...detectors.map(nameOf), ...PEERS.map(({ name }) => name)];
  print(`${title}: ${userAgents.length} user agents`, [
    ['', 'µs', ...PEERS.map(({ name }) => `times as fast as ${name}`)],
    ...times.map((own, i) => [
      names[i],
      spread(own, 2),
      ...theirs.map((peer) => (i < ours.length ? spread(ratios(peer, own), 1) : '')),
    ]),
  ]);
  return [
    { name: 'uagraph', microseconds: median(times[0]), isOurs: true },
    ...PEERS.map(({ name }, i) => ({ name, microseconds: median(theirs[i]), isOurs: false })),
  ];
}

async function worstCase(detectors: Detector[], texts: string[], effort: Effort): Promise<void> {
  const headers = slowestHeaders(detectors[0], texts, effort.tries);
  const requests = HEADER_BYTES.map((bytes) => requestOf(headers, bytes));
  const rows = [['µs for bytes', ...HEADER_BYTES.map(String)]];
  for (const detector of detectors) {
    const times = await alternate(requests, effort.rounds, (request) =>
      millisecondsOf(() => detector.detect(request)),
    );
    rows.push([nameOf(detector), ...times.map((own) => (1000 * median(own)).toFixed(0))]);
  }
  const { searches } = detectors[0].explain(Object.fromEntries(headers));
  const walks = searches.map(({ steps }) => steps.length);
  const nodes = walks.reduce((sum, count) => sum + count);
  print(`The slowest headers found: ${nodes} nodes, ${Math.max(...walks)} in one walk`, rows);
}

/** npm runs scripts in the package's folder, and says where the user was. */
const usersPath = (path: string): string => resolve(process.env.INIT_CWD ?? '', path);

async function main(
  file: string | undefined,
  options: { quick?: true; chart?: string },
): Promise<void> {
  const effort = options.quick ? QUICK : FULL;
  const own = file && { 'Your file': await readUserAgents(usersPath(file)) };
  const builtIn = builtInSets();
  const sets = Object.entries(own || builtIn).map(
    ([title, texts]) => [title, texts.slice(0, effort.mostRequests)] as const,
  );
  const userAgents = sets.flatMap(([, texts]) => texts);
  const detectors = openAll();
  console.log(`${machine()}\nFigures are the median of the rounds (least to most).`);

  const groups: Record<string, Bar[]> = {};
  for (const [title, texts] of sets) groups[title] = await race(title, texts, detectors, effort);
  if (!own) {
    const title = 'Chrome with client hints';
    const chromes = builtIn['Common browsers'].filter((text) => /Windows.*Chrome/.test(text));
    groups[title] = await race(title, chromes, detectors, effort, withHints);
  }
  if (options.chart) {
    const caption = `${machine()}, ${detectors[0].info.kernel} kernel`;
    writeFileSync(usersPath(options.chart), chart(groups, caption));
  }
  print('Start-up: load and answer once', await startUp(userAgents[0], effort.processes));
  print(
    `Resident memory over bare Node, after ${userAgents.length} requests`,
    memory(userAgents, MODES),
  );
  await worstCase(detectors, mixedAgents(), effort);
  if (options.quick) return;
  console.log();
  execFileSync(process.execPath, [join(__dirname, 'detector.js'), 'batch'], { stdio: 'inherit' });
}

program
  .name('npm run bench --')
  .argument('[file]', 'your own user agents, one on each line')
  .option('--quick', 'only check that it runs, and leave out detectMany')
  .option('--chart <file>', 'write an SVG chart')
  .action(main)
  .parseAsync()
  .catch((error: Error) => program.error(`error: ${error.message}`));
