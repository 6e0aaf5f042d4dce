'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { FlowElement, option, PipelineBuilder } = require('uagraph/pipeline');
const { temporaryFolder } = require('../support/environment');
const { tinyData } = require('../support/tiny-data');
const { coded, run, runNode } = require('./support');

const folder = temporaryFolder();

function write(name, content) {
  fs.writeFileSync(path.join(folder, name), content);
  return path.join(folder, name);
}

write('tiny.hash', tinyData());
const classText = (key) => `class { dataKey = '${key}'; process() { return { ok: true }; } }`;
write('one.js', `module.exports = ${classText('one')};`);
write('two.js', `exports.A = ${classText('a')}; exports.B = ${classText('b')};`);

class Probe extends FlowElement {
  static options = {
    flag: option.boolean(false),
    size: option.number(1),
    names: option.list(),
    level: option.oneOf(['Low', 'High']),
    key: option.secret(),
  };
  dataKey = 'probe';

  constructor(options) {
    super();
    this.given = options;
  }

  process() {}
}

const withElements = (...Elements) => ({ PipelineOptions: { Elements } });
const probe = (elementParameters) => withElements({ elementName: 'probe', elementParameters });
const fromObject = (configuration) =>
  PipelineBuilder.fromConfiguration(configuration, { elements: { Probe } }).build();

describe('files', () => {
  const json = JSON.stringify({
    version: 1,
    PipelineOptions: {
      Elements: [
        { elementName: 'DeviceEngine', elementParameters: { dataFile: 'tiny.hash' } },
        { SubElements: [{ elementName: './one.js' }, { elementName: './two#B' }] },
      ],
      BuildParameters: { suppressProcessExceptions: true },
    },
  });
  const yaml = `pipelineOptions:
  elements:
    - { BuilderName: device, BuildParameters: { DataFile: ./tiny.hash } }
    - subElements: [{ elementName: ./one }, { elementName: './two.js#B' }]
  buildParameters: { SuppressProcessExceptions: 'True' }`;

  test.each([
    ['JSON', () => write('a.json', json)],
    ['JSON as Windows saves it', () => write('b.json', Buffer.from(`\ufeff${json}`, 'utf16le'))],
    ['YAML in other spellings, by URL', () => pathToFileURL(write('c.yaml', yaml))],
  ])('%s builds the pipeline, with paths from its own folder', async (_, create) => {
    const pipeline = PipelineBuilder.fromFile(create()).build();
    const keys = pipeline.steps.map((step) => step.map(({ dataKey }) => dataKey));
    expect(keys).toEqual([['device'], ['one', 'b']]);
    expect(pipeline.suppressProcessExceptions).toBe(true);
    const flowData = await run(pipeline, { 'header.user-agent': 'Fox' });
    expect([flowData.device.browserName, flowData.get('b').ok]).toEqual(['Firefox', true]);
    await pipeline.close();
  });

  test('code can override the options and add elements', async () => {
    const options = { suppressProcessExceptions: false };
    const pipeline = PipelineBuilder.fromFile(write('d.json', json), options)
      .add(new Probe())
      .build();
    expect([pipeline.suppressProcessExceptions, pipeline.elements.length]).toEqual([false, 4]);
    await pipeline.close();
  });

  test('an error names the file', () => {
    const read = (file) => () => PipelineBuilder.fromFile(file);
    const broken = write('broken.json', '{\n"PipelineOptions": [}');
    const ambiguous = write('two.json', JSON.stringify(withElements({ elementName: './two' })));
    expect(read(broken)).toThrow(coded('ERR_CONFIGURATION', `${broken}, line 2`));
    expect(read('absent.json')).toThrow(coded('ERR_CONFIGURATION', path.resolve('absent.json')));
    expect(read(write('empty.json', ''))).toThrow(coded('ERR_CONFIGURATION', 'empty.json'));
    expect(read(ambiguous)).toThrow(coded('ERR_CONFIGURATION', 'choose one with "./two#Name"'));
  });
});

