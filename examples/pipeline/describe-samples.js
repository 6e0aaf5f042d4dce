'use strict';
const samples = require('./samples');

/** Works on any pipeline with a device engine in it, on-premise or cloud. */
module.exports = async function describeSamples(pipeline) {
  for (const [title, evidence] of Object.entries(samples)) {
    console.log(title);
    const flowData = pipeline.createFlowData();
    try {
      flowData.evidence.addObject(evidence);
      await flowData.process();
      // With suppressProcessExceptions, a failed engine has logged its error and left no data.
      if (!flowData.has('device')) continue;
      const device = flowData.get('device');
      for (const name of ['isMobile', 'browserName', 'platformVersion', 'hardwareName']) {
        if (!device.has(name)) continue;
        const found = device.get(name);
        console.log(`  ${name}: ${found.hasValue ? found.value : `(${found.noValueMessage})`}`);
      }
    } finally {
      flowData.dispose();
    }
  }
};
