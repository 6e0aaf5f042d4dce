'use strict';
// Pipelines from configuration files and objects.
const fs = require('node:fs');
const path = require('node:path');

const FOLDER = path.join(__dirname, '../configuration');
const evidence = { 'header.user-agent': 'Mozilla/5.0' };

module.exports = async (api, { show, run, element, dataFiles }) => {
  const { PipelineBuilder, optionsExtension } = api;
  process.chdir(FOLDER);
  const read = () => JSON.parse(fs.readFileSync('pipeline.json', 'utf8'));

  const builder = new PipelineBuilder({ javascriptBuilderSettings: { objName: 'device' } });
  const pipeline = builder.add(element('replaced', {})).buildFromConfigurationFile('pipeline.json');
  await show('elements', () => Object.keys(pipeline.flowElements));
  await show('script settings', () => pipeline.getElement('javascriptbuilder').settings);
  await show('json', async () => (await run(pipeline, evidence)).jsonbundler.json);

  for (const elementName of [
    'greeting',
    './greeting.js',
    path.join(FOLDER, 'greeting'),
    'nowhere',
  ]) {
    const options = read();
    options.PipelineOptions.Elements[1] = { elementName };
    await show(path.basename(elementName), async () => {
      return (await run(new PipelineBuilder().buildFromConfiguration(options), evidence)).greeting
        .text;
    });
  }

  for (const dataFile of dataFiles) {
    const options = read();
    optionsExtension.setDataFilePath(options, dataFile);
    optionsExtension.updateElementPath(options, FOLDER);
    await show(path.basename(optionsExtension.getDataFilePath(options)), async () => {
      const built = new PipelineBuilder({ addJavaScriptBuilder: false }).buildFromConfiguration(
        options,
      );
      return [Object.keys(built.flowElements), (await run(built, evidence)).greeting.text];
    });
  }

  await show('helpers', () => {
    const options = read();
    const missing = optionsExtension.getResourceKey(options);
    options.PipelineOptions.Elements[0] = {
      elementName: 'cloud/cloudRequestEngine',
      elementParameters: {},
    };
    optionsExtension.setResourceKey(options, 'key');
    optionsExtension.updateElementPath(options, '/base');
    return [
      missing,
      optionsExtension.getResourceKey(options),
      optionsExtension.getElement(options, 'greeting'),
    ];
  });
};
