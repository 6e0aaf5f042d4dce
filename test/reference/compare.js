'use strict';
// Compares the bundled files with the reference, in every mode and kernel, and prints JSON.
// It is a program of its own because Jest's sandbox would make it several times slower.
//
//   node test/reference/compare.js [MUTATIONS [SEED]]
const path = require('node:path');
const { Detector } = require('uagraph');
const { wholeBundle } = require('../../dist/bundled/files');
const { Reference } = require('./interpreter');
const { mutationsOf } = require('./mutations');
const { corpus, examples, templateRequests } = require('./requests');

const ROOT = path.resolve(__dirname, '../..');
const SHARED = path.resolve(ROOT, '../shared');
const SHOWN = 10;

/** By name. A kernel that this processor lacks falls back to another, and so adds none. */
function engines() {
  const all = new Map();
  for (const kernel of ['', 'avx2', 'scalar']) {
    process.env.UAGRAPH_KERNEL = kernel;
    for (const file of ['uagraph.hash', 'compact.hash']) {
      for (const mode of ['memory', 'mmap', 'file']) {
        const detector = Detector.open(path.join(ROOT, 'data', file), { mode });
        all.set(`${file} ${mode} ${detector.info.kernel}`, detector);
      }
    }
  }
  return all;
}

const isSame = (a, b) => a === b || (Array.isArray(a) && `${a}` === `${b}` && Array.isArray(b));

function main([mutationCount = '0', seed = '1']) {
  const { stages } = wholeBundle();
  const detectors = engines();
  const [first] = detectors.values();
  const keys = Object.keys(first.detect(''));
  const reference = new Reference(stages, keys);
  const unfiltered = new Reference(stages, keys, { prefilters: false });
  /** The slow ones take only one request in so many. */
  const routes = [
    ...Array.from(detectors, ([name, one]) => [name, (headers) => one.detect(headers), 1]),
    ['a list of headers', (headers) => first.detect(new Map(Object.entries(headers))), 5],
    ['explain', (headers) => first.explain(headers).device, 20],
    ['the reference with no prefilter', (headers) => unfiltered.detect(headers), 500],
  ];
  const applied = new Set();

  function compare(requests) {
    const answers = requests.map((headers) => {
      const rules = [];
      const values = Object.values(reference.detect(headers, rules));
      for (const rule of rules) applied.add(rule);
      return values;
    });
    const wrong = new Map();
    // One route at a time, so that its data stays in the processor's caches.
    for (const [route, detect, step] of routes) {
      for (let at = 0; at < requests.length; at += step) {
        const [headers, wanted] = [requests[at], answers[at]];
        const found = Object.values(detect(headers));
        const i = wanted.findIndex((value, index) => !isSame(value, found[index]));
        if (i < 0 || wrong.has(at)) continue;
        wrong.set(at, { headers, route, key: keys[i], wanted: wanted[i], found: found[i] });
      }
    }
    const shown = [...wrong.values()].slice(0, SHOWN);
    return { count: requests.length, wrongCount: wrong.size, wrong: shown };
  }

  const own = examples();
  const corpora = ['corpus', 'corpus/independent'].map((name) => corpus(path.join(SHARED, name)));
  const common = require('top-user-agents').map((text) => ({ 'user-agent': text }));
  const templates = templateRequests(Number(seed));
  const groups = [own, common, templates, ...corpora].filter((group) => group.length > 0);
  return {
    routes: [...detectors.keys()],
    examples: compare([...own, ...common]),
    templates: compare(templates),
    corpora: compare(corpora.flat()),
    mutations: compare([...mutationsOf(groups, Number(mutationCount), Number(seed))]),
    rulesApplied: applied.size,
  };
}

console.log(JSON.stringify(main(process.argv.slice(2)), null, 2));
