'use strict';
// Answers recorded from the official engine, on generated files.
const fs = require('node:fs');
const path = require('node:path');
const { gunzipSync } = require('node:zlib');
const { Detector } = require('uagraph');
const { describeWithShared, ROOT, SHARED } = require('../support/environment');

const FIXTURES = path.join(ROOT, 'test/fixtures/vectors');
const WAYS = ['memory', 'mmap', 'file'].flatMap((mode) => [
  [mode, 'best'],
  [mode, 'scalar'],
]);
WAYS.push(['memory', 'avx2']);

const parse = (lines) => String(lines).trim().split('\n').map(JSON.parse);

afterEach(() => delete process.env.UAGRAPH_KERNEL);

function reproduce(file, vectors, mode, kernel) {
  process.env.UAGRAPH_KERNEL = kernel;
  const detectors = new Map();
  for (const { evidence, options, expected } of vectors) {
    const key = JSON.stringify(options);
    if (!detectors.has(key)) {
      detectors.set(key, Detector.open(file, { ...options, mode, memoryBudget: 65536 }));
    }
    expect({ evidence, ...detectors.get(key).match(evidence) }).toEqual({ evidence, ...expected });
  }
  for (const detector of detectors.values()) {
    if (kernel === 'scalar') expect(detector.info.kernel).toBe('scalar');
    detector.dispose();
  }
}

describe.each([
  ['plain', 336],
  ['odd', 338],
  ['wide', 334],
])('%s', (name, count) => {
  const file = path.join(FIXTURES, `${name}.hash`);
  const vectors = parse(gunzipSync(fs.readFileSync(path.join(FIXTURES, `${name}.jsonl.gz`))));

  test.each(WAYS)('every answer is reproduced in %s mode by the %s kernel', (mode, kernel) => {
    expect(vectors).toHaveLength(count);
    reproduce(file, vectors, mode, kernel);
  });

  test('detect, detectMany and explain give the recorded values, less Unknown and N/A', async () => {
    const detector = Detector.open(file);
    const known = new Set(detector.info.evidenceKeys.map((key) => key.toLowerCase()));
    const usable = vectors.filter(({ evidence, options }) => {
      const keys = Object.keys(evidence);
      const areHeaders = keys.every((key) => key.startsWith('header.') && known.has(key));
      return areHeaders && Object.keys(options).length === 0;
    });
    const requests = usable.map(({ evidence }) =>
      Object.fromEntries(Object.entries(evidence).map(([key, value]) => [key.slice(7), value])),
    );
    const devices = await detector.detectMany(requests);
    expect(usable.length).toBeGreaterThan(10);
    usable.forEach(({ expected }, i) => {
      expect(detector.detect(requests[i])).toEqual(devices[i]);
      expect(detector.explain(requests[i]).device).toEqual(devices[i]);
      for (const key of ['BrowserName', 'PlatformName', 'HardwareModel']) {
        const value = expected.values[key] ?? 'Unknown';
        const plain = /^(Unknown|N\/A)(\|(Unknown|N\/A))*$/.test(value) ? null : value;
        expect(devices[i][key[0].toLowerCase() + key.slice(1)]).toBe(plain);
      }
    });
  });
});

describeWithShared('graphs grown over real user agents', () => {
  test.each(WAYS)('every answer is reproduced in %s mode by the %s kernel', (mode, kernel) => {
    const vectors = parse(fs.readFileSync(path.join(SHARED, 'vectors/grown.jsonl')));
    expect(vectors).toHaveLength(240);
    reproduce(path.join(SHARED, 'vectors/grown.hash'), vectors, mode, kernel);
  });
});
