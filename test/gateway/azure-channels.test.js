'use strict';
const { randomBytes } = require('node:crypto');
const { BlobServiceClient } = require('@azure/storage-blob');
const gateway = require('uagraph/gateway');
const { startBroker } = require('./support/amqp');
const { afterTest, startUpstream, until } = require('./support/http');
const { startAzurite } = require('./support/processes');

const { BlobChannel, EventGridChannel, EventHubsChannel, ServiceBusChannel } = gateway;

let azurite;
beforeAll(async () => (azurite = await startAzurite()));
afterAll(() => azurite.kill());

let containers = 0;
const newContainer = () => ({
  connectionString: azurite.connectionString,
  container: `box-${++containers}`,
});

async function blobsIn({ connectionString, container }) {
  const client =
    BlobServiceClient.fromConnectionString(connectionString).getContainerClient(container);
  const blobs = [];
  for await (const { name, properties, metadata } of client.listBlobsFlat({
    includeMetadata: true,
  })) {
    const body = await client.getBlobClient(name).downloadToBuffer();
    blobs.push({ name, contentType: properties.contentType, metadata, body });
  }
  return blobs;
}

function closed(channel) {
  afterTest(() => channel.close());
  return channel;
}

describe('BlobChannel', () => {
  test('makes its container, and a blob for each id', async () => {
    const options = newContainer();
    const channel = closed(new BlobChannel(options));
    const message = {
      id: 'one',
      body: '{}',
      contentType: 'application/json',
      properties: { a: 'b' },
    };
    const body = randomBytes(100);
    await Promise.all([
      channel.send(message),
      channel.send(message),
      channel.send({ id: 'two', body }),
    ]);
    expect(await blobsIn(options)).toMatchObject([
      { name: 'one.json', contentType: 'application/json', metadata: { a: 'b' } },
      { name: 'two', contentType: 'application/octet-stream', body },
    ]);
    expect(channel).toMatchObject({ state: 'open', isEncrypted: false, isAuthenticated: true });
  });

  test('appends in order', async () => {
    const options = newContainer();
    const channel = closed(
      new BlobChannel({ ...options, blobType: 'append', blobName: 'all.log' }),
    );
    await Promise.all(['a\n', 'b\n', 'c\n'].map((line) => channel.send(line)));
    expect((await blobsIn(options)).map(({ name, body }) => `${name} ${body}`)).toEqual([
      'all.log a\nb\nc\n',
    ]);
  });

  test('with a wrong key does not open', async () => {
    const { connectionString, container } = newContainer();
    const wrong = connectionString.replace(/AccountKey=[^;]+/, 'AccountKey=YWJj');
    const channel = closed(new BlobChannel({ connectionString: wrong, container }));
    await expect(channel.send('x')).rejects.toMatchObject({ code: 'ERR_CHANNEL_FAILED' });
  });
});

describe('EventGridChannel', () => {
  async function topic(options, answer = (_, response) => response.end()) {
    const { url, seen } = await startUpstream(answer);
    const channel = closed(
      new EventGridChannel({ endpoint: `${url}/api/events`, accessKey: 'key', ...options }),
    );
    return { channel, seen, events: () => seen.flatMap(({ body }) => JSON.parse(body)) };
  }

  test('sends JSON as data, and whatever JSON would alter as base64', async () => {
    const { channel, seen, events } = await topic({ eventType: 'visit' });
    const contentType = 'application/json';
    const long = '{"id":12345678901234567890}';
    await channel.send({ id: 'one', body: '{"a":1}', contentType });
    await channel.send({ body: long, contentType });
    await channel.send(Buffer.from([255]));
    expect(seen[0].headers['aeg-sas-key']).toBe('key');
    expect(events()).toMatchObject([
      { id: 'one', eventType: 'visit', subject: 'uagraph', dataVersion: '1.0', data: { a: 1 } },
      { data: { contentType, base64: btoa(long) } },
      { data: { contentType: 'application/octet-stream', base64: '/w==' } },
    ]);
  });

  test('passes by reference a message that its encoding takes over the limit', async () => {
    const largeMessages = newContainer();
    const { channel, events } = await topic({ largeMessages });
    const body = randomBytes(800_000);
    await channel.send(body);
    const [blob] = await blobsIn(largeMessages);
    expect(events()).toMatchObject([
      { eventType: 'Reference', data: `${largeMessages.container},${blob.name}` },
    ]);
    expect(blob.body.equals(body)).toBe(true);
  });

  test('reports a refusal', async () => {
    const { channel } = await topic({}, (_, response) => response.writeHead(401).end());
    await expect(channel.send('x')).rejects.toMatchObject({ code: 'ERR_CHANNEL_FAILED' });
  });
});

