'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { inspect } = require('node:util');
const { detect, Detector } = require('uagraph');
const { ClientHintsDecoder, DeviceEngine } = require('uagraph/pipeline');
const { temporaryFolder } = require('../support/environment');
const { tinyData } = require('../support/tiny-data');
const { build, coded, run, runNode, start } = require('./support');

const folder = temporaryFolder();
const FOX = { 'header.user-agent': 'A Fox' };
const OWL = { 'header.user-agent': 'An Owl' };

function setUp(options, before = []) {
  const engine = new DeviceEngine({ data: tinyData(), ...options });
  const { pipeline } = build([...before, engine]);
  return { engine, pipeline, read: (evidence) => start(pipeline, evidence).processSync().device };
}

describe('results', () => {
  test('with no options, the bundled data answers as detect does', async () => {
    const userAgent = 'Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0';
    const { pipeline } = build([new DeviceEngine()]);
    const { device } = await run(pipeline, { 'header.user-agent': userAgent });
    expect(device.browserName).toBe('Firefox');
    expect(device.toJSON()).toEqual(detect(userAgent));
  });

  test('accessors give plain values, and get gives the reason for a null', () => {
    const { read } = setUp();
    const owl = read(OWL);
    expect([owl.isMobile, owl.hardwareName, owl.screenPixelsWidth, owl.browserName]).toEqual([
      ...[true, ['Barn', 'Tawny'], 390, null],
    ]);
    expect(owl.get('ISMOBILE')).toEqual({ hasValue: true, value: true, noValueMessage: undefined });
    expect(owl.get('BrowserName').noValueMessage).toMatch(/does not know/);
    expect(owl.get('OEM').noValueMessage).toMatch(/profile has no value/);
    expect(read({}).get('isMobile').noValueMessage).toMatch(/not supplied/);
    const unmatched = read({ 'header.user-agent': 'Bat' }).get('isMobile');
    expect(() => unmatched.value).toThrow(coded('ERR_NO_VALUE', 'No profile matched'));
    expect(inspect(owl)).toContain('screenPixelsWidth: 390');
  });

  test('a missing property says why', () => {
    const device = setUp({ properties: ['ismobile'] }).read(OWL);
    const missing = (reason) => expect.objectContaining({ code: 'ERR_PROPERTY_MISSING', reason });
    expect(device.toJSON()).toEqual({ isMobile: true });
    expect(() => device.get('browserName')).toThrow(missing('excluded'));
    expect(() => device.get('batteryCapacity')).toThrow(missing('not-in-data-file'));
  });

  test('metrics say how the answer was reached', () => {
    const owl = setUp({ updateMatchedUserAgent: true }).read(OWL);
    const { deviceId, method, iterations, matchedNodes, difference, drift, userAgents } = owl;
    expect([deviceId, method, iterations, matchedNodes, difference, drift, userAgents]).toEqual([
      ...['2', 'PREDICTIVE', 1, 1, 0, 0, ['___Owl']],
    ]);
    expect(owl.get('MatchingEvidence').value).toEqual(['___Owl']);
    expect(setUp().read(OWL).get('userAgents').noValueMessage).toMatch(/updateMatchedUserAgent/);
  });

  test('options reach the detector', () => {
    const { read } = setUp({ allowUnmatched: true });
    expect(read({ 'header.user-agent': 'Bat' }).browserName).toBe('Firefox');
  });

  test.each([
    [{ cache: true }, '"cache" is not possible'],
    [{ dataFile: 'a.hash' }, 'not both'],
    [{ drift: -1 }, '"drift" must be a whole number from 0'],
    [{ watch: true }, '"watch" needs a data file'],
    [{ updateOnStart: true }, '"updateOnStart" needs'],
    [{ data: undefined, dataFile: 'a', mode: 'mmap', watch: true, tempCopy: false }, '"tempCopy"'],
  ])('%j is refused', (options, message) => {
    expect(() => setUp(options)).toThrow(coded('ERR_CONFIGURATION', message));
  });

  test.each([{}, { mode: 'file', watch: true }])('a missing file is an error: %j', (options) => {
    const create = () => new DeviceEngine({ dataFile: 'absent.hash', ...options });
    expect(create).toThrow(coded('ERR_DATA_FILE_NOT_FOUND', path.resolve('absent.hash')));
  });
});