describe('values', () => {
  test('text is converted, and names ignore case', () => {
    const pipeline = fromObject(
      probe({ FLAG: 'TRUE', size: '2.5', names: 'a, b,', level: 'high' }),
    );
    const given = { flag: true, size: 2.5, names: ['a', 'b'], level: 'High' };
    expect(pipeline.getElement(Probe).given).toEqual(given);
  });

  test('an empty section is no options', () => {
    expect(fromObject(probe(null)).getElement(Probe).given).toEqual({});
  });

  test('a value can come from the environment', () => {
    expect(fromObject(probe({ key: '${PATH}' })).getElement(Probe).given.key).toBe(
      process.env.PATH,
    );
  });

  test('every built-in element has a short name', async () => {
    const names = ['sequence', 'client-hints-decoder', 'setHeaders', 'JsonBuilder'];
    const cloud = { resourceKey: 'K', baseUrl: 'http://127.0.0.1/' };
    const pipeline = fromObject(
      withElements(
        { elementName: 'CloudRequest', elementParameters: { ...cloud, cache: '10' } },
        { elementName: 'UsageSharing', elementParameters: { url: cloud.baseUrl } },
        ...[...names, 'JavaScriptBuilder', 'DeviceCloud', 'HardwareCloud'].map((elementName) => ({
          elementName,
        })),
      ),
    );
    expect(pipeline.elements).toHaveLength(9);
    await pipeline.close();
  });

  test.each([
    [probe({ sise: 1 }), 'Elements[0] (probe): unknown option "sise"; it takes flag, size'],
    [probe({ size: 'big' }), `"size" must be a number from 0, received 'big'`],
    [probe({ size: '' }), '"size" must be'],
    [probe({ flag: 'yes' }), '"flag" must be true or false'],
    [probe({ flag: null }), '"flag" must be true or false'],
    [probe({ level: 'Middle' }), '"level" must be one of Low, High'],
    [probe({ key: 12345 }), '"key" must be a string that is not empty, received a number'],
    [probe({ key: '${UAGRAPH_NOT_SET}' }), 'key: the environment variable UAGRAPH_NOT_SET'],
    [probe({ size: 1, Size: 2 }), '"size" is given twice'],
    [probe(JSON.parse('{"__proto__": 1}')), 'unknown option "__proto__"'],
    [probe([]), '"elementParameters" must be an object'],
    [withElements({ elementName: 'Devise' }), '"Devise" is neither a module nor one of Probe'],
    [withElements({ elementName: 'node:path' }), 'must give one element class'],
    [withElements({ elementName: 'Sequence', elementParameters: { a: 1 } }), 'unknown option "a"'],
    [
      withElements({ elementName: 'CloudRequest' }),
      'Elements[0]: CloudRequestEngine: "resourceKey"',
    ],
    [
      withElements({ elementName: 'Device', elementParameters: { dataFile: 'file://a/%' } }),
      '"dataFile"',
    ],
    [withElements({ name: 'Device' }), 'Elements[0]: unknown option "name"'],
    [withElements({ SubElements: [{}] }), 'SubElements[0]: "elementName" is required'],
    [withElements('Device'), 'Elements[0]: expected an object'],
    [{ PipelineOptions: { Elements: [], BuildParameters: { x: 1 } } }, 'BuildParameters: unknown'],
    [{ PipelineOptions: {} }, '"Elements" is required'],
    [{}, '"PipelineOptions" is required'],
    [{ version: 2, Steps: [] }, '"version" must be 1, received 2'],
  ])('%j is refused', (configuration, message) => {
    expect(() => fromObject(configuration)).toThrow(coded('ERR_CONFIGURATION', message));
  });
});

test('a pipeline with nothing remote in it opens no connection', async () => {
  const script = `
    let sockets = 0;
    require('node:diagnostics_channel').subscribe('net.client.socket', () => sockets++);
    const { PipelineBuilder } = require('uagraph/pipeline');
    const pipeline = PipelineBuilder.fromFile(process.argv[1]).build();
    for (let i = 0; i < 200; i++) {
      const flowData = pipeline.createFlowData();
      flowData.evidence.add('header.user-agent', 'Fox ' + i);
      flowData.processSync();
    }
    pipeline.close();
    process.on('exit', () => fs.writeSync(1, String(sockets)));`;
  const device = { elementName: 'Device', elementParameters: { dataFile: 'tiny.hash' } };
  const file = write('local.json', JSON.stringify(withElements(device)));
  expect(await runNode(['-e', script, file])).toBe('0');
});
