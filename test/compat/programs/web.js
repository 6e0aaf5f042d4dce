'use strict';
// Evidence from requests, and the JSON, script and headers that go back.
const http = require('node:http');

const connection = { remoteAddress: '::ffff:192.0.2.1', localAddress: '::1' };
const REQUESTS = [
  { url: '/', headers: {}, connection: { ...connection, encrypted: true } },
  {
    url: '/page?Name=1&twice=2&twice=3&space=a+b%20c&empty&bad=%zz#fragment=1',
    headers: {
      host: 'example.test:8080',
      'User-Agent': 'kept in case',
      referer: 'https://example.test/',
      'x-forwarded-for': '198.51.100.1',
      cookie:
        'A=1; escaped=b%20c%2Fd%3B%C3%A9; quoted="e"; bare; equals=h=i; A=again; 51D_Width= 1 ;;plus=x+y',
    },
    connection,
  },
  {
    url: 'http://example.test/?a[]=1&=2',
    headers: { referer: 'ftp://x', 'set-cookie': ['a', 'b'] },
    connection,
  },
];

module.exports = async (api, { show, run, element }) => {
  const { AspectPropertyValue: Value, PipelineBuilder } = api;

  const filter = new api.BasicListEvidenceKeyFilter(['Header.A']);
  await show('filter', () => [
    filter.list,
    filter.filterEvidence({ 'header.a': 1, 'HEADER.A': 2, b: 3 }),
  ]);
  filter.list.push('b');
  await show('filter, extended', () => ['B', 'c'].filter((key) => filter.filterEvidenceKey(key)));
  await show('base filter', () => new api.EvidenceKeyFilter().filterEvidence({ any: 1 }));
  await show('constants', () => api.Constants);

  for (const request of REQUESTS) {
    const { evidence } = new PipelineBuilder().build().createFlowData();
    await show(request.url, () => evidence.addFromRequest(request).getAll());
    await show('  exact case', () => [evidence.get('query.Name'), evidence.get('query.name')]);
  }

  const values = {
    Raw: 1,
    wrapped: new Value(null, ['a']),
    absent: new Value('why'),
    wrappedNull: new Value(null, null),
    nothing: null,
    shaped: { hasValue: true, value: 3 },
    nested: [{ Key: 1 }],
    eager: new Value(null, 'run()'),
    delayed: 'later()',
    blank: '',
    undeclared: 1,
  };
  const properties = Object.fromEntries(
    Object.keys(values)
      .slice(0, -1)
      .map((name) => [name, {}]),
  );
  Object.assign(properties, {
    Raw: { type: 'int', evidenceproperties: ['eager', 'delayed'] },
    eager: { type: 'JavaScript' },
    delayed: { type: 'javascript', delayexecution: true },
    blank: { type: 'javascript' },
    neverStored: { type: 'javascript', delayexecution: true },
  });
  const silent = new api.FlowElement({ dataKey: 'silent', properties: { x: { type: 'int' } } });
  const pipeline = new PipelineBuilder()
    .add(element('Mixed', values, { properties }))
    .add(silent)
    .build();
  await show('json', async () => (await run(pipeline)).jsonbundler.json);

  for (const session of [{}, { 'query.session-id': 'abc' }]) {
    for (const sequence of ['3', 8, 9]) {
      const { evidence, jsonbundler } = await run(pipeline, {
        ...session,
        'query.sequence': sequence,
      });
      await show(`sequence ${sequence}`, () => [
        evidence.get('query.sequence'),
        evidence.get('query.session-id').replace(/^[\da-f]{32}$/, 'new'),
        jsonbundler.json.javascriptProperties,
      ]);
    }
  }

  const settings = {
    objName: 'device',
    host: 'example.test',
    protocol: 'https',
    endPoint: '/json',
  };
  await show('script settings', () =>
    [undefined, settings].map((given) => new api.JavascriptBuilder(given).settings),
  );
  await show('script', async () => {
    const built = new PipelineBuilder({ javascriptBuilderSettings: settings }).build();
    const { javascript } = (await run(built)).javascriptbuilder;
    return [typeof javascript, javascript.includes('https://example.test/json')];
  });

  const headers = {
    'SetHeaderBrowserAccept-CH': new Value(null, 'A,B'),
    'SetHeaderPlatformAccept-CH': new Value(null, 'B, C'),
    'SetHeaderHardwareAccept-CH': 'C,D,A',
    SetHeaderOneUnknown: new Value(null, 'Unknown'),
    SetHeaderOneAbsent: new Value('why'),
    SetHeaderOneEmpty: new Value(null, ''),
    'SetHeaderOneX-Raw': 'raw',
  };
  const byLowerCase = (make) =>
    Object.fromEntries(Object.keys(headers).map((name) => [name.toLowerCase(), make(name)]));
  const setter = element(
    'setter',
    byLowerCase((name) => headers[name]),
    { properties: byLowerCase((name) => ({ name })) },
  );
  const flowData = await run(new PipelineBuilder().add(setter).build());
  await show('headers', () => flowData['set-headers'].responseheadersdictionary);
  await show('response', () => {
    const response = new http.ServerResponse({});
    response.setHeader('Accept-CH', 'Z');
    api.Helpers.setResponseHeaders(response, flowData);
    return response.getHeaders();
  });
};
