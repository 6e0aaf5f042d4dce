'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { ElementDataDictionary, FlowElement } = require('uagraph/compat');
const { temporaryFolder } = require('../support/environment');
const { tinyData } = require('../support/tiny-data');

const folder = temporaryFolder();
const pipelines = [];
afterEach(() => Promise.all(pipelines.splice(0).map((pipeline) => pipeline.close())));

/** Builds a pipeline that is closed after the test. `logs` holds its messages. */
function build(builder) {
  const pipeline = builder.build();
  const logs = [];
  for (const level of ['info', 'warn', 'error'])
    pipeline.on(level, (text) => logs.push(`${level}: ${text}`));
  pipelines.push(pipeline);
  return { pipeline, logs };
}

function run(pipeline, evidence = {}) {
  const flowData = pipeline.createFlowData();
  flowData.evidence.addObject(evidence);
  return flowData.process();
}

function element(dataKey, contents, properties) {
  return new FlowElement({
    dataKey,
    properties,
    processInternal(flowData) {
      flowData.setElementData(new ElementDataDictionary({ flowElement: this, contents }));
    },
  });
}

/** Writes a file in a folder of its own. */
function writeFile(name = 'data.hash', content = tinyData()) {
  const file = path.join(fs.mkdtempSync(path.join(folder, 'case-')), name);
  fs.writeFileSync(file, content);
  return file;
}

module.exports = { build, element, run, writeFile };
