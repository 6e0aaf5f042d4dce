'use strict';
const { randomBytes } = require('node:crypto');
const { Readable } = require('node:stream');
const { text } = require('node:stream/consumers');
const zlib = require('node:zlib');
const { Gateway, RestBinding } = require('uagraph/gateway');
const { MemoryChannel, filter, send, startGateway, until } = require('./support/http');

const fails = filter(() => Promise.reject(new Error('secret detail')));
const reads = filter((context) => context.content());

describe('the order of steps', () => {
  function traced({ failInput = false } = {}) {
    const order = [];
    const note = (name, runs) => filter(() => void order.push(name), runs);
    const channel = (name, runs) => ({
      channel: new MemoryChannel(),
      runs,
      message: () => void order.push(name),
    });
    const gateway = new Gateway({
      inputFilters: [...(failInput ? [fails] : []), note('in'), note('in fault', 'fault')],
      inputChannels: [channel('in channel'), channel('in channel always', 'always')],
      binding: { name: 'test', execute: () => void order.push('binding') },
      outputFilters: [note('out'), note('out always', 'always')],
      outputChannels: [channel('out channel'), channel('out channel fault', 'fault')],
    });
    gateway.on('complete', () => order.push('complete'));
    return gateway.handle({}).then(({ status }) => [status, ...order].join(', '));
  }

  test('is filters, channels, binding, filters, channels', async () => {
    expect(await traced()).toBe(
      '200, in, in channel, in channel always, binding, out, out always, out channel, complete',
    );
  });

  test('after a fault, holds only the fault and always steps', async () => {
    expect(await traced({ failInput: true })).toBe(
      '500, in fault, in channel always, out always, out channel fault, complete',
    );
  });

  test('skips the binding when an input filter has answered', async () => {
    const execute = jest.fn();
    const gateway = new Gateway({
      inputFilters: [filter((context) => context.respond(403, 'no', 'text/plain'))],
      binding: { name: 'test', execute },
    });
    const { status, body } = await gateway.handle({ body: 'request' });
    expect([status, `${body}`, execute.mock.calls]).toEqual([403, 'no', []]);
  });
});

test('each request has filters and properties of its own', async () => {
  const counting = {
    name: 'counting',
    create: () => ({
      calls: 0,
      execute(context) {
        context.properties.set(context.id, 'seen');
        context.setContent(`${++this.calls} ${context.properties.size}`);
      },
    }),
  };
  const gateway = new Gateway({ inputFilters: [counting] });
  const answers = await Promise.all([gateway.handle({}), gateway.handle({})]);
  expect(answers.map(({ body }) => `${body}`)).toEqual(['1 1', '1 1']);
});

test('rewrite changes the path and the query separately', async () => {
  const urls = [];
  const rewriting = filter((context) => {
    for (const change of [{ path: '/new?' }, { query: { a: null, c: 'x y' } }]) {
      context.rewrite(change);
      urls.push(context.request.url);
    }
  });
  await new Gateway({ inputFilters: [rewriting] }).handle({ url: '/old?a=1&b=2' });
  expect(urls).toEqual(['/new%3F?a=1&b=2', '/new%3F?b=2&c=x+y']);
});

describe('a failure', () => {
  test("gives away neither the request's body nor the error", async () => {
    const { url, faults } = await startGateway({ inputFilters: [fails] });
    const answer = await send(url, { body: 'my password' });
    expect(answer.status).toBe(500);
    expect(answer.json()).toEqual({ error: 'ERR_GATEWAY_STEP', message: 'Internal Server Error' });
    expect(faults.map(({ message }) => message)).toEqual(['secret detail']);
  });

  test('has the status and body that the filter chose', async () => {
    const refuses = filter((context) => context.fail(new Error(), { status: 422, body: 'why' }));
    const { status, body } = await new Gateway({ inputFilters: [refuses] }).handle({});
    expect([status, `${body}`]).toEqual([422, 'why']);
  });

  test('that is not fatal is reported, and the request goes on', async () => {
    const warns = filter((context) => context.fail(new Error('minor'), { fatal: false }));
    const { url, faults } = await startGateway({ inputFilters: [warns] });
    expect(await send(url, { body: 'echo' })).toMatchObject({ status: 200, text: 'echo' });
    expect(faults).toHaveLength(1);
  });

  test("leaves the request's body for an input fault channel", async () => {
    const channel = new MemoryChannel();
    const inputChannels = [{ channel, runs: 'fault' }];
    await new Gateway({ inputFilters: [fails], inputChannels }).handle({ body: 'keep me' });
    expect(channel.texts).toEqual(['keep me']);
  });

  test('does not inherit the headers of the answer that it replaces', async () => {
    const cached = filter((context) => void (context.responseHeaders['cache-control'] = 'public'));
    const { headers } = await new Gateway({ outputFilters: [cached, fails] }).handle({});
    expect(headers).not.toHaveProperty('cache-control');
  });

  test.each([
    ['a factory that throws', { name: 'x', create: () => JSON.parse('{') }],
    ['a thrown null', filter(() => Promise.reject(null))],
    ['an impossible status', filter((context) => void (context.status = 42))],
    ['a body that is a number', filter((context) => context.setContent(42))],
    ['a line break in a header', filter((context) => void (context.responseHeaders.a = 'b\r\nc'))],
  ])('such as %s gives 500', async (_, bad) => {
    const { url, faults } = await startGateway({ outputFilters: [bad] });
    expect((await send(url)).status).toBe(500);
    expect(faults).toHaveLength(1);
  });

  test('in a listener does not reach the caller', async () => {
    const warn = jest.spyOn(process, 'emitWarning').mockImplementation(() => {});
    const gateway = new Gateway().on('complete', () => JSON.parse('{'));
    gateway.on('complete', () => Promise.reject(new Error('later')));
    expect((await gateway.handle({})).status).toBe(200);
    await until(() => warn.mock.calls.length === 2);
    warn.mockRestore();
  });
});

