'use strict';
const { inspect } = require('node:util');
const {
  CloudEngine,
  CloudRequestEngine,
  CloudRequestError,
  DeviceCloudEngine,
  DeviceEngine,
  HardwareCloudEngine,
} = require('uagraph/pipeline');
const { tinyData } = require('../support/tiny-data');
const { answerAsCloud, build, coded, run, serve, sleep, start, until } = require('./support');

const KEYS = { resourceKey: 'RESOURCE-SECRET', licenseKey: 'LICENSE SECRET' };
const OWL = { 'header.user-agent': 'Owl' };

async function setUp(options, engines = [new DeviceCloudEngine()]) {
  const server = await serve(answerAsCloud);
  const baseUrl = `${server.url}api/v4`;
  const engine = new CloudRequestEngine({ ...KEYS, baseUrl, timeoutSeconds: 30, ...options });
  const calls = (name) => server.requests.filter(({ url }) => url.pathname.endsWith(name));
  /** Has the data call, and only that, answered by `handler`. */
  const answerWith = (handler) => {
    server.handler = (request, response) =>
      request.method === 'POST' ? handler(response) : answerAsCloud(request, response);
  };
  return { server, calls, answerWith, ...build([engine, ...engines]) };
}

const failure = (pipeline) => run(pipeline, OWL).catch(({ errors }) => errors[0]);

describe('requests', () => {
  test('nothing is fetched until first use, and metadata only once', async () => {
    const { server, pipeline, calls } = await setUp();
    await sleep(20);
    expect(server.requests).toEqual([]);
    await Promise.all([run(pipeline, OWL), run(pipeline, OWL)]);
    const flowData = await run(pipeline, OWL);
    const counts = ['evidencekeys', 'accessibleproperties', 'json'].map((n) => calls(n).length);
    expect(counts).toEqual([1, 1, 3]);
    expect(JSON.parse(flowData.get('cloud')['json-response']).device.ismobile).toBe(true);
    expect(pipeline.evidenceKeys).toContain('query.tac');
  });

  test('the form holds the key and accepted evidence only, settled by precedence', async () => {
    const { server, pipeline, calls, logs } = await setUp({ origin: 'https://example.test' });
    const evidence = { 'cookie.user-agent': 'Bat', 'header.user-agent': 'Fox & co' };
    await run(pipeline, { ...evidence, 'header.authorization': 'x', 'query.resource': 'theirs' });
    expect(logs).toEqual([expect.stringMatching(/^warn: .*header.user-agent.*cookie.user-agent/)]);
    await run(pipeline, { ...evidence, 'query.user-agent': 'Owl' });
    expect(logs).toHaveLength(1);
    expect(calls('/api/v4/json').map(({ body }) => String(body))).toEqual([
      'user-agent=Fox+%26+co&resource=RESOURCE-SECRET',
      'user-agent=Owl&resource=RESOURCE-SECRET',
    ]);
    expect(calls('accessibleproperties')[0].url.search).toBe(
      '?resource=RESOURCE-SECRET&license=LICENSE+SECRET',
    );
    expect(server.requests.map(({ headers }) => headers.origin)).toEqual(
      Array(4).fill('https://example.test'),
    );
  });

  test('each URL can be overridden', async () => {
    const other = await serve(answerAsCloud);
    const { server, pipeline } = await setUp({
      dataUrl: `${other.url}a/json`,
      propertiesUrl: `${other.url}b/accessibleproperties`,
      evidenceKeysUrl: `${other.url}c/evidencekeys`,
    });
    await run(pipeline, OWL);
    expect([server.requests.length, other.requests.length]).toEqual([0, 3]);
  });

  test('a cached reply needs no call, and no promise', async () => {
    const { pipeline, calls } = await setUp({ cache: true });
    await run(pipeline, { ...OWL, 'header.other': 'ignored' });
    expect(start(pipeline, OWL).processSync().device.isMobile).toBe(true);
    expect(calls('json')).toHaveLength(1);
  });

  test('a lazy request makes the engines after it lazy', async () => {
    const flowData = await run((await setUp({ lazy: true })).pipeline, OWL);
    expect(flowData.has('device')).toBe(false);
    expect((await flowData.getAsync('device')).isMobile).toBe(true);
  });

  test('a wrong set-up is refused', async () => {
    const { url: baseUrl } = await serve(answerAsCloud);
    const request = () => new CloudRequestEngine({ ...KEYS, baseUrl });
    const shared = new DeviceCloudEngine();
    build([request(), shared]);
    for (const [mistake, message] of [
      [() => new CloudRequestEngine({ baseUrl }), '"resourceKey" is required'],
      [() => new CloudRequestEngine({ ...KEYS, baseUrl, properties: ['a'] }), '"properties"'],
      [() => new DeviceCloudEngine({ cache: true }), 'unknown option "cache"'],
      [() => build([new DeviceCloudEngine(), request()]), 'CloudRequestEngine before it'],
      [() => build([[request(), new DeviceCloudEngine()]]), 'CloudRequestEngine before it'],
      [() => build([request(), shared]), 'another CloudRequestEngine'],
    ]) {
      expect(mistake).toThrow(coded('ERR_CONFIGURATION', message));
    }
  });
});