describe.each([
  ['ServiceBusChannel', (options) => new ServiceBusChannel({ queue: 'jobs', ...options })],
  [
    'EventHubsChannel',
    (options) =>
      new EventHubsChannel({
        eventHub: 'jobs',
        tier: 'basic',
        checkpoints: newContainer(),
        ...options,
      }),
  ],
])('%s', (_, make) => {
  test('carries bytes, type, id and properties, by reference if large', async () => {
    const broker = await startBroker();
    const largeMessages = newContainer();
    const channel = closed(make({ connectionString: broker.connectionString, largeMessages }));
    const small = {
      id: 's',
      body: Buffer.from('{ "a": 1 }'),
      contentType: 'text/x',
      properties: { p: 'q' },
    };
    const large = { ...small, id: 'l', body: randomBytes(256_000) };
    await channel.send(small);
    await channel.send(large);
    expect(broker.addresses).toEqual(['jobs', 'jobs']);
    expect(broker.messages[1].application_properties).toMatchObject({ PassedBy: 'Reference' });
    expect(JSON.parse(broker.messages[1].body.content)).toEqual({
      container: largeMessages.container,
      blob: (await blobsIn(largeMessages))[0].name,
      contentType: 'text/x',
    });

    const received = [];
    await channel.receive((message) => received.push(message));
    await until(() => received.length === 2);
    const comparable = (message) => ({ ...message, body: message.body.toString('hex') });
    expect(received.map(comparable)).toEqual([small, large].map(comparable));
    expect(channel).toMatchObject({ port: broker.port, isEncrypted: false, isAuthenticated: true });
    expect(broker.tokens[0]).toMatch(/^SharedAccessSignature /);
  });

  test('refuses a large message when it has nowhere to put it', async () => {
    const channel = closed(make({ connectionString: (await startBroker()).connectionString }));
    await expect(channel.send(Buffer.alloc(256_000))).rejects.toMatchObject({
      code: 'ERR_CHANNEL_MESSAGE_TOO_LARGE',
      message: expect.stringContaining('largeMessages'),
    });
  });
});

test('Service Bus completes a message only after it is handled', async () => {
  const { connectionString, outcomes, addresses } = await startBroker();
  const channel = closed(
    new ServiceBusChannel({ connectionString, topic: 'news', subscription: 'all' }),
  );
  await channel.send('x');
  const outcomesWhileHandling = [];
  await channel.receive(async () => {
    await new Promise((resolve) => setTimeout(resolve, 50));
    if (outcomesWhileHandling.push([...outcomes]) === 1) throw new Error('not yet');
  });
  await until(() => outcomes.length === 2);
  expect(outcomesWhileHandling).toEqual([[], ['modified']]);
  expect(outcomes).toEqual(['modified', 'accepted']);
  expect(addresses).toEqual(['news', 'news/Subscriptions/all']);
});

test('Event Hubs checkpoints only what is handled, and resumes from there', async () => {
  const { connectionString } = await startBroker();
  const checkpoints = newContainer();
  const options = { connectionString, eventHub: 'hub', checkpoints };
  const checkpoint = async () =>
    (await blobsIn(checkpoints)).find(({ name }) => name.includes('/checkpoint/'))?.metadata
      .sequencenumber;
  const first = closed(new EventHubsChannel(options));
  for (const body of ['a', 'b', 'c']) await first.send(body);

  const handled = [];
  let failures = 0;
  await first.receive(({ body }) => {
    // The vendor's client would skip the event if it saw this mark.
    if (`${body}` === 'b') throw Object.assign(new Error(`try ${++failures}`), { retryable: true });
    handled.push(`${body}`);
  });
  await until(() => failures >= 2);
  await first.close();
  expect([handled, await checkpoint()]).toEqual([['a'], '0']);

  await closed(new EventHubsChannel(options)).receive(({ body }) => handled.push(`${body}`));
  await until(async () => (await checkpoint()) === '2');
  expect(handled).toEqual(['a', 'b', 'c']);
});

test.each([
  ['another container', { container: 'private', blob: 'keys' }],
  ['a path out of the container', { container: 'mine', blob: '../private/keys' }],
  ['a blob that is gone', { container: 'mine', blob: 'gone' }],
])('a reference to %s is not followed', async (_, reference) => {
  const { connectionString, outcomes } = await startBroker();
  const storage = { connectionString: azurite.connectionString };
  await closed(new BlobChannel({ ...storage, container: 'private' })).send({
    id: 'keys',
    body: 'secret',
  });
  const largeMessages = { ...storage, container: 'mine' };
  const channel = closed(new ServiceBusChannel({ connectionString, queue: 'jobs', largeMessages }));
  const handler = jest.fn();
  const errors = [];
  channel.on('error', (error) => errors.push(error.code));
  await channel.send({ body: JSON.stringify(reference), properties: { PassedBy: 'Reference' } });
  await channel.receive(handler);
  await until(() => outcomes.length);
  expect([errors[0], outcomes[0], handler.mock.calls]).toEqual([
    'ERR_CHANNEL_BAD_REFERENCE',
    'modified',
    [],
  ]);
});