describe('evidence', () => {
  test('hints, overrides and ids are forwarded', () => {
    const { read } = setUp();
    expect(read({ ...FOX, 'header.Sec-CH-UA-Model': '"Owl"' }).deviceId).toBe('2');
    expect(read({ ...FOX, 'cookie.51D_ScreenPixelsWidth': 800 }).screenPixelsWidth).toBe(800);
    expect(read({ 'query.51D_deviceId': '2' }).isMobile).toBe(true);
  });

  test('evidence that is not accepted, or is too long, cannot make it fail', () => {
    const noise = Object.fromEntries(Array.from({ length: 2000 }, (_, i) => [`query.${i}`, i]));
    const long = { 'header.user-agent': `Fox${'é'.repeat(200_000)}` };
    expect(setUp().read({ ...noise, ...long, 'query.ProfileIds': '2' }).deviceId).toBe('1');
  });

  const encode = (hints) => Buffer.from(JSON.stringify(hints)).toString('base64');

  test('the decoder turns gathered hints into headers', async () => {
    const brands = [{ brand: 'A"B', version: '1' }, null, { brand: 'C', version: '2' }];
    const hints = { brands, fullVersionList: [], mobile: true, model: '', platform: 'Android' };
    const flowData = await run(build([new ClientHintsDecoder()]).pipeline, {
      'query.51D_GetHighEntropyValues': encode({ ...hints, platformVersion: 14 }),
      'cookie.51D_GetHighEntropyValues': encode({ platform: 'Linux' }),
    });
    expect(flowData.get('client-hints').toJSON()).toMatchObject({
      'sec-ch-ua': '"A\\"B";v="1", "C";v="2"',
      'sec-ch-ua-full-version-list': null,
      'sec-ch-ua-mobile': '?1',
      'sec-ch-ua-model': '""',
      'sec-ch-ua-platform': '"Android"',
      'sec-ch-ua-platform-version': null,
    });
  });

  test('the engine prefers decoded hints, and falls back on the evidence', () => {
    const { read } = setUp({}, [new ClientHintsDecoder()]);
    const withHints = (text) =>
      read({ ...FOX, 'query.sec-ch-ua-model': 'Fox', 'cookie.51d_gethighentropyvalues': text });
    // Too long for the native conversion, so only the decoder can have read it.
    expect(withHints(encode({ padding: 'x'.repeat(2000), model: 'Owl' })).deviceId).toBe('2');
    for (const text of ['%%%', encode(null), '']) expect(withHints(text).deviceId).toBe('1');
  });
});

describe('metadata', () => {
  test('properties, components, profiles and values are listed', () => {
    const { engine } = setUp({ properties: ['ScreenPixelsWidth'] });
    expect(engine.properties).toMatchObject({
      screenPixelsWidth: {
        type: 'integer',
        description: 'About ScreenPixelsWidth',
        dataTiers: ['Tiny'],
        available: true,
        evidenceProperties: ['screenPixelsWidthJavaScript'],
      },
      hardwareName: { type: 'string[]', available: false },
      drift: { component: 'Metrics', category: 'Device Metrics', dataTiers: ['Tiny'] },
    });
    expect(engine.info.components).toMatchObject([{ name: 'Everything', defaultProfileId: 1 }]);
    expect([...engine.profiles()].map(({ id }) => id)).toEqual([1, 2]);
    expect(engine.profile(2).values.HardwareName).toEqual(['Barn', 'Tawny']);
    expect(engine.values('IsMobile').map(({ name }) => name)).toEqual(['False', 'True']);
  });
});

