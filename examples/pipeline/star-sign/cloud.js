'use strict';
// An engine whose work is done by a cloud service that offers a "starsign" product.
//   node examples/pipeline/star-sign/cloud.js BASE_URL RESOURCE_KEY [YYYY-MM-DD]
const { CloudEngine, CloudRequestEngine, PipelineBuilder } = require('uagraph/pipeline');

class StarSignCloudEngine extends CloudEngine {
  dataKey = 'starsign';
}

async function main([baseUrl, resourceKey, date = '1992-08-01']) {
  const pipeline = new PipelineBuilder()
    .add(new CloudRequestEngine({ baseUrl, resourceKey }))
    .add(new StarSignCloudEngine())
    .build();

  const flowData = pipeline.createFlowData();
  flowData.evidence.add('query.date-of-birth', date);
  await flowData.process();
  console.log(flowData.get('starsign').starSign);
  flowData.dispose();
  await pipeline.close();
}

require('../run')(main);