describe('results', () => {
  test('cloud, hardware and on-premise results read alike', async () => {
    const { pipeline } = await setUp({}, [new DeviceCloudEngine(), new HardwareCloudEngine()]);
    const cloud = await run(pipeline, OWL);
    const onPremise = build([new DeviceEngine({ data: tinyData() })]).pipeline;
    const local = (await run(onPremise, OWL)).device;
    for (const device of [cloud.device, ...cloud.get('hardware').profiles]) {
      expect(device.toJSON()).toEqual(local.toJSON());
      expect(device.hardwareName).toEqual(['Barn', 'Tawny']);
      expect(device.get('ISMOBILE')).toEqual(local.get('ISMOBILE'));
      expect(device.get('browserName')).toEqual(local.get('browserName'));
      expect(device.get('oem').noValueMessage).toBe('Nobody owns an owl');
    }
    const { properties } = pipeline.getElement('device');
    for (const [name, { type }] of Object.entries(properties)) {
      expect(type).toBe(onPremise.getElement('device').properties[name].type);
    }
    expect(properties.screenPixelsWidthJavaScript).toMatchObject({
      delayExecution: true,
      dataTiers: ['CloudV4'],
    });
    expect(pipeline.getElement('hardware').properties.profiles).toMatchObject({
      type: 'object[]',
      itemProperties: { isMobile: { type: 'boolean' } },
    });
  });

  test('a missing property says what the resource key covers', async () => {
    class Weather extends CloudEngine {
      dataKey = 'weather';
    }
    const { pipeline } = await setUp({}, [new DeviceCloudEngine(), new Weather()]);
    const flowData = await run(pipeline, OWL);
    const missing = (reason, text) =>
      expect.objectContaining({ reason, message: expect.stringContaining(text) });
    expect(() => flowData.device.get('x')).toThrow(missing('not-in-resource-key', 'isMobile'));
    expect(() => flowData.get('weather').get('x')).toThrow(
      missing('product-not-in-resource-key', 'nothing of this product'),
    );
  });

  test('warnings are logged', async () => {
    const { pipeline, answerWith, logs } = await setUp();
    answerWith((response) => response.end('{"warnings": ["Low credit", "Old hints"]}'));
    expect((await run(pipeline, OWL)).device.isMobile).toBeNull();
    expect(logs).toEqual(['warn: Cloud service: Low credit', 'warn: Cloud service: Old hints']);
  });
});

