'use strict';
// Custom elements, their data and their metadata.

const BARE = { addJavaScriptBuilder: false, useSetHeaderProperties: false };

module.exports = async (api, { show, run, element }) => {
  const { AspectPropertyValue: Value, FlowElement, PipelineBuilder } = api;

  for (const args of [[], ['why'], [null, 0], ['why', 5], [null, null], ['', ''], [null, false]]) {
    await show(`value ${JSON.stringify(args)}`, () => new Value(...args));
    await show('  .value', () => new Value(...args).value);
  }
  await show('value set', () => Object.assign(new Value('why'), { value: 3 }));
  await show('value unset', () => Object.assign(new Value(null, 3), { value: undefined }).hasValue);

  const contents = {
    Raw: 1,
    text: '2.5 m',
    wrapped: new Value(null, 'w'),
    absent: new Value('why'),
  };
  Object.assign(contents, { nothing: null, missing: undefined, zero: 0, undeclared: true });
  const first = element('First', contents, {
    properties: {
      Raw: { type: 'Int', Category: 'Size', rank: 5 },
      text: { type: 'string', category: 'size' },
      wrapped: { type: 'string' },
      absent: { type: 'int' },
      zero: { type: 'int' },
      neverStored: { type: 'int' },
    },
  });
  const second = element(
    'second',
    { zero: 7, flag: false },
    { properties: { flag: { type: 'bool' }, zero: { type: 'int' } } },
  );
  const pipeline = new PipelineBuilder()
    .add(first)
    .addParallel([second, element('third', {})])
    .build();
  await show('elements', () => Object.keys(pipeline.flowElements));
  await show('by key', () => [
    pipeline.getElement('First') === first,
    pipeline.getElement('first'),
  ]);
  await show('before processing', () => pipeline.createFlowData().First);

  const flowData = await run(pipeline);
  await show('data', () => [Object.keys(flowData.data), flowData.errors, flowData.stopped]);
  await show('same data', () =>
    [flowData.get('First'), flowData.getFromElement(first)].map((data) => data === flowData.First),
  );
  for (const key of ['first', 'sequence']) await show(`flowData.${key}`, () => flowData[key]);
  for (const name of [...Object.keys(contents), 'raw', 'neverStored']) {
    await show(`.${name}`, () => [flowData.First[name], flowData.First.get(name)]);
  }
  const data = flowData.First;
  await show('conversions', () => [
    data.getAsString('Raw'),
    data.getAsInteger('text'),
    data.getAsFloat('text'),
  ]);
  await show('keys', () => [...data]);
  await show('contents can change', () => ((data.contents.added = 1), data.added));
  await show('errors act as text', () => {
    try {
      return data.nope;
    } catch (error) {
      return [error.indexOf('nope'), error.includes('not found'), `${error}`.split(' ')[0]];
    }
  });

  for (const query of [
    ['type', 'int'],
    ['type', 'INT'],
    ['Type', 'int'],
    ['category', 'Size'],
    ['rank', '5'],
    ['no', 'x'],
  ]) {
    await show(`where ${query}`, () => flowData.getWhere(...query));
  }
  await show('where, by a test', () => flowData.getWhere('type', (type) => type !== 'object'));
  second.properties = { flag: { type: 'changed' } };
  await second.updateProperties();
  await show('where, after a change', () => flowData.getWhere('type', 'changed'));

  const events = [];
  class Shouting extends api.ElementData {
    getInternal(name) {
      return name === 'quiet' ? undefined : name.toUpperCase();
    }
  }
  class Late extends FlowElement {
    constructor() {
      super();
      this.dataKey = 'late';
      this.evidenceKeyFilter = new api.BasicListEvidenceKeyFilter(['query.Name']);
      this.registrationCallbacks.push((built, self) =>
        events.push([Object.keys(built.flowElements), self === this]),
      );
    }
    getProperties() {
      return { hello: { type: 'string' } };
    }
    async processInternal(current) {
      await new Promise((resolve) => setTimeout(resolve, 5));
      events.push(current.evidence.getAll());
      current.setElementData(new Shouting({ flowElement: this }));
    }
    process(current) {
      return super.process(current).then(() => events.push('overridden'));
    }
  }
  const late = new Late();
  const only = { evidenceKeyFilter: new api.BasicListEvidenceKeyFilter([]) };
  const reader = element('reader', (current) => ({ echo: current.late.hello }), only);
  const bare = new PipelineBuilder(BARE)
    .add(element('early', {}, only))
    .add(late)
    .add(reader)
    .build();
  const result = await run(bare, { 'QUERY.name': 5, 'query.other': 'dropped' });
  await show('subclass', () => [events, result.reader.echo, result.getWhere('type', 'string')]);
  await show('subclass, missing', () => result.late.quiet);
  await show('ready', async () => [(await late.ready()) === late, late.pipelines[0] === bare]);

  class Preset extends PipelineBuilder {
    constructor() {
      super({ addJavaScriptBuilder: false });
      this.flowElements.push(element('twice', { n: 1 }), element('twice', { n: 2 }));
    }
  }
  await show('builder subclass', async () => {
    const built = new Preset().build();
    return [Object.keys(built.flowElements), (await run(built)).twice.n];
  });
};
