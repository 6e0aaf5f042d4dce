'use strict';
const {
  ElementData,
  FlowElement,
  noValue,
  PipelineBuilder,
  ProcessError,
} = require('uagraph/pipeline');
const { build, coded, run, runNode, sleep, start } = require('./support');

const element = (dataKey, process = () => ({}), more) => ({ dataKey, process, ...more });
const never = () => new Promise(() => {});

class Held extends ElementData {
  dispose = jest.fn();
  propertyNames = () => [];
  readProperty() {}
}

describe('building', () => {
  test('elements run in order, and nothing changes a built pipeline', () => {
    const ran = [];
    const builder = new PipelineBuilder();
    for (const key of 'abc') builder.add(element(key, () => void ran.push(key)));
    const pipeline = builder.build();
    builder.add(element('late', () => void ran.push('late')));
    expect(() => (pipeline.suppressProcessExceptions = true)).toThrow(/read only/);
    expect(() => pipeline.elements.pop()).toThrow();
    expect(() => pipeline.steps[0].pop()).toThrow();
    pipeline.createFlowData().processSync();
    expect(ran).toEqual(['a', 'b', 'c']);
  });

  test.each([
    [() => new PipelineBuilder({ suppress: true }), 'unknown option "suppress"'],
    [() => new PipelineBuilder({ logLevel: 'loud' }), '"logLevel" must be one of'],
    [() => new PipelineBuilder().add(FlowElement), 'an element with a process method'],
    [() => new PipelineBuilder().addParallel(element('a')), 'a list of elements'],
    [() => build([element('')]), 'needs a dataKey'],
    [() => build([element('a'), element('A')]), 'Two elements have the data key "A"'],
    [() => build([element('a', never, { evidenceKeys: 'query.a' })]), 'evidenceKeys of "a"'],
  ])('a mistake is named: %#', (mistake, message) => {
    expect(mistake).toThrow(coded('ERR_CONFIGURATION', message));
  });

  test('a pipeline gathers the evidence keys and properties of its elements', () => {
    class Sized extends FlowElement {
      dataKey = 'Sized';
      evidenceKeys = ['Header.Width'];
      properties = { width: { type: 'integer', category: 'Screen' } };
      process() {}
    }
    const sized = new Sized();
    const evidenceKeys = (key) => key.startsWith('cookie.');
    const { pipeline } = build([sized, element('b', never, { evidenceKeys }), element('c')]);
    expect(pipeline.evidenceKeys).toEqual(['header.width']);
    const keys = ['HEADER.width', 'Cookie.x', 'query.x'];
    expect(keys.map((key) => pipeline.acceptsEvidence(key))).toEqual([true, true, false]);
    expect(pipeline.properties).toEqual([
      { name: 'width', element: sized, type: 'integer', category: 'Screen', available: true },
    ]);
    expect([pipeline.getElement('sized'), pipeline.getElement(Sized)]).toEqual([sized, sized]);
    expect(pipeline.getElement('other')).toBeUndefined();
  });
});

describe('the life of a FlowData', () => {
  test('it is processed once, and read only between then and its end', async () => {
    const { pipeline } = build([element('a')]);
    const [flowData, other, unprocessed] = [start(pipeline), start(pipeline), start(pipeline)];
    expect(() => flowData.get('a')).toThrow(coded('ERR_NOT_PROCESSED'));
    expect(await flowData.process()).toBe(flowData);
    await expect(flowData.process()).rejects.toEqual(coded('ERR_ALREADY_PROCESSED'));
    expect(() => flowData.evidence.add('query.a', '1')).toThrow(coded('ERR_ALREADY_PROCESSED'));
    flowData[Symbol.dispose]();
    expect(() => flowData.get('a')).toThrow(coded('ERR_DISPOSED'));
    expect(() => flowData.processSync()).toThrow(coded('ERR_DISPOSED'));
    other.processSync();
    await pipeline.close();
    for (const use of [
      () => other.get('a'),
      () => unprocessed.processSync(),
      () => start(pipeline),
    ]) {
      expect(use).toThrow(coded('ERR_PIPELINE_CLOSED'));
    }
  });

  test('processSync makes no promise', async () => {
    const script = `
      const { PipelineBuilder } = require('uagraph/pipeline');
      const pipeline = new PipelineBuilder().add({ dataKey: 'a', process: () => ({}) }).build();
      let promises = 0;
      require('node:v8').promiseHooks.onInit(() => promises++);
      pipeline.createFlowData().processSync().dispose();
      const sync = promises;
      pipeline.createFlowData().process();
      console.log(JSON.stringify([sync, promises]));`;
    expect(JSON.parse(await runNode(['-e', script]))).toEqual([0, 1]);
  });

  test('processSync refuses an asynchronous element, and aborts it', () => {
    let signal;
    const slow = element('slow', (flowData) => ((signal = flowData.signal), Promise.reject('x')));
    const { pipeline } = build([slow, element('later')], { suppressProcessExceptions: true });
    expect(() => start(pipeline).processSync()).toThrow(coded('ERR_ASYNC_ELEMENT', '"slow"'));
    expect(signal.aborted).toBe(true);
  });

  test('concurrent calls keep their own data', async () => {
    const echo = element('echo', async ({ evidence }) => {
      await sleep(20 - evidence.get('query.n'));
      return { n: Number(evidence.get('query.n')) };
    });
    const { pipeline } = build([echo]);
    const numbers = [...Array(20).keys()];
    const all = await Promise.all(numbers.map((n) => run(pipeline, { 'query.n': n })));
    expect(all.map((flowData) => flowData.get(echo).n)).toEqual(numbers);
  });
});

