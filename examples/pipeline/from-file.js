'use strict';
// A pipeline from a configuration file: on-premise.yaml, cloud.yaml or usage-sharing.yaml.
//   node examples/pipeline/from-file.js [CONFIGURATION]
const { PipelineBuilder } = require('uagraph/pipeline');
const describeSamples = require('./describe-samples');

require('./run')(async ([file = require.resolve('./on-premise.yaml')]) => {
  const pipeline = PipelineBuilder.fromFile(file).build();
  await describeSamples(pipeline);
  await pipeline.close();
});
