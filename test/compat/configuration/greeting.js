'use strict';
const { ElementDataDictionary, FlowElement } = globalThis.packageUnderTest;

module.exports = class Greeting extends FlowElement {
  constructor({ word = 'hello' }) {
    super({ dataKey: 'greeting', properties: { text: { type: 'string' } } });
    this.word = word;
  }

  processInternal(flowData) {
    const contents = { text: `${this.word} ${flowData.device.deviceID.value}` };
    flowData.setElementData(new ElementDataDictionary({ flowElement: this, contents }));
  }
};
