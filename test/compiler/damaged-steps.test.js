'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { Detector } = require('uagraph');
const { readModel } = require('../../dist/lib/compiler/file/read');
const { writeModel } = require('../../dist/lib/compiler/file/write');
const { temporaryFolder } = require('../support/environment');
const { compileAlone, randomFrom } = require('./support');

const RULES = fs.readFileSync(path.join(__dirname, '../fixtures/v1/rules.yaml'));
const REQUESTS = [
  '(Acme; TillOS 4_1; model=T1; AcmeApp/3.2 Disk/probe) ready',
  `xscan${'x'.repeat(600)}`,
  { 'user-agent': 'AcmeLite Staff', 'x-acme-device': 'kiosk-a' },
];
/** Every kind of step and part, and the least and greatest numbers. */
const PIECES = [...'?!-+TBP<>=vmwdsuafgp', '00', '00', '01', '01', '02', '0X', 'oo', 'é'];

const folder = temporaryFolder();

test.each(['memory', 'mmap', 'file'])('a file with damaged steps answers in %s mode', (mode) => {
  const { below, word } = randomFrom(mode.length + mode.charCodeAt(0));
  const damage = (text) => {
    const at = below(text.length + 1);
    return text.slice(0, at) + word(PIECES, 0, 8) + (below(4) ? text.slice(at + below(3)) : '');
  };
  const data = Buffer.from(compileAlone(RULES).data);
  const answers = new Set();
  for (let round = 0; round < 60; round++) {
    const model = readModel(data);
    for (const profile of model.profiles) if (profile.steps) profile.steps = damage(profile.steps);
    for (const stage of model.stages) if (!below(6)) stage.plan = damage(stage.plan);
    model.listedIds = damage(model.listedIds);
    const file = path.join(folder, `${mode}-${round}.hash`);
    fs.writeFileSync(file, writeModel(model));
    const detector = Detector.open(file, { mode });
    for (const request of REQUESTS) {
      const device = detector.detect(request);
      expect(detector.explain(request).device).toEqual(device);
      for (const value of Object.values(device)) expect(`${value}`.length).toBeLessThanOrEqual(128);
      answers.add(JSON.stringify(device));
    }
    detector.dispose();
  }
  // The damage reached the steps that ran.
  expect(answers.size).toBeGreaterThan(20);
});
