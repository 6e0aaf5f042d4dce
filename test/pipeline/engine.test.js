'use strict';
const { ElementData, Engine } = require('uagraph/pipeline');
const { build, coded, run, sleep, start } = require('./support');

class Shout extends Engine {
  dataKey = 'shout';
  evidenceKeys = ['query.a', 'header.b'];
  properties = {
    loud: { type: 'string' },
    length: { type: 'integer' },
    pitch: { type: 'number', available: false, dataTiers: ['Opera', 'Choir'] },
  };
  calls = 0;

  compute({ evidence }) {
    this.calls++;
    const text = evidence.get('query.a');
    return { loud: text.toUpperCase(), length: text.length };
  }
}

class SlowShout extends Shout {
  async compute(flowData) {
    await sleep(5);
    return super.compute(flowData);
  }
}

describe('caching', () => {
  test.each([Shout, SlowShout])(
    'a cache saves the work, and outlives disposal: %p',
    async (Type) => {
      const [cached, uncached] = [new Type({ cache: true }), new Type()];
      for (const { pipeline } of [build([cached]), build([uncached])]) {
        for (let i = 0; i < 10; i++) {
          const flowData = await run(pipeline, { 'query.a': 'ab'[i % 2] });
          expect(flowData.get('shout').loud).toBe('AB'[i % 2]);
          flowData.dispose();
        }
      }
      expect([cached.calls, uncached.calls]).toEqual([2, 10]);
    },
  );

  test('the key is the accepted evidence in any order; only values mind case', async () => {
    const engine = new Shout({ cache: 10 });
    const { pipeline } = build([engine]);
    const callsAfter = async (evidence) => (await run(pipeline, evidence), engine.calls);
    expect(await callsAfter({ 'query.a': 'x', 'header.b': 'y' })).toBe(1);
    expect(await callsAfter({ 'HEADER.B': 'y', 'query.A': 'x', 'query.other': 'z' })).toBe(1);
    expect(await callsAfter({ 'query.a': 'X', 'header.b': 'y' })).toBe(2);
    expect(await callsAfter({ 'query.a': 'x"],["header.b","y' })).toBe(3);
    engine.invalidateCache();
    expect(await callsAfter({ 'query.a': 'x', 'header.b': 'y' })).toBe(4);
  });

  test('the least recently used result goes first', async () => {
    const engine = new Shout({ cache: 2 });
    const { pipeline } = build([engine]);
    for (const text of 'abacab') await run(pipeline, { 'query.a': text });
    expect(engine.calls).toBe(4);
  });

  test('your own cache can serve several engines; failures and huge keys stay out', async () => {
    const cache = new Map();
    for (const engine of [new Shout({ cache }), new Shout({ cache })]) {
      const { pipeline } = build([engine], { suppressProcessExceptions: true });
      for (const text of ['x', undefined, 'x'.repeat(9000)])
        await run(pipeline, { 'query.a': text });
    }
    expect(cache.size).toBe(2);
    expect([...cache.values()].every(Object.isFrozen)).toBe(true);
  });

  test('a cache is refused for results that need disposal', async () => {
    const data = new (class extends ElementData {
      dispose = jest.fn();
    })();
    const engine = Object.assign(new Shout({ cache: true }), { compute: () => data });
    await expect(run(build([engine]).pipeline)).rejects.toEqual(coded('ERR_PROCESS', 'a cache'));
    expect(data.dispose).toHaveBeenCalledTimes(1);
    expect(() => new Shout({ cache: {} })).toThrow(coded('ERR_CONFIGURATION', 'Shout: "cache"'));
  });
});

describe('missing properties', () => {
  test.each([
    ['Pitch', 'not-in-data-file', 'Opera, Choir'],
    ['length', 'excluded', '"properties" option'],
    ['colour', 'unknown', 'it has loud'],
  ])('%s is missing as %s', async (property, reason, explanation) => {
    const { pipeline } = build([new Shout({ properties: ['LOUD'] })]);
    const data = (await run(pipeline, { 'query.a': 'x' })).get('shout');
    const message = expect.stringContaining(explanation);
    expect(() => data.get(property)).toThrow(
      expect.objectContaining({ property, dataKey: 'shout', reason, message }),
    );
  });
});

describe('lazy loading', () => {
  test('processing starts the work, and getAsync waits for it', async () => {
    const { pipeline } = build([new SlowShout({ lazy: true })]);
    const flowData = start(pipeline, { 'query.a': 'x' }).processSync();
    expect(() => flowData.get('shout')).toThrow(coded('ERR_DATA_PENDING'));
    expect((await flowData.getAsync('shout')).loud).toBe('X');
    expect(flowData.get('shout').loud).toBe('X');
  });

  test('a late failure is logged, and rejects only getAsync', async () => {
    const { pipeline, logs } = build([new SlowShout({ lazy: true })]);
    const flowData = await run(pipeline);
    await expect(flowData.getAsync('shout')).rejects.toEqual(coded('ERR_DATA_MISSING', 'failed'));
    expect(logs).toEqual([expect.stringContaining('"shout" failed')]);
  });
});
