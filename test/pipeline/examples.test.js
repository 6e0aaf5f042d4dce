'use strict';
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const path = require('node:path');
const { gunzipSync } = require('node:zlib');
const { ROOT, temporaryFolder } = require('../support/environment');
const { tinyData } = require('../support/tiny-data');
const { answerAsCloud, runNode, serve } = require('./support');

const folder = temporaryFolder();
const example = (name) => path.join(ROOT, 'examples/pipeline', name);
const runExample = (name, args = [], env = {}) =>
  runNode([example(name), ...args], { env: { ...process.env, ...env } });

describe('star signs', () => {
  test('hard-coded', async () => {
    expect(await runExample('star-sign/hard-coded.js', ['2000-01-20'])).toBe('Aquarius\n');
    expect(await runExample('star-sign/hard-coded.js', ['soon'])).toMatch(/YYYY-MM-DD/);
  });

  test('from a data file, with a cache', async () => {
    expect(await runExample('star-sign/data-file.js')).toContain('Leo (requests: 3, computed: 1)');
  });

  test('from the cloud', async () => {
    const { url, requests } = await serve(answerAsCloud);
    expect(await runExample('star-sign/cloud.js', [url, 'KEY'])).toBe('Leo\n');
    expect(String(requests.at(-1).body)).toContain('date-of-birth=1992-08-01');
  });

  test('from client-side evidence', async () => {
    const child = spawn(process.execPath, [example('star-sign/client-side.js'), '0']);
    try {
      const url = String((await once(child.stdout, 'data'))[0]).trim();
      expect(await (await fetch(`${url}51Degrees.core.js`)).text()).toContain('51D_DateOfBirth');
      const body = new URLSearchParams({ '51D_DateOfBirth': '1980-12-25' });
      const reply = await fetch(`${url}51dpipeline/json`, { method: 'POST', body });
      expect((await reply.json()).starsign.starsign).toBe('Capricorn');
    } finally {
      child.kill();
    }
  });
});

describe('devices', () => {
  test.each(['on-premise.js', 'from-file.js'])('%s', async (name) => {
    const output = await runExample(name);
    expect(output).toContain('browserName: Firefox');
    expect(output.match(/hardwareName: Galaxy S24 Ultra/g)).toHaveLength(2);
  });

  test('metrics.js', async () => {
    expect(await runExample('metrics.js')).toContain('Metrics: method (string) = "PREDICTIVE"');
  });

  test('cloud.js and cloud.yaml', async () => {
    const { url } = await serve(answerAsCloud);
    expect(await runExample('cloud.js', ['KEY', url])).toContain('35925406: Barn,Tawny; Barn');
    const env = { RESOURCE_KEY: 'KEY', CLOUD_URL: url };
    expect(await runExample('from-file.js', [example('cloud.yaml')], env)).toContain('Barn,Tawny');
  });

  test('usage-sharing.yaml', async () => {
    const { url, requests } = await serve((_request, response) => response.end());
    await runExample('from-file.js', [example('usage-sharing.yaml')], { SHARING_URL: url });
    expect(String(gunzipSync(requests[0].body)).match(/<Device>/g)).toHaveLength(4);
  });

  test('updates.js', async () => {
    const { url } = await serve((_request, response) => response.end(tinyData()));
    const output = await runExample('updates.js', [path.join(folder, 'new.hash'), url, 'SECRET']);
    expect(output).toMatch(/Now on data of 2020-01-01.*On demand: not-modified/s);
    expect(output).not.toContain('SECRET');
  });
});
