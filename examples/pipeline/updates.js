'use strict';
// The four ways to keep data fresh. DATA.hash need not exist yet.
//   node examples/pipeline/updates.js DATA.hash URL [LICENSE_KEY]
const { DeviceEngine, PipelineBuilder } = require('uagraph/pipeline');

require('./run')(async ([dataFile, updateUrl, licenseKey]) => {
  const engine = new DeviceEngine({
    dataFile,
    updateUrl,
    licenseKey,
    updateOnStart: true, // 1. before the first request
    pollingIntervalSeconds: 3600, // 2. hourly, once the data's next-update date has come
    watch: true, // 3. whenever something else replaces the file
  });
  engine.onRefresh(({ published }) => console.log(`Now on data of ${published?.toISOString()}`));
  const pipeline = new PipelineBuilder({ logger: console }).add(engine).build();
  await pipeline.ready();

  const { status } = await engine.update(); // 4. on demand
  console.log(`On demand: ${status}`);
  await pipeline.close();
});
