'use strict';
const { gunzipSync } = require('node:zlib');
const { SequenceElement, UsageSharingElement } = require('uagraph/pipeline');
const { build, coded, run, serve, start, until } = require('./support');

async function setUp(options, before = []) {
  const server = await serve((_request, response) => response.end());
  const element = new UsageSharingElement({ url: server.url, ...options });
  const { pipeline, logs } = build([...before, element]);
  const documents = () => server.requests.map(({ body }) => gunzipSync(body).toString());
  const batchSizes = () => documents().map((xml) => xml.split('<Device>').length - 1);
  /** Shares each piece of evidence, and returns all that the server got. */
  const share = async (...requests) => {
    for (const evidence of requests) await run(pipeline, evidence);
    await pipeline.close();
    return documents().join('');
  };
  return { server, pipeline, logs, batchSizes, share };
}

const agents = (count) => Array.from({ length: count }, (_, i) => ({ 'header.user-agent': i }));

describe('what is shared', () => {
  const evidence = {
    'header.user-agent': 'Fox',
    'header.Authorization': 'x',
    'header.cookie': 'x',
    'header.x-mine': 'x',
    'cookie.login': 'x',
    'cookie.51D_Width': '1',
    'query.email': 'x',
    'query.page': 'x',
    'query.51D_Height': '2',
    'session.user': 'x',
  };
  const usual = 'user-agent x-mine 51d_width 51d_height';

  test.each([
    [{}, usual],
    [{ blockedHeaders: ['X-Mine'] }, 'user-agent 51d_width 51d_height'],
    [{ includedQueryFields: ['Page'] }, 'user-agent x-mine 51d_width page 51d_height'],
    [{ shareAllQuery: true }, 'user-agent x-mine 51d_width email page 51d_height'],
    [
      { shareAllEvidence: true },
      Object.keys(evidence).join(' ').replace(/\w+\./g, '').toLowerCase(),
    ],
    [{ ignore: ['Header.User-Agent:Fox'] }, ''],
    [{ ignore: ['header.user-agent:Owl'] }, usual],
    [{ proportion: 0 }, ''],
  ])('with %j', async (options, names) => {
    const xml = await (await setUp(options)).share(evidence);
    expect([...xml.matchAll(/Name="(.*?)"/g)].map(([, name]) => name).join(' ')).toBe(names);
  });

  test('the document has the published shape', async () => {
    const { share, server } = await setUp({}, [new SequenceElement()]);
    const given = { 'query.session-id': 'S', 'query.sequence': 1, 'server.client-ip': '192.0.2.1' };
    const parts = [
      '^<\\?xml .*\\?><Devices><Device><SessionId>S</SessionId><Sequence>2</Sequence>',
      '<DateSent>\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d</DateSent><Version>.+</Version>',
      '<Product>uagraph</Product><FlowElement>sequence</FlowElement>.*<Language>Node.js</Language>',
      '<LanguageVersion>.+<ClientIP>192.0.2.1</ClientIP><ServerIP></ServerIP><Platform>.+',
      '<Header Name="user-agent">Fox</Header></Device></Devices>$',
    ];
    expect(await share({ ...given, 'header.user-agent': 'Fox' })).toMatch(RegExp(parts.join('')));
    expect(server.requests[0]).toMatchObject({
      method: 'POST',
      headers: { 'content-encoding': 'gzip', 'content-type': 'text/xml' },
    });
  });

  test('text stays text', async () => {
    const { share } = await setUp();
    const xml = await share({
      'header."><x\0': '</Header>&\0\ud800😀',
      'header.long': 'x'.repeat(600),
      '1<a>.b': 'c',
    });
    expect(xml).toContain(
      '<Header Name="&quot;&gt;&lt;x\\u0000" escaped="true">&lt;/Header&gt;&amp;\\u0000\\ud800😀<',
    );
    expect(xml).toContain(`<Header Name="long" truncated="true">${'x'.repeat(512)}</Header>`);
    expect(xml).toContain('<_1_a_ Name="b">c</_1_a_>');
  });

  test('an ignore rule without a value is refused', () => {
    const create = () => new UsageSharingElement({ ignore: ['header.x'] });
    expect(create).toThrow(coded('ERR_CONFIGURATION', '"ignore"'));
  });
});

describe('sending', () => {
  test('full batches go in the background, and the rest on close', async () => {
    const { pipeline, batchSizes } = await setUp({ batchSize: 2 });
    for (const evidence of agents(5)) {
      expect(start(pipeline, evidence).processSync().has('usage-sharing')).toBe(false);
    }
    await until(() => batchSizes().length === 2);
    await pipeline.close();
    expect(batchSizes()).toEqual([2, 2, 1]);
  });

  test('each sighting renews the window in which a repeat is dropped', async () => {
    const { pipeline, batchSizes } = await setUp({ shareAllQuery: true });
    let now = performance.now();
    const clock = jest.spyOn(performance, 'now').mockImplementation(() => now);
    for (const [id, minutes] of [0, 15, 15, 21].entries()) {
      now += minutes * 60_000;
      await run(pipeline, { 'header.user-agent': 'Fox', 'query.session-id': id });
      await new Promise(setImmediate);
    }
    clock.mockRestore();
    await pipeline.close();
    expect(batchSizes()).toEqual([2]);
  });

  test('a full queue drops records, and says so', async () => {
    const { share, logs, batchSizes } = await setUp({ queueSize: 3 });
    await share(...agents(10));
    expect(batchSizes()).toEqual([3]);
    expect(logs).toEqual([
      expect.stringContaining('is full'),
      expect.stringContaining('dropped 7'),
    ]);
  });

  test('a refusal is logged with its body, and sharing goes on', async () => {
    const { pipeline, server, logs } = await setUp({ batchSize: 1 });
    server.handler = (_request, response) => response.writeHead(503).end('Busy');
    for (const evidence of agents(2)) await run(pipeline, evidence);
    await until(() => logs.length === 2);
    expect(logs[1]).toMatch(/^warn: .*status 503, "Busy"/);
  });

  test('closing waits only once for a server that is stuck', async () => {
    const { share, server, logs } = await setUp({ batchSize: 1, timeoutSeconds: 0.05 });
    server.handler = () => {};
    await share(...agents(20));
    expect(logs).toEqual([
      expect.stringContaining('timed out'),
      expect.stringContaining('dropped 19'),
    ]);
  });
});