describe('failures', () => {
  test.each([
    [200, '{"errors": ["Bad RESOURCE-SECRET", "Expired"]}', 'Bad [key]; Expired'],
    [400, '{"errors": ["Bad"]}', 'failed: Bad'],
    [500, ' ', 'status 500 with an empty body'],
    [302, ` ${'x'.repeat(9000)}`, '/api/v4/json failed: status 302, "xxx'],
    [404, 'No /json?license=LICENSE+SECRET', 'license=[key]'],
    [200, '<html>', 'expected JSON'],
  ])('status %i is a clear error with no key in it: %#', async (status, body, message) => {
    const { pipeline, answerWith } = await setUp();
    answerWith((response) => response.writeHead(status, { 'retry-after': '7' }).end(body));
    const error = await failure(pipeline);
    expect(error).toBeInstanceOf(CloudRequestError);
    expect(error).toEqual(coded('ERR_CLOUD_REQUEST', message));
    expect(error).toMatchObject({ status, retryAfterSeconds: 7 });
    expect(error.message.length).toBeLessThan(700);
    expect(inspect(error)).not.toContain('SECRET');
  });

  test.each([
    ['no reply', () => {}],
    ['half a reply', (response) => response.write('{')],
  ])('%s times out', async (_, handler) => {
    const { pipeline, server } = await setUp({ timeoutSeconds: 0.05 });
    server.handler = (_request, response) => handler(response);
    expect(await failure(pipeline)).toEqual(coded('ERR_CLOUD_REQUEST', 'timed out after 0.05 s'));
  });

  test('a reset keeps its cause, and an endless reply is cut off', async () => {
    const { pipeline, answerWith } = await setUp();
    answerWith((response) => response.destroy());
    expect((await failure(pipeline)).cause.code).toBe('ECONNRESET');
    answerWith((response) => response.write(Buffer.alloc(17 * 2 ** 20)));
    expect(await failure(pipeline)).toEqual(coded('ERR_CLOUD_REQUEST', 'longer than'));
  });

  test.each([
    [503, 'Down', 'status 503'],
    [200, '{}', 'Expected evidence keys'],
  ])('metadata is fetched again after a transient %i', async (status, body, message) => {
    const { pipeline, server } = await setUp();
    server.handler = (_request, response) => response.writeHead(status).end(body);
    await expect(run(pipeline, OWL)).rejects.toMatchObject({
      errors: [coded('ERR_CLOUD_REQUEST', message)],
    });
    server.handler = answerAsCloud;
    expect((await run(pipeline, OWL)).device.isMobile).toBe(true);
  });
});

describe('recovery mode', () => {
  const down = (response) => response.writeHead(500).end('Down');

  test('repeated failures suspend calls for a while', async () => {
    const { pipeline, answerWith, calls } = await setUp({ failuresToEnterRecovery: 2 });
    answerWith(down);
    const codes = [];
    for (let i = 0; i < 3; i++) codes.push((await failure(pipeline)).code);
    expect(codes).toEqual(['ERR_CLOUD_REQUEST', 'ERR_CLOUD_REQUEST', 'ERR_CLOUD_UNAVAILABLE']);
    expect(calls('json')).toHaveLength(2);
    answerWith((response) => response.end('{"device": {"ismobile": false}}'));
    const clock = jest.spyOn(performance, 'now').mockReturnValue(performance.now() + 61_000);
    const flowData = await run(pipeline, OWL).finally(() => clock.mockRestore());
    expect(flowData.device.isMobile).toBe(false);
  });

  test.each([{ recoverySeconds: 0 }, { failuresWindowSeconds: 0 }])(
    'not with %j',
    async (options) => {
      const { pipeline, answerWith } = await setUp({ failuresToEnterRecovery: 2, ...options });
      answerWith(down);
      for (let i = 0; i < 3; i++) expect((await failure(pipeline)).code).toBe('ERR_CLOUD_REQUEST');
    },
  );

  test('a cancelled call is broken off, and is not a failure', async () => {
    const { pipeline, answerWith, server } = await setUp({ failuresToEnterRecovery: 1 });
    let open;
    answerWith((response) => (open = response));
    const flowData = start(pipeline, OWL);
    const processing = flowData.process();
    await until(() => open);
    flowData.dispose();
    await expect(processing).rejects.toEqual(coded('ERR_ABORTED'));
    await until(() => open.destroyed);
    server.handler = answerAsCloud;
    expect((await run(pipeline, OWL)).device.isMobile).toBe(true);
  });
});
