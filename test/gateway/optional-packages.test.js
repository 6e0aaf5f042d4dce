'use strict';
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { ROOT, temporaryFolder } = require('../support/environment');

const folder = temporaryFolder();
const run = (script, cwd) => JSON.parse(execFileSync(process.execPath, ['-p', script], { cwd }));

test('a channel whose package is missing says what to install', () => {
  fs.cpSync(path.join(ROOT, 'dist/lib'), path.join(folder, 'lib'), { recursive: true });
  fs.mkdirSync(path.join(folder, 'node_modules'));
  for (const name of Object.keys(require('uagraph/package.json').dependencies)) {
    const link = path.join(folder, 'node_modules', name);
    fs.mkdirSync(path.dirname(link), { recursive: true });
    fs.symlinkSync(path.join(ROOT, 'node_modules', name), link, 'junction');
  }
  const connectionString = 'Endpoint=sb://127.0.0.1;SharedAccessKeyName=a;SharedAccessKey=b';
  const channels = {
    NatsChannel: { servers: '127.0.0.1', subject: 'a' },
    BlobChannel: { url: 'http://127.0.0.1', container: 'box' },
    EventGridChannel: { endpoint: 'http://127.0.0.1', accessKey: 'a' },
    EventHubsChannel: { connectionString, eventHub: 'a' },
    ServiceBusChannel: { connectionString, queue: 'a' },
  };
  const script = `JSON.stringify(Object.entries(${JSON.stringify(channels)}).map(([name, options]) => {
    try { new (require('./lib/gateway')[name])(options) } catch (e) { return e.code + ' ' + e.message.split('Run: ')[1] }
  }))`;
  expect(run(script, folder)).toEqual(
    [
      '@nats-io/transport-node @nats-io/jetstream',
      '@azure/storage-blob',
      '@azure/eventgrid',
      '@azure/event-hubs',
      '@azure/service-bus',
    ].map((names) => `ERR_GATEWAY_MISSING_PACKAGE npm install ${names}`),
  );
});

test('no client is loaded with the gateway', () => {
  const loaded = run(
    "require('uagraph/gateway'), JSON.stringify(Object.keys(require.cache))",
    ROOT,
  );
  expect(loaded.filter((file) => /@azure|@nats-io/.test(file))).toEqual([]);
});

test('no published type needs a client', () => {
  const root = path.join(ROOT, 'dist/lib/gateway');
  const declarations = fs
    .readdirSync(root, { recursive: true })
    .filter((name) => name.endsWith('.d.ts'));
  const importsClient = (name) =>
    /['"]@(azure|nats-io)\//.test(fs.readFileSync(path.join(root, name), 'utf8'));
  expect(declarations).toContain('index.d.ts');
  expect(declarations.filter(importsClient)).toEqual([]);
});
