'use strict';
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { detect, Detector } = require('uagraph');
const { describeWithShared, ROOT, SHARED } = require('../support/environment');
const { PHONE_HINTS, USER_AGENTS } = require('./requests');

const KEYS = Object.keys(detect(''));

test('the file is under 12 MB', () => {
  expect(fs.statSync(path.join(ROOT, 'data/uagraph.hash')).size).toBeLessThan(12e6);
});

test('no value is stored as Unknown, N/A or an empty text', () => {
  const detector = Detector.open();
  const values = KEYS.flatMap((key) => detector.values(key).map(({ name }) => `${key}=${name}`));
  expect(values).toContain('hardwareVendor=Samsung');
  expect(values.filter((value) => /^\w+=\s*(unknown|n\/a|)\s*$/i.test(value))).toEqual([]);
});

test.each(KEYS)('%s is the same when it alone is selected', (key) => {
  const detector = Detector.open(undefined, { properties: [key] });
  const userAgents = [
    ...Object.values(USER_AGENTS),
    undefined,
    'Zorvane/2',
    'Zorvane fetch (Windows)',
  ];
  for (const userAgent of userAgents) {
    for (const hints of [{}, PHONE_HINTS, { 'sec-ch-ua-platform': '"macOS"' }]) {
      const request = { 'user-agent': userAgent, ...hints };
      expect([request, detector.detect(request)]).toEqual([
        request,
        { [key]: detect(request)[key] },
      ]);
    }
  }
  detector.dispose();
});

test('docs/properties.md names every key, and every value of the closed lists', () => {
  const page = fs.readFileSync(path.join(ROOT, 'docs/properties.md'), 'utf8');
  const detector = Detector.open();
  const values = ['deviceType', 'browserType', 'crawlerCategory'].flatMap((key) =>
    detector.values(key),
  );
  const names = [...KEYS, ...values.map(({ name }) => name)];
  expect(names.filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
});

describeWithShared('on the labelled corpora', () => {
  let scores;
  beforeAll(() => {
    const args = [
      ...['score.js', 'uagraph.js'].map((name) => path.join(SHARED, 'tools', name)),
      '--json',
    ];
    scores = JSON.parse(
      execFileSync(process.execPath, args, { env: { ...process.env, UAGRAPH: ROOT } }),
    );
  });

  const LEAST = { matomo: 97, hints: 93, crawlers: 97, traffic: 99.5, uap: 85, uaparser: 85 };
  test.each(Object.entries(LEAST))('%s scores at least %d', (set, least) => {
    expect(scores.sets[set].errors).toBe(0);
    expect(100 * scores.sets[set].macro).toBeGreaterThanOrEqual(least);
  });

  test('the overall score is at least 94', () => {
    expect(100 * scores.macro).toBeGreaterThanOrEqual(94);
  });

  test('at most one person in a thousand is called a crawler', () => {
    expect(scores.sets.matomo.crawlerFalsePositiveRate).toBeLessThanOrEqual(0.001);
  });
});
