'use strict';
// Detection by the cloud service, and a search for models by TAC and by native model name.
//   node examples/pipeline/cloud.js RESOURCE_KEY [BASE_URL]
const {
  CloudRequestEngine,
  DeviceCloudEngine,
  HardwareCloudEngine,
  PipelineBuilder,
} = require('uagraph/pipeline');
const describeSamples = require('./describe-samples');

const LOOKUPS = { 'query.tac': '35925406', 'query.nativemodel': 'iPhone11,8' };

require('./run')(async ([resourceKey, baseUrl]) => {
  const pipeline = new PipelineBuilder()
    .add(new CloudRequestEngine({ resourceKey, baseUrl, timeoutSeconds: 10, cache: true }))
    .addParallel([new DeviceCloudEngine(), new HardwareCloudEngine()])
    .build();
  await describeSamples(pipeline);

  for (const [key, value] of Object.entries(LOOKUPS)) {
    const flowData = pipeline.createFlowData();
    flowData.evidence.add(key, value);
    await flowData.process();
    const names = flowData.get('hardware').profiles?.map((profile) => profile.hardwareName);
    console.log(`${key} ${value}: ${names?.join('; ') ?? 'the key does not cover lookups'}`);
    flowData.dispose();
  }
  await pipeline.close();
});
