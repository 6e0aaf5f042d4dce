'use strict';
// The cloud engines, against a service on loopback.
const { replyTo, startCloud } = require('../cloud-server');

module.exports = async (api, { show, run }) => {
  const cloud = await startCloud();
  process.env.FOD_CLOUD_API_URL = cloud.url;
  const posts = () => cloud.calls.splice(0).filter(({ method }) => method === 'POST');
  const resourceKey = 'RESOURCE';
  const build = (engine, options) =>
    new api.PipelineBuilder()
      .add(new api.CloudRequestEngine({ resourceKey, ...options }))
      .add(engine)
      .build();

  for (const Builder of [
    api.DeviceDetectionCloudPipelineBuilder,
    api.DeviceDetectionPipelineBuilder,
  ]) {
    const pipeline = new Builder({
      ...{ resourceKey, licenceKeys: 'LICENCE', cacheSize: 5, shareUsage: false },
      ...{ cloudEndPoint: cloud.url, cloudRequestOrigin: 'http://origin.test' },
    }).build();
    await pipeline.getElement('cloud').ready();
    await show('elements', () => Object.keys(pipeline.flowElements));
    const evidence = { 'header.User-Agent': 'header', 'query.User-Agent': 'query' };
    await run(pipeline, evidence);
    const flowData = await run(pipeline, evidence);
    await show('posted once', posts);
    await show('json', () => flowData.jsonbundler.json);
    if (Builder === api.DeviceDetectionPipelineBuilder) continue;
    const engine = pipeline.getElement('cloud');
    await show('metadata', () => [engine.flowElementProperties, engine.evidenceKeyFilter.list]);
    await show('properties', () => Object.keys(pipeline.getElement('device').properties));
    for (const name of ['ismobile', 'absent', 'bare', 'width', 'nope'])
      await show(name, () => flowData.device[name]);
    await show('raw', () => JSON.parse(flowData.cloud.cloud).stars);
    await show('where', () => flowData.getWhere('type', 'boolean'));
    await show('headers', () => flowData['set-headers'].responseheadersdictionary);
  }

  const lookup = await run(build(new api.HardwareProfileCloudEngine()), { 'query.tac': '123' });
  await show('hardware', () => [lookup.hardware.profiles, posts()]);

  class Stars extends api.CloudEngine {
    constructor() {
      super();
      this.dataKey = 'stars';
    }
  }
  const stars = build(new Stars(), { baseURL: cloud.url.slice(0, -1) });
  await show('subclass', async () => [
    (await run(stars, { 'cookie.User-Agent': 'cookie', 'header.User-Agent': 'header' })).stars.sign
      .value,
    posts(),
  ]);

  await show('configuration', async () => {
    const Elements = [
      {
        elementName: 'fiftyone.pipeline.cloudrequestengine/cloudRequestEngine',
        elementParameters: { resourceKey, baseURL: cloud.url },
      },
      { elementName: 'fiftyone.devicedetection.cloud/deviceDetectionCloud' },
      { elementName: 'fiftyone.devicedetection.cloud/hardwareProfileCloudEngine' },
    ];
    const flowData = await run(
      new api.PipelineBuilder().buildFromConfiguration({ PipelineOptions: { Elements } }),
    );
    return [flowData.device.ismobile.value, flowData.hardware.profiles.length];
  });

  const sent = [];
  const requestClient = {
    get: async (url) => replyTo(url),
    post: async (url, ...rest) => (sent.push(url.replace(cloud.url, ''), ...rest), replyTo(url)),
  };
  const custom = build(new Stars(), { requestClient, cloudRequestOrigin: 'origin' });
  await show('own client', async () => [
    (await run(custom, { 'query.TAC': '1' })).stars.sign.value,
    sent,
  ]);

  cloud.failure = { status: 400, body: '{"errors":["first","second"]}' };
  const errors = await run(stars).catch((thrown) => thrown);
  await show('errors', () =>
    errors.map((e) => [e.name, e.errorMessage, e.httpStatusCode, e.responseHeaders['x-served-by']]),
  );
  await show('no key', () => new api.CloudRequestEngine({ baseURL: cloud.url }));
};
