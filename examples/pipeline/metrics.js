'use strict';
// What a data file holds, and how it reached one answer.
//   node examples/pipeline/metrics.js [USER_AGENT] [DATA.hash]
const { DeviceEngine, PipelineBuilder } = require('uagraph/pipeline');
const samples = require('./samples');

require('./run')(async ([userAgent = samples['A desktop']['header.user-agent'], dataFile]) => {
  const engine = new DeviceEngine({ dataFile, updateMatchedUserAgent: true });
  const pipeline = new PipelineBuilder().add(engine).build();
  console.log(`Data: ${engine.info.product}`);
  console.log(`Evidence: ${pipeline.evidenceKeys.join(', ')}\n`);

  const flowData = pipeline.createFlowData();
  flowData.evidence.add('header.user-agent', userAgent);
  const device = flowData.processSync().get(engine);
  for (const { name, type, component } of pipeline.properties) {
    if (type === 'javascript') continue;
    console.log(`${component}: ${name} (${type}) = ${JSON.stringify(device[name])}`);
  }
  flowData.dispose();
  await pipeline.close();
});