describe('the content', () => {
  test('is echoed byte for byte without a binding, however large', async () => {
    const body = randomBytes(300_000);
    const { url } = await startGateway({ maxContentBytes: 10 });
    const answer = await send(url, { body, headers: { 'content-type': 'image/png' } });
    expect(answer.bytes.equals(body)).toBe(true);
    expect(answer.headers['content-type']).toBe('image/png');
  });

  test.each([
    ['declared', (size) => 'x'.repeat(size)],
    ['chunked', (size) => ['x'.repeat(size - 1), 'x']],
  ])('gets 413 one byte past the limit when %s and buffered', async (_, bodyOf) => {
    const { url } = await startGateway({ inputFilters: [reads], maxContentBytes: 100 });
    expect((await send(url, { body: bodyOf(100) })).status).toBe(200);
    const answer = await send(url, { body: bodyOf(101) });
    expect([answer.status, answer.json().error]).toEqual([413, 'ERR_GATEWAY_BODY_TOO_LARGE']);
  });

  test('gets 413 while a large upload is still arriving', async () => {
    const { url } = await startGateway({ inputFilters: [reads], maxContentBytes: 100 });
    const body = Array(100).fill(Buffer.alloc(100_000));
    const headers = { connection: 'keep-alive' };
    expect((await send(url, { body, headers })).status).toBe(413);
  });

  test('can still be streamed after it proved too large', async () => {
    const tries = filter((context) => context.content().catch(() => {}));
    const gateway = new Gateway({ inputFilters: [tries], maxContentBytes: 3 });
    const stream = Readable.from(['ab', 'cd', 'ef'], { objectMode: false });
    expect(await text((await gateway.handle({ body: stream })).body)).toBe('abcdef');
  });

  test.each([
    ['gzip', zlib.gzipSync('héllo'), 200, 'HÉLLO'],
    ['br', zlib.brotliCompressSync('héllo'), 200, 'HÉLLO'],
    ['gzip', zlib.gzipSync(Buffer.alloc(100_000)), 413, 'ERR_GATEWAY_BODY_TOO_LARGE'],
    ['gzip', 'not gzip', 400, 'ERR_GATEWAY_BAD_ENCODING'],
    ['compress', 'x', 415, 'ERR_GATEWAY_BAD_ENCODING'],
  ])('is decoded for a filter (%s, case %#)', async (encoding, body, status, expected) => {
    const upper = filter(async (context) =>
      context.setContent((await context.text()).toUpperCase()),
    );
    const { url } = await startGateway({ inputFilters: [upper], maxContentBytes: 1000 });
    const answer = await send(url, { body, headers: { 'content-encoding': encoding } });
    expect(answer).toMatchObject({ status, text: expect.stringContaining(expected) });
    expect(answer.headers).not.toHaveProperty('content-encoding');
  });
});

test.each([
  [() => new Gateway({ inputFilter: [] }), /unknown option "inputFilter"/],
  [() => new Gateway({ inputFilters: [() => {}] }), /a method create\(\)/],
  [() => new Gateway({ inputFilters: [filter(() => {}, 'often')] }), /normal, fault, always/],
  [() => new Gateway({ outputChannels: [{ channel: new MemoryChannel(), wait: true }] }), /wait/],
  [() => new RestBinding(), /"baseAddress" must be an http or https URL, and is missing/],
  [() => new RestBinding({ baseAddress: 'localhost:3000' }), /http or https URL/],
  [() => new RestBinding({ baseAddress: 'http://localhost/?a=1' }), /no user, password, query/],
  [() => new RestBinding({ baseAddress: 'http://localhost', timeout: 0 }), /received 0/],
])('a wrong option is refused at once (%#)', (make, message) => {
  expect(make).toThrow(message);
  expect(make).toThrow(expect.objectContaining({ code: 'ERR_CONFIGURATION' }));
});
