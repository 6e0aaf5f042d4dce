// What the pipeline adds to a detection, what a cache costs and saves, and whether memory stays
// flat when nothing is disposed of. Usage: node dist/scripts/bench/pipeline.js [DATA.hash]
import { pbkdf2Sync } from 'node:crypto';
import { Detector } from '../../lib';
import {
  DeviceEngine,
  Engine,
  type FlowData,
  type FlowElement,
  PipelineBuilder,
} from '../../lib/pipeline';
import { alternate, MB, median } from './measure';

const ROUNDS = 9;
const CALLS = 20_000;
const KEY = 'header.user-agent';
const userAgents = Array.from(
  { length: 500 },
  (_, i) =>
    `Mozilla/5.0 (Linux; Android 14; SM-S9${i % 100}B) AppleWebKit/537.36 (KHTML, like Gecko) ` +
    `Chrome/130.0.${i}.0 Mobile Safari/537.36`,
).map((text) => Buffer.from(text).toString());

type Runner = (userAgent: string) => unknown;

class Costly extends Engine {
  readonly dataKey = 'costly';
  override readonly evidenceKeys = [KEY];

  compute({ evidence }: FlowData): object {
    return { digest: pbkdf2Sync(evidence.get(KEY) ?? '', 'salt', 10, 8, 'sha1') };
  }
}

function starter(element: FlowElement): (userAgent: string) => FlowData {
  const pipeline = new PipelineBuilder().add(element).build();
  return (userAgent) => {
    const flowData = pipeline.createFlowData();
    flowData.evidence.add(KEY, userAgent);
    return flowData;
  };
}

function through(element: FlowElement): Runner {
  const start = starter(element);
  return (userAgent) => start(userAgent).processSync().dispose();
}

function read(flowData: FlowData): unknown {
  const { browserName, platformName, deviceType, isCrawler } = flowData.get('device');
  flowData.dispose();
  return [browserName, platformName, deviceType, isCrawler];
}

/** Prints each runner's median time, and its ratio to the first. Rounds alternate. */
async function compare(runners: Record<string, Runner>): Promise<void> {
  const times = await alternate(Object.values(runners), ROUNDS, async (run) => {
    const start = performance.now();
    for (let i = 0; i < CALLS; i++) {
      const result = run(userAgents[i % userAgents.length]);
      if (result instanceof Promise) await result;
    }
    return ((performance.now() - start) * 1000) / CALLS;
  });
  const medians = times.map(median);
  Object.keys(runners).forEach((name, i) => {
    const ratio = (medians[i] / medians[0]).toFixed(2);
    console.log(`${name.padEnd(28)} ${medians[i].toFixed(2).padStart(6)} µs  ${ratio}x`);
  });
  console.log();
}

async function main(dataFile: string | undefined): Promise<void> {
  const detector = Detector.open(dataFile);
  const start = starter(new DeviceEngine({ dataFile }));
  await compare({
    'detect()': (userAgent) => detector.detect(userAgent),
    'processSync(), four reads': (userAgent) => read(start(userAgent).processSync()),
    'process(), four reads': async (userAgent) => read(await start(userAgent).process()),
  });
  await compare({
    'an element that does nothing': through({ dataKey: 'idle', process: () => undefined }),
    'a costly engine': through(new Costly()),
    'the same with a cache': through(new Costly({ cache: true })),
  });
  for (let millions = 1; millions <= 3; millions++) {
    for (let i = 0; i < 1e6; i++) start(userAgents[i % userAgents.length]).processSync();
    const megabytes = (process.memoryUsage.rss() / MB).toFixed(1);
    console.log(`${millions} million FlowData left undisposed: ${megabytes} MiB resident`);
  }
}

void main(process.argv[2]);
