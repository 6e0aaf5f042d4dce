'use strict';
// The index may only save work: a file must answer the same with and without it.
const { Detector } = require('uagraph');
const { indexOf } = require('../../dist/lib/compiler/file/index-format');
const { readModel } = require('../../dist/lib/compiler/file/read');
const { writeModel } = require('../../dist/lib/compiler/file/write');
const { buildGraph } = require('../../dist/lib/compiler/graph/build');
const { UPPER_CASE } = require('../../dist/lib/compiler/graph/clause');
const { Lists } = require('../../dist/lib/compiler/graph/keyed');
const { termsOf } = require('../../dist/lib/compiler/pattern/terms');
const { Profiles } = require('../../dist/lib/compiler/profiles');
const { parseRules } = require('../../dist/lib/compiler/rules/parse');
const { Spending } = require('../../dist/lib/compiler/rules/patterns');
const { randomCase } = require('./random-rules');
const { compileAlone, randomFrom, rulesFile } = require('./support');

const ruleFor = (pattern, browserName, narrower) => ({
  terms: termsOf(pattern, { ignoreCase: true }),
  values: { browserName },
  narrower,
});

/** The bytes of a file with these tiers: with an index, and without. */
function filesOf(tiers) {
  const frame = rulesFile({ ignoreCase: true, rules: [{ match: 'x', browserName: 'x' }] });
  const model = readModel(Buffer.from(compileAlone(frame).data));
  const [profiles, lists] = [new Profiles(), new Lists()];
  const leafOf = (rule) => profiles.patch(rule.values, []);
  model.stages[0].root = buildGraph(tiers, UPPER_CASE, leafOf, profiles.nothing, lists);
  return [writeModel({ ...model, index: indexOf(lists) }), writeModel(model)];
}

function expectSameWithLessWork(files, texts) {
  const [indexed, plain] = files.map((bytes) => {
    const detector = Detector.open(bytes);
    const matches = texts.map((text) => detector.match({ 'header.user-agent': text }));
    return {
      names: matches.map(({ values }, i) => [texts[i], values.BrowserName]),
      nodes: matches.reduce((sum, { iterations }) => sum + iterations, 0),
    };
  });
  expect(indexed.names).toEqual(plain.names);
  expect(new Set(plain.names.map(([, name]) => name)).size).toBeGreaterThan(30);
  expect(indexed.nodes).toBeLessThan(plain.nodes);
}

function listedCase(seed, count) {
  const { section, texts } = randomCase(seed, count, true);
  const [{ rules }] = parseRules(rulesFile(section), 'rules', new Spending());
  return { files: filesOf([{ order: 'listed', rules }]), texts };
}

test.each([
  [1, 60],
  [2, 400],
])('listed rules (seed %i, %i rules)', (seed, count) => {
  const { files, texts } = listedCase(seed, count);
  expectSameWithLessWork(files, texts);
});

test('tiers of brands, each with its own models, several of which are in one text', () => {
  const { pick, several, word } = randomFrom(3);
  const names = (count) => several(count, count, () => word('QWZJVX0123456789', 3, 14));
  const brands = names(300).map((name, i) => ({ name, models: names(i % 10 ? 2 : 30) }));
  const rules = brands.map(({ name, models }, i) => {
    const own = models.map((model) => ruleFor(model, `${name} ${model}`));
    return ruleFor(name, name, [{ order: i % 3 ? 'listed' : 'longest', rules: own }]);
  });
  const files = filesOf([
    { order: 'listed', rules: rules.slice(0, 40) },
    { order: 'longest', rules: rules.slice(40, 270) },
    { order: 'longest', rules: rules.slice(270) },
  ]);
  const piece = ({ name, models }) => `${pick([name, name, name.slice(1)])} ${pick(models)}`;
  const texts = several(2000, 2000, () => several(1, 12, () => piece(pick(brands))).join('; '));
  expectSameWithLessWork(files, [...texts, ...texts.map((text) => text.toLowerCase())]);
});

test('a file that is read back and written again keeps its index', () => {
  const { files, texts } = listedCase(4, 200);
  expectSameWithLessWork([writeModel(readModel(files[0])), files[1]], texts);
});

test('more lists than a node can name are refused', () => {
  const { several, word } = randomFrom(5);
  const rules = (count, narrower) =>
    several(count, count, () => word('QWZJVX', 8, 8)).map((name) =>
      ruleFor(name, name, narrower?.()),
    );
  const brands = rules(300, () => [{ order: 'listed', rules: rules(20) }]);
  expect(() => filesOf([{ order: 'listed', rules: brands }])).toThrow(/255 lists/);
});
