'use strict';
// Each program must print what it printed with the official packages: fiftyone.pipeline.* 4.4.109,
// fiftyone.devicedetection.onpremise 4.5.37 and the other fiftyone.devicedetection.* 4.5.66.
// To record one again, with those on NODE_PATH:
//
//   node run-program.js official NAME > recorded/NAME.txt
const fs = require('node:fs');
const path = require('node:path');
const { runNode } = require('../pipeline/support');

const programs = fs
  .readdirSync(path.join(__dirname, 'programs'))
  .map((file) => path.parse(file).name);

test.each(programs)('"%s" prints what it does with the official packages', async (name) => {
  const recorded = fs.readFileSync(path.join(__dirname, `recorded/${name}.txt`), 'utf8');
  const printed = await runNode([path.join(__dirname, 'run-program.js'), 'uagraph/compat', name]);
  expect(printed.split('\n')).toEqual(recorded.split('\n'));
});
