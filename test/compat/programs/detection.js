'use strict';
// Every property of every answer, for each line of evidence under each set of options.
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { gunzipSync } = require('node:zlib');

const OPTION_SETS = [
  {},
  { allowUnmatched: true, performanceProfile: 'MaxPerformance' },
  { drift: 3, difference: 10, performanceProfile: 'Balanced' },
  { updateMatchedUserAgent: true },
  { restrictedProperties: ['ismobile', 'screenpixelswidth', 'browsername', 'deviceID'] },
  { addJavaScriptBuilder: false, useSetHeaderProperties: false, performanceProfile: 'LowMemory' },
];
const LINES_PER_DIGEST = 50;

function readEvidence(dataFile) {
  const packed = fs.readFileSync(dataFile.replace(/hash$/, 'jsonl.gz'));
  const lines = gunzipSync(packed).toString().trim().split('\n');
  return lines.map((line) => JSON.parse(line)).map((line) => line.evidence ?? line);
}

/** The official engine leaves stray bytes after a text in which nothing matched. */
const tidy = (texts) => [...new Set(texts.map((text) => text.replace(/^(_{500})[^]*/, '$1')))];

function describe(flowData, evidence) {
  const { properties, restrictedProperties } = flowData.pipeline.getElement('device');
  const answer = {};
  for (const name of restrictedProperties ?? Object.keys(properties)) {
    const found = flowData.device[name];
    answer[name] = found.hasValue ? found.value : { noValueMessage: found.noValueMessage };
  }
  if (answer.userAgents) answer.userAgents = tidy(answer.userAgents);
  if (!flowData.data.jsonbundler) return answer;
  const { device, javascriptProperties } = flowData.jsonbundler.json;
  const supplied = Object.keys(evidence).map((key) =>
    key.toLowerCase().replace(/^\w+\.(51d_)?/, 'device.'),
  );
  return {
    answer,
    json: { ...device, useragents: device.useragents && tidy(device.useragents) },
    // Only the official packages list a script that the request supplied.
    scripts: javascriptProperties.filter((name) => !supplied.includes(name)),
    headers: flowData['set-headers'].responseheadersdictionary,
  };
}

module.exports = async (api, { show, run, serialize, dataFiles, offline }) => {
  for (const dataFile of dataFiles) {
    const requests = [{}, ...readEvidence(dataFile)];
    for (const options of OPTION_SETS) {
      // In a file with oddities, the official engine marks some text from uninitialised memory.
      if (options.updateMatchedUserAgent && !path.basename(dataFile).startsWith('plain')) continue;
      const pipeline = new api.DeviceDetectionPipelineBuilder({
        ...offline,
        ...options,
        dataFile,
      }).build();
      const answers = [];
      for (const evidence of requests) {
        const flowData = await run(pipeline, evidence);
        answers.push(describe(flowData, evidence));
        // The official engine cannot run twice after a sequence element, whose evidence is a number.
        if (!flowData.data.jsonbundler) answers.push(describe(await flowData.process(), evidence));
      }
      console.log(`${path.basename(dataFile)} ${JSON.stringify(options)}`);
      // With VERBOSE=1 the answers themselves are printed, to find where a digest went wrong.
      if (process.env.VERBOSE) answers.forEach((answer) => console.log(serialize(answer)));
      for (let at = 0; at < answers.length; at += LINES_PER_DIGEST) {
        const text = serialize(answers.slice(at, at + LINES_PER_DIGEST));
        await show(`  from ${at}`, () =>
          createHash('sha256').update(text).digest('hex').slice(0, 16),
        );
      }
    }
  }
};
