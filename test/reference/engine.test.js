'use strict';
// One answer, whatever the route: the bundled files against a plain interpreter over RegExp.
const { execFile } = require('node:child_process');
const { promisify } = require('node:util');
const { describeWithShared } = require('../support/environment');

const MUTATIONS = Number(process.env.REFERENCE_MUTATIONS ?? 100_000);

let report;
beforeAll(async () => {
  const args = [require.resolve('./compare.js'), `${MUTATIONS}`];
  report = JSON.parse((await promisify(execFile)(process.execPath, args)).stdout);
}, 900_000);

test('both files are compared in every mode, with the scalar kernel too', () => {
  expect(report.routes.filter((route) => route.endsWith('scalar'))).toHaveLength(6);
});

test("the engine equals the reference on the rules' examples and on common user agents", () => {
  expect(report.examples.wrong).toEqual([]);
  expect(report.examples.count).toBeGreaterThan(100);
});

test('and on random texts of every template', () => {
  expect(report.templates.wrong).toEqual([]);
  expect(report.templates.count).toBeGreaterThan(5000);
});

test('and on seeded mutations', () => {
  expect(report.mutations).toEqual({ count: MUTATIONS, wrongCount: 0, wrong: [] });
});

describeWithShared('on the labelled corpora', () => {
  test('the engine equals the reference', () => {
    expect(report.corpora.wrong).toEqual([]);
    expect(report.corpora.count).toBeGreaterThan(35_000);
    expect(report.rulesApplied).toBeGreaterThan(10_000);
  });
});
