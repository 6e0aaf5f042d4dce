'use strict';
const { randomBytes } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const { NatsChannel } = require('uagraph/gateway');
const { describeWithProgram, temporaryFolder } = require('../support/environment');
const { afterTest, freePort, send, startGateway, until } = require('./support/http');
const { natsClient, startAzurite, startNats } = require('./support/processes');

const folder = temporaryFolder();

describeWithProgram('nats-server')('NatsChannel', () => {
  let server;
  beforeAll(async () => (server = await startNats(path.join(folder, 'shared'))));
  afterAll(() => server.kill());

  function channelFor(subject, options) {
    const channel = new NatsChannel({ servers: server.url, subject, ...options });
    afterTest(() => channel.close());
    return channel;
  }

  test('makes its stream, and stores a repeated id once', async () => {
    const channel = channelFor('ids.a');
    const message = {
      id: '1',
      body: randomBytes(50),
      contentType: 'a/b',
      properties: { P: 'q\r\nR: s' },
    };
    await channel.send(message);
    await channel.send(message);
    const [stored, ...others] = await (await natsClient(server.url)).readAll('IDS_A');
    expect([Buffer.from(stored.data), others]).toEqual([message.body, []]);
    expect(['Content-Type', 'P', 'R'].map((name) => stored.headers.get(name))).toEqual([
      'a/b',
      'q R: s',
      '',
    ]);
  });

  test('acknowledges only after the handler has succeeded', async () => {
    const { manager } = await natsClient(server.url);
    const pending = async () => (await manager.consumers.info('ACKS', 'uagraph')).num_ack_pending;
    const channel = channelFor('acks');
    const deliveries = [];
    await channel.send('x');
    await channel.receive(async ({ id }) => {
      if (deliveries.push([id, await pending()]) === 1) throw new Error('not yet');
    });
    await until(async () => deliveries.length === 2 && (await pending()) === 0);
    expect(deliveries).toEqual(Array(2).fill([deliveries[0][0], 1]));
  });

  test('keeps a message from other receivers while its handler is slow, and through close', async () => {
    const [first, second] = [1, 2].map(() => channelFor('slow', { ackWait: 900 }));
    const events = [];
    await first.send('x');
    await first.receive(async () => (events.push('start'), await sleep(1500), events.push('end')));
    await until(() => events.length);
    await second.receive(() => events.push('again'));
    await first.close();
    const { manager } = await natsClient(server.url);
    await until(
      async () => (await manager.consumers.info('SLOW', 'uagraph')).num_ack_pending === 0,
    );
    expect(events).toEqual(['start', 'end']);
  });

  test("passes a message over the server's limit by reference", async () => {
    const body = randomBytes(2 ** 20);
    await expect(channelFor('large').send(body)).rejects.toMatchObject({
      code: 'ERR_CHANNEL_MESSAGE_TOO_LARGE',
    });
    const { connectionString, kill } = await startAzurite();
    afterTest(kill);
    const channel = channelFor('large', {
      largeMessages: { connectionString, container: 'large' },
    });
    await channel.send({ body, contentType: 'a/b' });
    const message = await new Promise((resolve) => channel.receive(resolve));
    expect([message.body.equals(body), message.contentType]).toEqual([true, 'a/b']);
  });

  test('logs in with the user and password of its address', async () => {
    const config = path.join(folder, 'users.conf');
    fs.writeFileSync(config, 'authorization { user: app, password: "p@ss" }');
    const guarded = await startNats(path.join(folder, 'guarded'), { args: ['-c', config] });
    afterTest(guarded.kill);
    const as = (login) => channelFor('a', { servers: `nats://${login}@127.0.0.1:${guarded.port}` });
    await as('app:p%40ss').send('x');
    await expect(as('app:wrong').send('x')).rejects.toThrow(/could not open: Authorization/);
  });

  test('as an output loses nothing to a server that starts late and then restarts', async () => {
    const port = await freePort();
    const channel = channelFor('late', { servers: `127.0.0.1:${port}` });
    const { url, gateway } = await startGateway({
      outputChannels: [{ channel, queue: { attempts: 20 } }],
    });
    for (const sent of [1, 2]) {
      expect((await send(url, { body: `${sent}` })).status).toBe(200);
      const late = await startNats(path.join(folder, 'late'), { port });
      afterTest(late.kill);
      await until(() => gateway.statistics()[0].sent === sent);
      const { readAll, connection } = await natsClient(late.url);
      expect((await readAll('LATE')).map((message) => message.string())).toEqual(
        ['1', '2'].slice(0, sent),
      );
      await connection.close();
      late.signal('SIGINT');
      await late.exited;
    }
  });
});
