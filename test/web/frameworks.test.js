'use strict';
const { text } = require('node:stream/consumers');
const { detect } = require('uagraph');
const { DeviceEngine, ElementData, PipelineBuilder } = require('uagraph/pipeline');
const { element, FRAMEWORKS, send, sendRaw, start, until, USER_AGENTS } = require('./servers');

const IPHONE = { 'User-Agent': USER_AGENTS.iPhone };
const FORM = { 'Content-Type': 'application/x-www-form-urlencoded' };
const list = (header) => header.split(', ');
const pipelineOf = (...elements) =>
  elements.reduce((builder, each) => builder.add(each), new PipelineBuilder()).build();

/** A pipeline that counts its results and their disposals, and waits for `gate` in between. */
function countingPipeline(gate) {
  const counts = { made: 0, disposed: 0 };
  class Counted extends ElementData {
    propertyNames = () => [];
    readProperty = () => undefined;
    dispose = () => counts.disposed++;
  }
  const counter = element({
    dataKey: 'count',
    process: () => (counts.made++, new Counted(counter)),
  });
  return {
    counts,
    pipeline: pipelineOf(counter, element({ dataKey: 'gate', process: () => gate })),
  };
}

describe.each(Object.keys(FRAMEWORKS))('%s', (framework) => {
  test('gives the device, and asks for the hints that the data reads', async () => {
    const headers = { 'User-Agent': USER_AGENTS.android, 'Sec-CH-UA-Model': '"SM-S928B"' };
    const response = await send(await start(framework), { headers });
    expect(response.json().device).toEqual(detect(headers));
    expect(response.json().device.hardwareModel).toBe('SM-S928B');
    expect(list(response.headers['accept-ch'])).toEqual(
      expect.arrayContaining(['Sec-CH-UA-Model', 'Sec-CH-UA-Platform-Version']),
    );
    expect(response.headers).not.toHaveProperty('critical-ch');
    expect(response.headers).not.toHaveProperty('vary');
  });

  test('merges with the headers already set', async () => {
    const before = { 'Accept-CH': 'Sec-CH-DPR,sec-ch-ua-model', Vary: 'Origin' };
    const origin = await start(framework, { clientHints: 'critical', vary: true }, before);
    const { headers } = await send(origin);
    expect(list(headers['accept-ch']).slice(0, 2)).toEqual(['Sec-CH-DPR', 'sec-ch-ua-model']);
    expect(headers['accept-ch'].match(/model/gi)).toHaveLength(1);
    expect(list(headers['critical-ch'])).toContain('Sec-CH-UA-Model');
    expect(list(headers.vary)).toEqual(
      expect.arrayContaining(['Origin', 'User-Agent', 'Sec-CH-UA-Model']),
    );
  });

  test('believes neither the query string nor forwarding headers unless told to', async () => {
    const pipeline = pipelineOf(new DeviceEngine());
    const path = `/?User-Agent=${encodeURIComponent(USER_AGENTS.mac)}&other=1`;
    const headers = { ...IPHONE, 'X-Forwarded-For': '192.0.2.7', 'X-Forwarded-Proto': 'https' };
    const ask = async (options) =>
      (await send((await start(framework, options)) + path, { headers })).json();

    expect((await ask()).device).toEqual(detect(IPHONE));
    const wary = await ask({ pipeline });
    expect(wary.device).toEqual(detect(IPHONE));
    expect(wary.evidence).toMatchObject({
      'server.client-ip': '127.0.0.1',
      'header.protocol': 'http',
    });

    const trusting = await ask({ pipeline, query: ['user-agent'], trustProxy: true });
    expect(trusting.device).toEqual(detect(USER_AGENTS.mac));
    expect(trusting.evidence).toMatchObject({
      'server.client-ip': '192.0.2.7',
      'header.protocol': 'https',
    });
    expect(trusting.evidence['query.other']).toBeUndefined();
  });

  test('disposes of each FlowData once, after the response', async () => {
    const { counts, pipeline } = countingPipeline();
    const origin = await start(framework, { pipeline, clientScript: true });
    await Promise.all(['/', '/missing', '/51Degrees.core.js'].map((path) => send(origin + path)));
    await until(() => counts.disposed >= 3);
    expect(counts).toEqual({ made: 3, disposed: 3 });
  });

  test.each([
    ['while an element works', '/', new Promise(() => {})],
    ['while the application works', '/never', undefined],
  ])('disposes of every FlowData of a client that leaves %s', async (_, path, gate) => {
    const { counts, pipeline } = countingPipeline(gate);
    const request = [`GET ${path} HTTP/1.1`, 'Host: example.com', ''];
    // The second and third responses wait behind the first.
    const socket = sendRaw(
      await start(framework, { pipeline }),
      ...request,
      ...request,
      ...request,
      '',
    );
    await until(() => counts.made === 3);
    expect(counts.disposed).toBe(0);
    socket.destroy();
    await until(() => counts.disposed === 3);
  });

  test('answers when an element fails', async () => {
    const error = jest.fn();
    const broken = element({ dataKey: 'device', process: () => Promise.reject(new Error('down')) });
    const origin = await start(framework, { pipeline: pipelineOf(broken), logger: { error } });
    expect((await send(origin, { headers: IPHONE })).json().device).toEqual(detect(IPHONE));
    expect(error.mock.calls).toEqual([['"device" failed: down']]);
  });

  test("leaves the application's body alone, whatever its size", async () => {
    const origin = await start(framework, { clientScript: true });
    const body = `user-agent=${'x'.repeat(200_000)}`;
    const response = await send(origin, { body, headers: { 'Content-Type': 'text/plain' } });
    expect(response.json().body).toBe(body);
  });

  test('serves the script and the JSON only when asked to', async () => {
    const off = await send(`${await start(framework)}/51Degrees.core.js`);
    expect(off.text).not.toContain('XMLHttpRequest');

    const origin = await start(framework, { clientScript: true }, { Vary: 'Origin' });
    const script = await send(`${origin}/51Degrees.core.js?v=2`, { headers: IPHONE });
    const json = await send(`${origin}/51dpipeline/json`, {
      headers: { ...IPHONE, ...FORM },
      body: '51D_ScreenPixelsWidth=1179&session-id=abc&sequence=1',
    });
    expect(script.headers['content-type']).toBe('application/x-javascript');
    expect(script.text).toContain('XMLHttpRequest');
    expect(json.headers['content-type']).toBe('application/json');
    expect(json.json()).toMatchObject({
      sequence: { 'session-id': 'abc', sequence: 2 },
      device: { ismobile: true, screenpixelswidth: 1179 },
    });
    for (const { headers, text } of [script, json]) {
      expect(headers['cache-control']).toBe('private, max-age=1800');
      expect(headers['content-length']).toBe(String(text.length));
      expect(list(headers.vary)).toEqual(
        expect.arrayContaining(['Origin', 'User-Agent', 'Cookie']),
      );
    }

    const revalidate = (headers, method) =>
      send(`${origin}/51Degrees.core.js`, {
        method,
        headers: { ...headers, 'If-None-Match': script.headers.etag },
      });
    expect(await revalidate(IPHONE)).toMatchObject({ status: 304, text: '' });
    expect(await revalidate({ 'User-Agent': USER_AGENTS.mac }, 'HEAD')).toMatchObject({
      status: 200,
      text: '',
    });
  });

  test('refuses a form past the limit, declared or streamed', async () => {
    const url = `${await start(framework, { clientScript: true })}/51dpipeline/json`;
    const post = async (size, headers) =>
      (await send(url, { body: 'a='.padEnd(size, 'x'), headers: { ...FORM, ...headers } })).status;
    const chunked = { 'Transfer-Encoding': 'chunked' };
    expect([await post(65536), await post(65536, chunked)]).toEqual([200, 200]);
    expect([await post(65537), await post(65537, chunked)]).toEqual([413, 413]);
    expect(await post(3_000_000, { ...chunked, Connection: 'keep-alive' })).toBe(413);
    expect(await post(10, { 'Content-Type': 'application/json' })).toBe(415);
  });

  test('takes a form that stops halfway as no fault of its own', async () => {
    const error = jest.fn();
    const origin = await start(framework, { clientScript: true, logger: { error } });
    const head = ['POST /51dpipeline/json HTTP/1.1', 'Host: example.com', 'Content-Length: 100'];
    await text(sendRaw(origin, ...head, '', 'a=1').end());
    expect((await send(origin)).status).toBe(200);
    expect(error).not.toHaveBeenCalled();
  });

  test.each([
    ['headers alone', {}],
    ['a pipeline', { clientScript: true, query: true, trustProxy: true }],
  ])('takes malformed requests with %s', async (_, options) => {
    const error = jest.fn();
    const origin = await start(framework, { ...options, logger: { error } });
    const HEADERS = [
      [],
      ['Cookie: a=100%; %=%E0%A4%A; =; ;;; __proto__=1; 51D_ProfileIds=%', 'Cookie: constructor=2'],
      [
        'Cookie: 51D_GetHighEntropyValues=!!!; 51D_ScreenPixelsWidth=NaN; 51D_StructuredUserAgent={"',
      ],
      ['Referer: /page', 'X-Forwarded-For: ,,', 'X-Forwarded-Proto: \xff'],
      ['__proto__: 1', 'constructor: 2', 'get: 3', 'headers: 4', 'toString: 5'],
      ['User-Agent: one', 'User-Agent: two', 'Sec-CH-UA: "a', 'Sec-CH-UA: \\'],
      ['User-Agent: \xff\xfe\xc0\x80', 'Sec-CH-UA-Model: "\xed\xa0\x80"', 'If-None-Match: "'],
      [`User-Agent: ${'(a'.repeat(7000)}`],
    ];
    const query = '?__proto__=1&__proto__[x]=2&%=%zz&=&a=%ED%A0%80&sequence=1e999';
    const targets = ['GET /', options.clientScript && 'GET /51Degrees.core.js'].filter(Boolean);
    for (const target of targets) {
      for (const headers of HEADERS) {
        const head = [`${target}${query} HTTP/1.1`, 'Host: example.com', 'Connection: close'];
        const reply = await text(sendRaw(origin, ...head, ...headers, '', ''));
        expect([headers, reply.slice(0, 12)]).toEqual([headers, 'HTTP/1.1 200']);
      }
    }
    expect(error).not.toHaveBeenCalled();
    expect({}.x).toBeUndefined();
  });
});
