// What can be measured only in a new process: start-up and resident memory.
import { execFileSync } from 'node:child_process';
import type { Mode } from '../../lib';
import { alternate, MB, ratios, spread } from './measure';
import { PEERS, sourceOfLoad } from './peers';

const OURS = `require(${JSON.stringify(require.resolve('../../lib'))})`;
const PEER_SOURCES = Object.fromEntries(PEERS.map((peer) => [peer.name, sourceOfLoad(peer)]));

function numberPrintedBy(script: string, input: string): number {
  return Number(execFileSync(process.execPath, ['-e', script], { input }));
}

/** Milliseconds to load each library and answer once, without Node's own start. */
export async function startUp(userAgent: string, rounds: number): Promise<string[][]> {
  const sources = { uagraph: `${OURS}.detect`, ...PEER_SOURCES };
  const times = await alternate(Object.values(sources), rounds, (source) =>
    numberPrintedBy(
      `const userAgent = fs.readFileSync(0, 'utf8');
       const start = performance.now();
       ${source}(userAgent);
       const time = performance.now() - start;
       console.log(String(time));`,
      userAgent,
    ),
  );
  return [
    ['', 'ms', 'times as long as uagraph'],
    ...Object.keys(sources).map((name, i) => [
      name,
      spread(times[i], 1),
      i > 0 ? spread(ratios(times[i], times[0]), 2) : '',
    ]),
  ];
}

/** Resident megabytes after every request, over a process that holds them and answers none. */
export function memory(userAgents: string[], modes: Mode[]): string[][] {
  const ours = modes.map((mode) => [
    `uagraph ${mode}`,
    `((detector) => (text) => detector.detect(text))(
       ${OURS}.Detector.open(undefined, { mode: '${mode}' }))`,
  ]);
  const subjects = [['bare', '() => {}'], ...ours, ...Object.entries(PEER_SOURCES)];
  const input = userAgents.join('\n');
  // Each string is made when it is asked about and then dropped, as in a server.
  const [bare, ...sizes] = subjects.map(([, source]) =>
    numberPrintedBy(
      `const bytes = fs.readFileSync(0);
       const parse = ${source};
       for (let at = 0, end; at < bytes.length; at = end + 1) {
         end = bytes.indexOf(10, at);
         parse(bytes.toString('utf8', at, end));
       }
       console.log(String(process.memoryUsage.rss()));`,
      `${input}\n`,
    ),
  );
  return [
    ['', 'MB'],
    ...sizes.map((own, i) => [subjects[i + 1][0], ((own - bare) / MB).toFixed(1)]),
  ];
}
