'use strict';
// Seeded random graphs are written, read back, and compared with a slow and obvious walk.
const fs = require('node:fs');
const path = require('node:path');
const { Detector } = require('uagraph');
const { DeviceEngine, PipelineBuilder } = require('uagraph/pipeline');
const { temporaryFolder } = require('../support/environment');
const { createRandom, hash, hashFile, lookFor } = require('./hash-file');

const folder = temporaryFolder();
const profiles = Array.from({ length: 9 }, (_, i) => ({ Name: `P${i}` }));

const randomText = (random, length) =>
  Array.from({ length }, () => 'abcdé'[random(random(9) ? 4 : 5)]).join('');

/** With `only`, every path ends at that profile, which lets the loader drop the subgraph. */
function randomGraph(random, depth, only) {
  if (depth === 0) return only ?? random(profiles.length);
  if (depth < 5 && random(3) > 0) only ??= random(profiles.length);
  const length = 1 + random(5);
  const texts = Array.from({ length: [0, 1, 1, 3, 9, 40, 300][random(7)] }, () =>
    Buffer.from(randomText(random, length)).subarray(0, length),
  );
  const codes = new Set(texts.map((text) => (random(30) ? hash(text) : 0)));
  const children = Array.from({ length: 3 }, () => randomGraph(random, depth - 1, only));
  return {
    firstChange: random(8) - 1,
    lastChange: [0, 0, 1, 4, 20, 90, -5][random(7)],
    length: random(40) ? length : 0,
    records: [...codes].map((code) => [code, children[random(3)]]),
    modulo: codes.size > 1 && !codes.has(0) && random(2) ? 1 + random(2 * codes.size) : 0,
    unmatched: children[0],
  };
}

function walk(root, text) {
  const bytes = Buffer.from(text);
  let [node, first, last, iterations, matchedNodes] = [root, 0, 0, 0, 0];
  for (; typeof node !== 'number'; iterations++) {
    first += node.firstChange;
    last += node.lastChange;
    const hashes = [];
    const end = Math.min(Math.max(first, last), bytes.length - node.length);
    for (let at = first; first >= 0 && at <= end; at++) {
      hashes.push(hash(bytes.subarray(node.length > 0 ? at : first, at + node.length)));
    }
    if (hashes.length === 0 && node.records.length === 1) hashes.push(0);
    const branches = new Map(node.records);
    const found = hashes.find((code) => branches.has(code));
    if (found !== undefined) matchedNodes++;
    node = found === undefined ? node.unmatched : branches.get(found);
  }
  return { name: matchedNodes > 0 ? `P${node}` : null, iterations, matchedNodes };
}

afterEach(() => delete process.env.UAGRAPH_KERNEL);

test.each([
  ['memory', 'best'],
  ['memory', 'scalar'],
  ['mmap', 'avx2'],
  ['file', 'best'],
])('random graphs give the answers of a plain walk (%s mode, %s kernel)', (mode, kernel) => {
  process.env.UAGRAPH_KERNEL = kernel;
  const names = new Set();
  for (let seed = 1; seed <= 8; seed++) {
    const random = createRandom(seed);
    const root = randomGraph(random, 5);
    const file = path.join(folder, `${mode}-${kernel}-${seed}.hash`);
    fs.writeFileSync(file, hashFile({ keys: { 'User-Agent': root }, profiles }));
    const detector = Detector.open(file, { mode });
    const texts = Array.from({ length: 80 }, () =>
      randomText(random, random(random(2) ? 20 : 150)),
    );
    const answers = texts.map((text) => {
      const { iterations, matchedNodes } = detector.match({ 'header.user-agent': text });
      return { ...detector.detect(text), iterations, matchedNodes };
    });
    expect(answers).toEqual(texts.map((text) => walk(root, text)));
    for (const { name } of answers) names.add(name);
    detector.dispose();
  }
  expect(names.size).toBeGreaterThan(8);
});

function chain(length, end, link) {
  let node = end;
  for (let i = 0; i < length; i++) node = link(node);
  return node;
}

test('nodes that cannot change the profile still count in the metrics', () => {
  const tail = chain(50, 3, (next) => lookFor({ a: next }, 3, { lastChange: 0 }));
  const dataFile = path.join(folder, 'tail.hash');
  fs.writeFileSync(dataFile, hashFile({ keys: { 'User-Agent': tail }, profiles }));
  const detector = Detector.open(dataFile);
  expect([detector.detect('a').name, detector.detect('b').name]).toEqual(['P3', null]);
  expect(detector.match({ 'header.user-agent': 'a' })).toMatchObject({ iterations: 50 });
  expect(detector.explain('a').searches[0].steps).toHaveLength(50);

  const pipeline = new PipelineBuilder().add(new DeviceEngine({ dataFile })).build();
  const flowData = pipeline.createFlowData();
  flowData.evidence.add('header.user-agent', 'a');
  flowData.processSync();
  expect(flowData.get('device').get('matchedNodes').value).toBe(50);
  return pipeline.close();
});

test('a chain of 30,000 nodes is searched with the largest tolerances', () => {
  const root = chain(30_000, 1, (next) => lookFor({ long: 2 }, next, { lastChange: 0 }));
  const file = hashFile({ keys: { 'User-Agent': root }, profiles });
  const detector = Detector.open(file, { difference: 2 ** 31 - 1, drift: 2 ** 31 - 1 });
  expect(detector.detect('no').name).toBeNull();
  expect(detector.detect('near').name).toBe('P2');
});