describe('element data', () => {
  const values = { Size: 0, 'a/b': ['x'], why: noValue('No idea'), nothing: null, get: 'g' };
  const source = element('Source', () => values);

  test('it is found by key, element or class, and its properties by any spelling', async () => {
    const held = new Held(source);
    const flowData = await run(build([source, element('held', () => held)]).pipeline);
    const data = flowData.get('SOURCE');
    expect(flowData.get(source)).toBe(data);
    expect(flowData.get(Held)).toBe(held);
    expect([data.Size, data.why, data.get('A/B').value, data.get('get').value]).toEqual([
      ...[0, null, ['x'], 'g'],
    ]);
    expect(data.get('size')).toEqual({ hasValue: true, value: 0, noValueMessage: undefined });
    expect(data.toJSON()).toEqual({ ...values, why: null });
    expect([data.has('SIZE'), data.has('constructor')]).toEqual([true, false]);
  });

  test('a value that is absent says why', async () => {
    const flowData = await run(build([source, element('quiet', () => {})]).pipeline);
    const why = flowData.get(source).get('why');
    expect(why).toMatchObject({ hasValue: false, noValueMessage: 'No idea' });
    expect(() => why.value).toThrow(coded('ERR_NO_VALUE', 'No idea'));
    expect(flowData.get(source).get('nothing').hasValue).toBe(false);
    expect(() => flowData.get(source).get('x')).toThrow(coded('ERR_PROPERTY_MISSING', '"Source"'));
    expect(() => flowData.get('quiet')).toThrow(coded('ERR_DATA_MISSING', 'returned none'));
    expect(() => flowData.get('x')).toThrow(coded('ERR_DATA_MISSING', 'Source, quiet'));
    expect([flowData.has(source), flowData.has('quiet'), flowData.has('x')]).toEqual([
      ...[true, false, false],
    ]);
  });

  test('lookup prefers what an earlier element derived', async () => {
    const derive = (key) => element(key, () => ({ country: 'NZ' }));
    const evidence = { 'query.country': 'UK', 'query.city': 'Bath' };
    const once = await run(build([derive('a')]).pipeline, evidence);
    expect([once.lookup('query.Country'), once.lookup('query.city')]).toEqual(['NZ', 'Bath']);
    const twice = await run(build([derive('a'), derive('b')]).pipeline, evidence);
    expect(() => twice.lookup('query.country')).toThrow(coded('ERR_DATA_AMBIGUOUS'));
  });
});

describe('errors', () => {
  const failing = () => [
    element('first', () => {
      throw 'a string';
    }),
    element('fine', () => ({ ok: true })),
    element('odd', () => 42),
    element('last', () => Promise.reject(new RangeError('late'))),
  ];

  test('every element runs, and then one error lists the failures, the last included', async () => {
    const flowData = start(build(failing()).pipeline);
    const error = await flowData.process().catch((thrown) => thrown);
    expect(error).toBeInstanceOf(ProcessError);
    expect(error.errors).toMatchObject([
      { message: 'a string' },
      { code: 'ERR_INVALID_RESULT' },
      { name: 'RangeError' },
    ]);
    expect(flowData.errors.map(({ dataKey }) => dataKey)).toEqual(['first', 'odd', 'last']);
    expect(flowData.get('fine').ok).toBe(true);
    expect(() => flowData.get('last')).toThrow(coded('ERR_DATA_MISSING', 'it failed: late'));
    const sync = start(build(failing().slice(0, 1)).pipeline);
    expect(() => sync.processSync()).toThrow(coded('ERR_PROCESS', 'a string'));
  });

  test('suppressed, they are recorded and logged', async () => {
    const { pipeline, logs } = build(failing(), { suppressProcessExceptions: true });
    expect((await run(pipeline)).errors).toHaveLength(3);
    expect(logs[2]).toBe('error: "last" failed: late');
  });

  test.each([undefined, {}, { error: () => JSON.parse('{') }])(
    'no logger can make a suppressed error escape: %j',
    async (logger) => {
      const standardError = jest.spyOn(console, 'error').mockImplementation(() => {});
      const { pipeline } = build(failing(), { suppressProcessExceptions: true, logger });
      expect((await run(pipeline)).errors).toHaveLength(3);
      expect(standardError).toHaveBeenCalledTimes(logger ? 0 : 3);
      standardError.mockRestore();
    },
  );
});

