'use strict';
const { Detector } = require('uagraph');
const { readModel } = require('../../dist/lib/compiler/file/read');
const { writeModel } = require('../../dist/lib/compiler/file/write');
const { buildGraph } = require('../../dist/lib/compiler/graph/build');
const { AS_WRITTEN } = require('../../dist/lib/compiler/graph/clause');
const { termsOf } = require('../../dist/lib/compiler/pattern/terms');
const { Profiles } = require('../../dist/lib/compiler/profiles');
const { LETTERS, randomCase } = require('./random-rules');
const { compileAlone, detectorOf, randomFrom, rulesFile } = require('./support');

function oracleOf({ rules, ignoreCase }) {
  const compiled = (list) => list.map((pattern) => new RegExp(pattern, ignoreCase ? 'i' : ''));
  const all = rules.map((rule) => [
    rule.browserName,
    ...[rule.match, rule.and, rule.unless].map(compiled),
  ]);
  return (text) => {
    const holds = (pattern) => pattern.test(text);
    const fits = ([, match, and, unless]) =>
      match.some(holds) && and.every(holds) && !unless.some(holds);
    return all.find(fits)?.[0] ?? null;
  };
}

function expectAgreement(detector, oracle, texts) {
  const rows = texts.map((text) => ({
    text,
    found: detector.detect(text).browserName,
    wanted: oracle(text),
  }));
  expect(rows.filter(({ found, wanted }) => found !== wanted).slice(0, 5)).toEqual([]);
  // Otherwise the test would say little.
  const matched = rows.filter(({ wanted }) => wanted).length;
  expect(matched).toBeGreaterThan(texts.length / 10);
  expect(matched).toBeLessThan(texts.length);
}

describe.each([false, true])('with ignoreCase %s', (ignoreCase) => {
  test.each([
    [1, 5],
    [2, 40],
    [3, 150],
    [4, 300],
  ])('the first rule that RegExp matches wins (seed %i, %i rules)', (seed, count) => {
    const { section, texts } = randomCase(seed, count, ignoreCase);
    const { data, warnings } = compileAlone(rulesFile(section));
    expect(warnings.filter(({ reason }) => reason.includes('approximated'))).toEqual([]);
    expectAgreement(Detector.open(data), oracleOf(section), texts);
  });
});

test('a pattern that draws no warning agrees with RegExp on every short text', () => {
  const { pick, several, word } = randomFrom(5);
  const pieces = String.raw`ab ab ba 1 - \d \d+ \d* \d? [a-z]+ \w* \W . .* [^a] \b ^ $ (?!a) (?!ab)
    (?=b) (?<!-) (?<=1) (?:ab)+ (?:1?)+ (?:a|1) b{2} a{0,2} (?!a\d+) (?:\d*-)+`.split(/\s+/);
  const texts = Array.from({ length: 400 }, () => word(['ab', 'a', 'b', '1', '-'], 1, 4));
  const wrong = [];
  let exact = 0;
  for (let round = 0; round < 400; round++) {
    const sides = [several(0, 2, () => pick(pieces)), several(0, 2, () => pick(pieces))];
    const match = sides.map((side) => side.join('')).join('Q');
    let compiled;
    try {
      compiled = compileAlone(rulesFile({ header: 'X', rules: [{ match, browserName: 'hit' }] }));
    } catch (error) {
      expect(error.code).toBe('ERR_RULES_INVALID');
      continue;
    }
    if (compiled.warnings.length) continue;
    exact++;
    const detector = Detector.open(compiled.data);
    const pattern = new RegExp(match);
    const text = texts
      .map((one, index) => `${index % 5 ? one : ''}Q${index % 7 ? texts.at(-index) : ''}`)
      .find((x) => pattern.test(x) !== (detector.detect({ x }).browserName === 'hit'));
    if (text) wrong.push(`${match} on ${text}`);
    detector.dispose();
  }
  expect(wrong).toEqual([]);
  expect(exact).toBeGreaterThan(80);
});

test.each([30, 3000])('among %i model names, the longest wins', (count) => {
  const { pick, word } = randomFrom(count);
  const stems = Array.from({ length: count / 3 }, () => word('QWZJVX0123456789', 5, 9));
  const names = [
    ...new Set(stems.flatMap((stem) => [stem, `${stem} Pro`, stem + word('QW', 1, 9)])),
  ];
  const profiles = new Profiles();
  const model = readModel(
    Buffer.from(compileAlone(rulesFile({ rules: [{ match: 'x', browserName: 'x' }] })).data),
  );
  const rules = names.map((name) => ({
    terms: termsOf(name, { ignoreCase: false }),
    values: { browserName: name },
  }));
  model.stages[0].root = buildGraph(
    [{ order: 'longest', rules }],
    AS_WRITTEN,
    (rule) => profiles.patch(rule.values, []),
    profiles.nothing,
  );
  const byLength = names.toSorted((a, b) => b.length - a.length);
  const texts = Array.from({ length: 1000 }, () => {
    const name = pick(names);
    return `Mozilla/5.0 (Linux; Android 14; ${pick([name, name, name.slice(0, -1), `${name} Max`])})`;
  });
  const oracle = (text) => byLength.find((name) => text.includes(name)) ?? null;
  expectAgreement(Detector.open(writeModel(model)), oracle, texts);
});

test('a file that is read back and written again gives the same answers and ids', () => {
  const { section, texts } = randomCase(6, 200, true);
  const { data } = compileAlone(rulesFile(section));
  const [first, second] = [data, writeModel(readModel(Buffer.from(data)))].map((bytes) => {
    const detector = Detector.open(bytes);
    return texts.map((text) => detector.match({ 'header.user-agent': text }));
  });
  const answer = ({ deviceId, values }) => ({ deviceId, values });
  expect(second.map(answer)).toEqual(first.map(answer));
});

test('the same rules give the same bytes, whatever was compiled between', () => {
  const [one, other] = [7, 8].map((seed) => rulesFile(randomCase(seed, 60, true).section));
  const [first, between, again] = [one, other, one].map((rules) => compileAlone(rules).data);
  expect(Buffer.compare(first, again)).toBe(0);
  expect(Buffer.compare(first, between)).not.toBe(0);
});

test('a literal may be longer than the window of one node', () => {
  const match = randomFrom(9).word(LETTERS, 300, 300);
  const detector = detectorOf({ rules: [{ match, browserName: 'long' }] });
  expect(detector.detect(`x ${match} y`).browserName).toBe('long');
  expect(detector.detect(`${match.slice(0, 150)}!${match.slice(151)}`).browserName).toBeNull();
});