describe('reloading', () => {
  const next = tinyData({ browser: 'Next', hint: 'X-New', extraProperty: 'Maker' });

  test('earlier results keep their answers; keys and metadata follow the data', async () => {
    const { engine, pipeline, read } = setUp();
    const before = read(FOX);
    const refreshed = jest.fn();
    engine.onRefresh(refreshed);
    await engine.reload(next);
    expect([before.browserName, before.oem]).toEqual(['Firefox', 'Acme']);
    expect([read(FOX).browserName, read(FOX).maker]).toEqual(['Next', 'Acme']);
    expect(read({ 'header.x-new': 'Owl' }).isMobile).toBe(true);
    expect(pipeline.evidenceKeys).not.toContain('header.sec-ch-ua-model');
    expect(pipeline.properties.map(({ name }) => name)).toContain('maker');
    expect(refreshed.mock.calls).toEqual([[engine.info]]);
  });

  test('bad data is refused, and the old data stays', async () => {
    const { engine, read } = setUp();
    await expect(engine.reload(next.subarray(0, 300))).rejects.toEqual(coded('ERR_UPDATE_LOAD'));
    expect(read(FOX).browserName).toBe('Firefox');
  });

  test('a borrowed detector is followed, and left open', async () => {
    const detector = Detector.open(tinyData());
    const { pipeline, read } = setUp({ data: undefined, detector });
    await detector.reload(next);
    expect(read(FOX).maker).toBe('Acme');
    await pipeline.close();
    expect(detector.detect('Fox').browserName).toBe('Next');
    expect(() => setUp({ detector })).toThrow(coded('ERR_CONFIGURATION', '"data" cannot'));
    detector.dispose();
  });
});

describe('memory', () => {
  test('a disposed result, and a closed engine, refuse to be used', async () => {
    const { engine, pipeline } = setUp();
    const flowData = await run(pipeline, FOX);
    const { device } = flowData;
    flowData.dispose();
    expect(() => device.isMobile).toThrow(coded('ERR_DISPOSED'));
    await pipeline.close();
    expect(() => build([engine])).toThrow(coded('ERR_DISPOSED'));
  });

  // A mapping in /proc shows exactly when native code lets go of a file.
  const onLinux = process.platform === 'linux' ? test : test.skip;
  onLinux('old data goes at once when disposed of, and when collected if not', async () => {
    const dataFile = path.join(folder, 'mapped.hash');
    fs.writeFileSync(dataFile, tinyData());
    const script = `
      const { DeviceEngine, PipelineBuilder } = require('uagraph/pipeline');
      const dataFile = process.argv[1];
      const mapped = () => fs.readFileSync('/proc/self/maps', 'utf8').split(dataFile).length - 1;
      const engine = new DeviceEngine({ dataFile, mode: 'mmap' });
      const pipeline = new PipelineBuilder().add(engine).build();
      const replace = () => {
        fs.copyFileSync(dataFile, dataFile + '.new');
        fs.renameSync(dataFile + '.new', dataFile);
        return engine.reload();
      };
      (async () => {
        const counts = [];
        const kept = pipeline.createFlowData().processSync();
        for (let i = 0; i < 20; i++) await replace();
        counts.push(mapped());
        kept.dispose();
        counts.push(mapped());
        (() => void pipeline.createFlowData().processSync())();
        await replace();
        for (let i = 0; i < 50 && mapped() > 1; i++) await new Promise((r) => setTimeout(r, 5, gc()));
        counts.push(mapped());
        await pipeline.close();
        console.log(JSON.stringify([...counts, mapped()]));
      })();`;
    expect(JSON.parse(await runNode(['--expose-gc', '-e', script, dataFile]))).toEqual([
      2, 1, 1, 0,
    ]);
  });

  test('a million undisposed FlowData fit in a heap of 16 MB', async () => {
    const dataFile = path.join(folder, 'million.hash');
    fs.writeFileSync(dataFile, tinyData());
    const script = `
      const { DeviceEngine, PipelineBuilder } = require('uagraph/pipeline');
      const engine = new DeviceEngine({ dataFile: process.argv[1] });
      const pipeline = new PipelineBuilder().add(engine).build();
      let mobiles = 0;
      for (let i = 0; i < 1e6; i++) {
        const flowData = pipeline.createFlowData();
        flowData.evidence.add('header.user-agent', 'Owl ' + i);
        mobiles += flowData.processSync().device.isMobile;
      }
      console.log(mobiles);`;
    expect(await runNode(['--max-old-space-size=16', '-e', script, dataFile])).toBe('1000000\n');
  });
});
