'use strict';
// Requests to compare answers on, with the names of their headers in lower case.
const fs = require('node:fs');
const path = require('node:path');
const { gunzipSync } = require('node:zlib');
const { allOwnSections } = require('../../dist/bundled/own-rules');
const { readTemplates } = require('../../dist/bundled/templates/read');
const { randomFrom } = require('../support/random');
const { PHONE_HINTS, USER_AGENTS } = require('../data/requests');

const inLowerCase = (headers) =>
  Object.fromEntries(Object.entries(headers).map(([name, text]) => [name.toLowerCase(), text]));

function examples() {
  const rules = allOwnSections().flatMap((section) => section.rules);
  const userAgents = Object.values(USER_AGENTS).map((text) => ({ 'user-agent': text }));
  return [
    ...rules.flatMap((rule) => rule.examples.map(({ headers }) => inLowerCase(headers))),
    ...userAgents.flatMap((headers) => [headers, { ...headers, ...PHONE_HINTS }]),
  ];
}

/** Each template with its blanks filled at random, in a request that brings it to its stage. */
function templateRequests(seed) {
  const { below, pick, several } = randomFrom(seed);
  const characterOf = ({ ranges }) => {
    const [first, last] = pick(ranges);
    return String.fromCharCode(first + below(last - first + 1));
  };
  const fill = ({ set, isRun }) =>
    isRun ? several(0, pick([0, 2, 6, 40]), () => characterOf(set)).join('') : characterOf(set);
  const agents = require('top-user-agents');
  const blink = 'AppleWebKit/537.36 (KHTML, like Gecko) Chrome/131.0.0.0 Mobile Safari/537.36';
  const userAgentsOf = {
    'User-Agent': (text) => text,
    software: (text) => text.replace('; _', '; Zq 9').replace('Build/_', 'Build/KOT49H'),
    device: (text) => `Mozilla/5.0 (Linux; ${text.replace('Build/', 'Build/KOT49H')} ${blink}`,
  };
  return [...readTemplates()].flatMap(([subject, templates]) =>
    templates.flatMap(({ cells }) => {
      const text = () => cells.map(fill).join('');
      if (subject in userAgentsOf) return { 'user-agent': userAgentsOf[subject](text()) };
      return several(20, 20, () => ({
        'user-agent': pick(agents),
        [subject.toLowerCase()]: text(),
      }));
    }),
  );
}

function corpus(folder) {
  const names = fs.existsSync(folder) ? fs.readdirSync(folder) : [];
  return names
    .filter((name) => name.endsWith('.jsonl.gz'))
    .flatMap((name) => `${gunzipSync(fs.readFileSync(path.join(folder, name)))}`.trim().split('\n'))
    .map((line) => inLowerCase(JSON.parse(line).headers));
}

module.exports = { corpus, examples, templateRequests };
