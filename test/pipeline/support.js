'use strict';
const { execFile } = require('node:child_process');
const { once } = require('node:events');
const http = require('node:http');
const { buffer } = require('node:stream/consumers');
const { setTimeout: sleep } = require('node:timers/promises');
const { PipelineBuilder } = require('uagraph/pipeline');
const { ROOT } = require('../support/environment');

const cleanUps = [];
afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

/** A pipeline that is closed after the test. `logs` holds its messages as "level: text". */
function build(steps, options) {
  const logs = [];
  const levels = ['debug', 'info', 'warn', 'error'];
  const logger = Object.fromEntries(levels.map((l) => [l, (text) => logs.push(`${l}: ${text}`)]));
  const builder = new PipelineBuilder({ logger, ...options });
  for (const step of steps) builder.addParallel([step].flat());
  const pipeline = builder.build();
  cleanUps.push(() => pipeline.close());
  return { pipeline, logs };
}

function start(pipeline, evidence = {}) {
  const flowData = pipeline.createFlowData();
  flowData.evidence.addObject(evidence);
  return flowData;
}

const run = (pipeline, evidence) => start(pipeline, evidence).process();

/** A loopback server that is closed after the test. Assign `handler` to change its behaviour. */
async function serve(handler) {
  const state = { handler, requests: [] };
  const server = http.createServer(async (request, response) => {
    const { method, headers } = request;
    const url = new URL(request.url, state.url);
    const body = await buffer(request).catch(() => Buffer.alloc(0));
    const seen = { method, headers, url, body, time: performance.now() };
    state.requests.push(seen);
    state.handler(seen, response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  state.url = `http://127.0.0.1:${server.address().port}/`;
  cleanUps.push(() => server.close().closeAllConnections());
  return state;
}

const property = (Name, Type, more) => ({ Name, Type, Category: 'Test', ...more });
const DEVICE_PROPERTIES = [
  property('BrowserName', 'String'),
  property('IsMobile', 'Boolean'),
  property('HardwareName', 'Array'),
  property('ScreenPixelsWidth', 'Int32', { EvidenceProperties: ['screenpixelswidthjavascript'] }),
  property('ScreenPixelsWidthJavaScript', 'JavaScript', { DelayExecution: true }),
  property('OEM', 'String'),
];
const OWL = {
  browsername: 'Unknown',
  ismobile: true,
  hardwarename: ['Barn', 'Tawny'],
  screenpixelswidth: 390,
  screenpixelswidthjavascript: null,
  screenpixelswidthjavascriptdelayexecution: true,
  oem: null,
  oemnullreason: 'Nobody owns an owl',
};
const CLOUD_REPLIES = {
  evidencekeys: [
    ...['header', 'query', 'cookie'].map((prefix) => `${prefix}.User-Agent`),
    ...['tac', 'nativemodel', 'date-of-birth', 'resource'].map((field) => `query.${field}`),
  ],
  accessibleproperties: {
    Products: {
      device: { DataTier: 'CloudV4', Properties: DEVICE_PROPERTIES },
      hardware: {
        Properties: [property('Profiles', 'Array', { ItemProperties: DEVICE_PROPERTIES })],
      },
      starsign: { Properties: [property('StarSign', 'String')] },
    },
  },
  json: { device: OWL, hardware: { profiles: [OWL, OWL] }, starsign: { starsign: 'Leo' } },
};

/** Answers in the cloud service's published shapes, with the "Owl" of the tiny data file. */
function answerAsCloud({ url }, response) {
  response.end(JSON.stringify(CLOUD_REPLIES[url.pathname.split('/').pop()]));
}

async function until(condition) {
  for (const deadline = Date.now() + 30_000; !condition(); await sleep(5)) {
    if (Date.now() > deadline) throw new Error(`Timed out waiting for ${condition}`);
  }
}

/** Runs Node to its end, and rejects unless it exits with 0. */
function runNode(args, options) {
  return new Promise((resolve, reject) => {
    execFile(process.execPath, args, { cwd: ROOT, timeout: 50_000, ...options }, (error, stdout) =>
      error ? reject(error) : resolve(stdout),
    );
  });
}

const coded = (code, message = '') =>
  expect.objectContaining({ code, message: expect.stringContaining(message) });

module.exports = { answerAsCloud, build, coded, run, runNode, serve, sleep, start, until };
