'use strict';
const { once } = require('node:events');
const http = require('node:http');
const net = require('node:net');
const { text } = require('node:stream/consumers');
const {
  Gateway,
  RestBinding,
  createNodeHandler,
  createNodeUpgradeHandler,
} = require('uagraph/gateway');
const { afterTest, filter, listen, send, until } = require('./support/http');

const UPGRADE = { connection: 'Upgrade', upgrade: 'websocket' };

/** The upstream accepts a WebSocket at /base/chat, greets, and echoes. It echoes requests too. */
async function proxy(steps) {
  const sockets = [];
  const upstream = http.createServer((request, response) => request.pipe(response));
  upstream.on('upgrade', (request, socket) => {
    sockets.push(socket.on('error', () => {}));
    if (request.url !== '/base/chat') {
      return socket.end(`HTTP/1.1 404 No\r\nContent-Length: 900000\r\n\r\n${'x'.repeat(900_000)}`);
    }
    const head =
      'HTTP/1.1 101 OK\r\nConnection: Upgrade\r\nUpgrade: websocket\r\nSec-WebSocket-Accept: k';
    socket.write(`${head}\r\n\r\nhello ${request.headers['x-name']}, `);
    socket.pipe(socket);
  });
  const gateway = new Gateway({
    inputFilters: [filter(({ request }) => void (request.headers['x-name'] = 'filtered'))],
    binding: new RestBinding({ baseAddress: `${await listen(upstream)}/base` }),
    ...steps,
  });
  afterTest(() => gateway.close());
  const server = http.createServer(createNodeHandler(gateway));
  return { url: await listen(server.on('upgrade', createNodeUpgradeHandler(gateway))), sockets };
}

const open = (url) => once(http.get(`${url}/chat`, { headers: UPGRADE, agent: false }), 'upgrade');

test('a WebSocket passes the filters, and then carries bytes both ways', async () => {
  const [response, socket, head] = await open((await proxy()).url);
  expect(response.headers).toMatchObject({ 'sec-websocket-accept': 'k', upgrade: 'websocket' });
  socket.end('echo');
  expect(head + (await text(socket))).toBe('hello filtered, echo');
});

test('a caller that vanishes takes the upstream connection with it', async () => {
  const { url, sockets } = await proxy();
  const [, socket] = await open(url);
  socket.resetAndDestroy();
  await until(() => sockets[0].destroyed);
  expect(sockets).toHaveLength(1);
});

test('a refusal by the upstream is an ordinary response', async () => {
  const { status, bytes } = await send(`${(await proxy()).url}/other`, { headers: UPGRADE });
  expect([status, bytes.length]).toEqual([404, 900_000]);
});

test('a refusal by an output filter closes the upstream connection', async () => {
  const { url, sockets } = await proxy({
    outputFilters: [filter((context) => context.respond(403))],
  });
  expect((await send(`${url}/chat`, { headers: UPGRADE })).status).toBe(403);
  await until(() => sockets[0].destroyed);
});

test('an offer of another protocol is declined, and its request answered', async () => {
  const { url, sockets } = await proxy();
  const headers = { connection: 'Upgrade, HTTP2-Settings', upgrade: 'h2c', 'http2-settings': 'A' };
  expect(await send(url, { headers, body: 'data' })).toMatchObject({ status: 200, text: 'data' });
  expect(sockets).toEqual([]);
});

test.each(['websocket', 'h2c'])(
  'an offer of %s sent too early harms only its own connection',
  async (protocol) => {
    const { url } = await proxy({
      outputFilters: [
        filter(
          ({ request }) =>
            request.url === '/slow' && new Promise((resolve) => setTimeout(resolve, 100)),
        ),
      ],
    });
    const socket = net.connect(new URL(url).port, '127.0.0.1').on('error', () => {});
    const offer = `GET /chat HTTP/1.1\r\nHost: a\r\nConnection: upgrade\r\nUpgrade: ${protocol}\r\n\r\n`;
    socket.resume().write(`GET /slow HTTP/1.1\r\nHost: a\r\n\r\n${offer}`);
    expect((await send(`${url}/slow`)).status).toBe(200);
    socket.destroy();
    expect((await send(`${url}/slow`)).status).toBe(200);
  },
);
