'use strict';
// Detection in this process, on the bundled data or your own file.
//   node examples/pipeline/on-premise.js [DATA.hash]
const { DeviceEngine, PipelineBuilder } = require('uagraph/pipeline');
const describeSamples = require('./describe-samples');

require('./run')(async ([dataFile]) => {
  const engine = new DeviceEngine({ dataFile });
  // Build one pipeline, and keep it for every request.
  const pipeline = new PipelineBuilder({ suppressProcessExceptions: true }).add(engine).build();
  await describeSamples(pipeline);

  const { product, published } = engine.info;
  if (Date.now() - published > 28 * 86_400_000) console.log('Note: the data is over 28 days old');
  if (product === 'Lite') console.log('Note: Lite data has few properties, and less accuracy');
  await pipeline.close();
});
