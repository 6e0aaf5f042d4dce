'use strict';
// The smallest custom element.
//   node examples/pipeline/star-sign/hard-coded.js [YYYY-MM-DD]
const { FlowElement, PipelineBuilder } = require('uagraph/pipeline');
const signOf = require('./sign-of');

class StarSignElement extends FlowElement {
  dataKey = 'starsign';
  evidenceKeys = ['query.date-of-birth'];

  process(flowData) {
    return { starSign: signOf(flowData.evidence.get('query.date-of-birth')) };
  }
}

const pipeline = new PipelineBuilder().add(new StarSignElement()).build();

const flowData = pipeline.createFlowData();
flowData.evidence.add('query.date-of-birth', process.argv[2] ?? '1992-08-01');
const starSign = flowData.processSync().get('starsign').get('starSign');
console.log(starSign.hasValue ? starSign.value : starSign.noValueMessage);
flowData.dispose();
