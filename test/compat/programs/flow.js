'use strict';
// Order, repeats, stopping and errors.

module.exports = async (api, { show, run, element }) => {
  const { FlowElement, PipelineBuilder } = api;
  let ran = [];
  const step = (key) => element(key, () => (ran.push(key), {}));
  const slow = (dataKey, ms) =>
    new FlowElement({
      dataKey,
      async processInternal() {
        ran.push(`${dataKey} starts`);
        await new Promise((resolve) => setTimeout(resolve, ms));
        ran.push(`${dataKey} ends`);
      },
    });

  const parallel = new PipelineBuilder().add(step('a')).addParallel([slow('b', 30), slow('c', 1)]);
  const flowData = await run(parallel.add(step('d')).build());
  await show('order', () => ran.splice(0));
  await show('again', async () => [(await flowData.process()) === flowData, ran.length]);
  await show('sequence after two runs', () => flowData.evidence.get('query.sequence'));

  const troubles = {
    'throws text'() {
      throw 'boom';
    },
    'throws an Error'() {
      throw new RangeError('boom');
    },
    rejects: () => Promise.reject(new Error('boom')),
    'sets an error'(current) {
      current.setError('boom', this);
    },
    stops: (current) => current.stop(),
  };
  for (const suppress of [false, true]) {
    for (const [name, processInternal] of Object.entries(troubles)) {
      for (const inGroup of [false, true]) {
        if (inGroup && name === 'sets an error') continue;
        const bad = new FlowElement({ dataKey: 'bad', processInternal });
        const builder = new PipelineBuilder();
        if (inGroup) builder.addParallel([bad, step('beside')]);
        else builder.add(bad);
        const pipeline = builder.add(step('next')).add(step('last')).build();
        pipeline.suppressProcessExceptions = suppress;
        const logged = [];
        pipeline.on('error', (message) => logged.push(message));
        const current = pipeline.createFlowData();
        ran = [];
        const label = `${name}${inGroup ? ' in a group' : ''}${suppress ? ', suppressed' : ''}`;
        await show(label, async () => Object.keys((await current.process()).data));
        await show('  ran', () => [ran, Object.entries(current.errors).map(String), logged]);
      }
    }
  }

  const failing = (key) =>
    element(key, () => {
      throw new Error(key);
    });
  await show('two failures', async () => {
    const pipeline = new PipelineBuilder().add(failing('a')).add(failing('b')).build();
    pipeline.on('error', () => {});
    const current = pipeline.createFlowData();
    const thrown = await current.process().catch((error) => error);
    return [thrown === current.errors.a, Object.keys(current.errors)];
  });

  await show('log', () => {
    const pipeline = new PipelineBuilder().build();
    const heard = [];
    for (const level of ['debug', 'info', 'warn', 'error']) {
      pipeline.on(level, (message) => heard.push([level, message]));
      pipeline.log(level, { said: level });
    }
    return heard;
  });
};
