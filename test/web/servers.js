'use strict';
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const http = require('node:http');
const net = require('node:net');
const path = require('node:path');
const { text } = require('node:stream/consumers');
const { FlowElement } = require('uagraph/pipeline');
const { fastifyPlugin, honoMiddleware, koaMiddleware, middleware } = require('uagraph/web');
const { ROOT } = require('../support/environment');

const USER_AGENTS = {
  android:
    'Mozilla/5.0 (Linux; Android 10; K) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/126.0.0.0 Mobile Safari/537.36',
  iPhone:
    'Mozilla/5.0 (iPhone; CPU iPhone OS 17_5 like Mac OS X) AppleWebKit/605.1.15 (KHTML, like Gecko) Version/17.5 Mobile/15E148 Safari/604.1',
  mac: 'Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7) AppleWebKit/605.1.15 (KHTML, like Gecko) Version/17.5 Safari/605.1.15',
};

/** What every test application answers with. */
const report = ({ device, flowData }, body) =>
  JSON.stringify({ device, evidence: flowData?.evidence, body });

const setBefore = (headers) => (req, res, next) => {
  for (const [name, value] of Object.entries(headers)) res.setHeader(name, value);
  next();
};

async function answer(req, res) {
  const body = await text(req).catch(() => undefined);
  if (req.url !== '/never') res.end(report(req, body));
}

const stack = (framework) => (options, headers) =>
  http.createServer(
    require(framework)().use(setBefore(headers)).use(middleware(options)).use(answer),
  );

const never = () => new Promise(() => {});

/** The same application on each framework. It sets `headers` first, and never answers /never. */
const FRAMEWORKS = {
  'node:http'(options, headers) {
    const detectDevice = middleware(options);
    return http.createServer((req, res) =>
      setBefore(headers)(req, res, () => detectDevice(req, res, () => answer(req, res))),
    );
  },
  connect: stack('connect'),
  express: stack('express'),
  async fastify(options, headers) {
    const app = require('fastify')();
    app.addHook('onRequest', async (request, reply) => void reply.headers(headers));
    app.register(fastifyPlugin, options);
    app.all('/', async (request) => report(request, request.body));
    app.get('/never', never);
    await app.ready();
    return app.server;
  },
  koa(options, headers) {
    const app = new (require('koa'))();
    app.silent = true;
    app.use((ctx, next) => (ctx.set(headers), next()));
    app.use(koaMiddleware(options));
    app.use(async (ctx) => {
      ctx.body = ctx.path === '/never' ? await never() : report(ctx.state, await text(ctx.req));
    });
    return http.createServer(app.callback());
  },
  hono(options, headers) {
    const app = new (require('hono').Hono)();
    app.use((c, next) => (Object.entries(headers).forEach((pair) => c.header(...pair)), next()));
    app.use(honoMiddleware(options));
    app.get('/never', never);
    app.all('/', async (c) => c.body(report(c.var, await c.req.text())));
    return require('@hono/node-server').createAdaptorServer({
      fetch: app.fetch,
      overrideGlobalObjects: false,
    });
  },
};

const cleanUps = [];
afterEach(() => Promise.all(cleanUps.splice(0).map((cleanUp) => cleanUp())));

/** Serves until the end of the test, and gives the origin. */
async function listen(serverOrListener) {
  const server =
    typeof serverOrListener === 'function' ? http.createServer(serverOrListener) : serverOrListener;
  await once(server.listen(0, '127.0.0.1'), 'listening');
  cleanUps.push(() => server.close().closeAllConnections?.());
  return `http://127.0.0.1:${server.address().port}`;
}

const start = async (framework, options, headers = {}) =>
  listen(await FRAMEWORKS[framework](options, headers));

/** Runs an example until the end of the test, and gives the address that it prints. */
async function startExample(file) {
  const child = spawn(process.execPath, [path.join(ROOT, 'examples', file), '0'], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  cleanUps.push(() => child.kill());
  for await (const line of child.stdout) return String(line).trim();
  throw new Error(`${file} ended without listening`);
}

async function send(url, { body, ...options } = {}) {
  const method = body === undefined ? 'GET' : 'POST';
  const request = http.request(url, { method, agent: false, ...options });
  const [response] = await once(request.end(body), 'response');
  const content = await text(response);
  const { statusCode: status, headers } = response;
  return { status, headers, text: content, json: () => JSON.parse(content) };
}

/** Sends bytes that an HTTP client would refuse to. The caller closes the socket. */
function sendRaw(origin, ...lines) {
  const socket = net.connect(new URL(origin).port, '127.0.0.1');
  socket.write(Buffer.from(lines.join('\r\n'), 'latin1'));
  return socket;
}

async function until(condition) {
  for (const deadline = Date.now() + 20_000; !condition();) {
    if (Date.now() > deadline) throw new Error(`Timed out waiting for ${condition}`);
    await new Promise((resolve) => setTimeout(resolve, 5));
  }
}

/** An element with the given members. */
const element = (members) => Object.assign(new (class extends FlowElement {})(), members);

module.exports = {
  element,
  FRAMEWORKS,
  listen,
  send,
  sendRaw,
  start,
  startExample,
  until,
  USER_AGENTS,
};
