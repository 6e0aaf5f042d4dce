'use strict';
// What the on-premise engine says about its data, and what it refuses.
const path = require('node:path');

const dateOf = (date) => [date.getYear(), date.getMonth(), date.getDay()];

async function describeEngine(api, device, show) {
  for (const [key, property] of Object.entries(device.properties)) {
    const { name, type, category, dataFiles, component, description } = property;
    await show(key, () => [name, type, category, dataFiles, component.name]);
    if (component.name === 'Metrics') continue;
    const values = [...property.getValues()];
    const ends = [values[0], values.at(-1)].map((v) => [
      v?.getName(),
      v?.getDescription(),
      v?.getUrl(),
    ]);
    await show('  values', () => [description, property.getNumberOfValues(), values.length, ends]);
  }
  for (const [key, component] of Object.entries(device.components)) {
    await show(key, () => [component.name, [...component.getProperties()].map(({ name }) => name)]);
  }
  await show('profiles', () =>
    [...device.profiles()].map((p) => `${p.profileId} ${p.component.name[0]}`).join(),
  );
  await show('evidence keys', () => device.evidenceKeyFilter.list.join());
  const { engine } = device;
  await show('native keys', () => api.swigHelpers.vectorToArray(engine.getKeys()).slice(0, 4));
  await show('file', () => [
    engine.getProduct(),
    engine.getType(),
    path.basename(engine.getDataFilePath()),
  ]);
  await show('dates', () => [
    dateOf(engine.getPublishedTime()),
    dateOf(engine.getUpdateAvailableTime()),
    api.swigHelpers.swigDateToDate(engine.getPublishedTime()).toDateString(),
  ]);
}

module.exports = async (api, { show, run, dataFiles, offline }) => {
  const build = (options) =>
    new api.DeviceDetectionOnPremisePipelineBuilder({ ...offline, ...options }).build();
  for (const dataFile of dataFiles) {
    await describeEngine(api, build({ dataFile }).getElement('device'), show);
  }

  const [dataFile] = dataFiles;
  const restricted = build({ dataFile, restrictedProperties: ['ismobile', 'BrowserName', 'nope'] });
  await describeEngine(api, restricted.getElement('device'), show);
  const flowData = await run(build({ dataFile, allowUnmatched: true }), {
    'header.user-agent': 'x',
  });
  const limited = await run(restricted, { 'header.user-agent': 'x' });
  for (const name of [
    'ismobile',
    'IsMobile',
    'browsername',
    'hardwarename',
    'deviceID',
    'deviceid',
    'nope',
  ]) {
    await show(name, () => flowData.device[name]);
    await show('  restricted', () => limited.device[name]);
  }
  await show('helper', () =>
    ['ismobile', 'hardwarename', 'nope'].map((name) =>
      api.dataExtension.getValueHelper(flowData.device, name),
    ),
  );
  await show('helper, no value', () =>
    api.dataExtension.getValueHelper({ a: new api.AspectPropertyValue('why') }, 'a'),
  );
  for (const query of [
    ['category', 'Device Metrics'],
    ['type', 'bool'],
    ['datafiles', 'enterprise'],
  ]) {
    await show(`where ${query}`, () => Object.keys(flowData.getWhere(...query)));
  }
  await show('classes', () =>
    [api.SwigData, api.AspectData, api.ElementData].map((type) => flowData.device instanceof type),
  );
  await show('after refreshData', async () => {
    flowData.pipeline.getElement('device').engine.refreshData();
    return (await run(flowData.pipeline, { 'header.user-agent': 'x' })).device.deviceID.value;
  });

  const engineOptions = { ...offline, dataFilePath: dataFile, licenceKeys: '' };
  const mistakes = {
    'no such file': { dataFilePath: 'nowhere.hash' },
    'another extension': { dataFilePath: __filename },
    'no licence keys': { licenceKeys: undefined },
    'null licence keys': { licenceKeys: null },
    'unknown profile': { performanceProfile: 'Fast' },
    'a cache': { cache: new api.LruCache({}) },
    'an unknown option': { colour: 'red' },
  };
  for (const [name, options] of Object.entries(mistakes)) {
    await show(
      name,
      () => new api.DeviceDetectionOnPremise({ ...engineOptions, ...options }).dataKey,
    );
  }
  await show('cacheSize', () => build({ dataFile, cacheSize: 10 }));
};