describe('logging', () => {
  test('a disabled level does not build its message', () => {
    const { pipeline, logs } = build([], { logLevel: 'warn' });
    const message = jest.fn(() => 'text');
    pipeline.log.info?.(message());
    expect(message).not.toHaveBeenCalled();
    pipeline.log.warn?.(message());
    expect(logs).toEqual(['warn: text']);
  });

  test('the environment overrides the level', async () => {
    const script = `const { PipelineBuilder } = require('uagraph/pipeline');
      console.log(Object.keys(new PipelineBuilder({ logLevel: 'silent' }).build().log).join())`;
    const env = { ...process.env, UAGRAPH_LOG_LEVEL: 'info' };
    expect(await runNode(['-e', script], { env })).toBe('info,warn,error\n');
  });
});

describe('parallel groups', () => {
  test('members start together, and the next step waits for all, failed or not', async () => {
    const events = [];
    const member = (key, ms) =>
      element(key, async () => {
        events.push(`${key} starts`);
        await sleep(ms);
        events.push(`${key} ends`);
        if (key === 'b') throw new Error('b broke');
        return { key };
      });
    const after = element('after', (flowData) => void events.push(`saw ${flowData.get('a').key}`));
    const { pipeline } = build([[member('a', 30), member('b', 1), element('sync')], after]);
    await expect(run(pipeline)).rejects.toEqual(coded('ERR_PROCESS', 'b broke'));
    expect(events).toEqual(['a starts', 'b starts', 'b ends', 'a ends', 'saw a']);
  });
});

describe('cancellation', () => {
  test('a signal ends the wait, even for an element that ignores it, and skips the rest', async () => {
    const [later, controller] = [jest.fn(), new AbortController()];
    const steps = [element('stuck', never), element('later', later)];
    const flowData = start(build(steps, { suppressProcessExceptions: true }).pipeline);
    const processing = flowData.process({ signal: controller.signal });
    const { signal } = flowData;
    controller.abort('gone');
    await expect(processing).rejects.toMatchObject({ code: 'ERR_ABORTED', cause: 'gone' });
    expect(signal.aborted).toBe(true);
    expect(later).not.toHaveBeenCalled();
  });

  test('a signal that is already aborted runs nothing', async () => {
    const first = jest.fn();
    const flowData = start(build([element('a', first)]).pipeline);
    const processing = flowData.process({ signal: AbortSignal.abort() });
    await expect(processing).rejects.toEqual(coded('ERR_ABORTED'));
    expect(first).not.toHaveBeenCalled();
  });

  test('a signal is heeded between synchronous elements too', async () => {
    const [later, controller] = [jest.fn(), new AbortController()];
    const { pipeline } = build([element('a', () => controller.abort()), element('later', later)]);
    const processing = start(pipeline).process({ signal: controller.signal });
    await expect(processing).rejects.toEqual(coded('ERR_ABORTED'));
    expect(later).not.toHaveBeenCalled();
  });

  test('disposing aborts, and data that arrives too late is disposed too', async () => {
    const held = new Held(element('a'));
    const result = sleep(5, held);
    const flowData = start(build([element('a', () => result)]).pipeline);
    const processing = flowData.process();
    flowData.dispose();
    await expect(processing).rejects.toEqual(coded('ERR_ABORTED', 'disposed'));
    await result.then(() => sleep(1));
    expect(held.dispose).toHaveBeenCalledTimes(1);
  });

  test('closing the pipeline keeps its closed elements from running', async () => {
    const later = jest.fn();
    const { pipeline } = build([element('a', () => sleep(5)), element('later', later)]);
    const processing = run(pipeline);
    await pipeline.close();
    await expect(processing).rejects.toEqual(coded('ERR_ABORTED', 'closed'));
    expect(later).not.toHaveBeenCalled();
  });

  test('stop skips the rest without an error', async () => {
    const { pipeline } = build([element('a', (flowData) => flowData.stop()), element('b')]);
    expect((await run(pipeline)).has('b')).toBe(false);
  });
});

describe('cleanup', () => {
  test('disposing reaches each result once, even if one throws', async () => {
    const [bad, good] = [new Held(element('a')), new Held(element('b'))];
    bad.dispose.mockImplementation(() => JSON.parse('{'));
    const { pipeline, logs } = build([element('a', () => bad), element('b', () => good)]);
    const flowData = await run(pipeline);
    flowData.dispose();
    flowData.dispose();
    expect(good.dispose).toHaveBeenCalledTimes(1);
    expect(logs).toEqual([expect.stringContaining('"a" failed to dispose')]);
  });

  test('a shared element is closed once, with the last pipeline that closes elements', async () => {
    const shared = element('shared', () => ({}), { close: jest.fn() });
    const bad = element('bad', never, { close: () => Promise.reject(new Error('stuck')) });
    const [first, second] = [build([shared]), build([shared, bad])];
    await build([shared], { closeElements: false }).pipeline.close();
    await Promise.all([first.pipeline.close(), first.pipeline.close()]);
    expect(shared.close).not.toHaveBeenCalled();
    await second.pipeline[Symbol.asyncDispose]();
    expect(shared.close).toHaveBeenCalledTimes(1);
    expect(second.logs).toEqual(['error: "bad" failed to close: stuck']);
  });
});
