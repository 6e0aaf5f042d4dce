'use strict';
const { once } = require('node:events');
const http = require('node:http');
const { text } = require('node:stream/consumers');

const EVIDENCE_KEYS = ['header.user-agent', 'query.User-Agent', 'cookie.user-agent', 'query.tac'];
const PRODUCTS = {
  device: {
    DataTier: 'Free',
    Properties: [
      { Name: 'IsMobile', Type: 'Boolean', Category: 'Device' },
      { Name: 'Absent', Type: 'String' },
      { Name: 'Bare', Type: 'String' },
      { Name: 'Width', Type: 'Int32', EvidenceProperties: ['script'] },
      { Name: 'Script', Type: 'JavaScript', DelayExecution: true },
      { Name: 'SetHeaderBrowserAccept-CH', Type: 'String' },
    ],
  },
  hardware: {
    Properties: [
      {
        Name: 'Profiles',
        Type: 'Array',
        ItemProperties: [{ Name: 'HardwareName', Type: 'Array' }],
      },
    ],
  },
  stars: { Properties: [{ Name: 'Sign', Type: 'String' }] },
};
const ANSWER = {
  device: {
    ...{ ismobile: true, absent: null, absentnullreason: 'why', bare: null, width: 0 },
    ...{ script: 'measure()', 'setheaderbrowseraccept-ch': 'A,B' },
  },
  hardware: { profiles: [{ hardwarename: ['Phone'], oem: null }] },
  stars: { sign: 'Leo' },
};

/** The body of the service's reply to a URL. */
function replyTo(url) {
  if (url.includes('evidencekeys')) return JSON.stringify(EVIDENCE_KEYS);
  return JSON.stringify(url.includes('accessibleproperties') ? { Products: PRODUCTS } : ANSWER);
}

/** A cloud service on loopback. Set `failure` to `{ status, body }` to have every POST fail. */
async function startCloud() {
  const cloud = { calls: [] };
  const server = http.createServer(async (request, response) => {
    const { method, url, headers } = request;
    cloud.calls.push({ method, url, origin: headers.origin, body: await text(request) });
    const { status = 200, body = replyTo(url) } = (method === 'POST' && cloud.failure) || {};
    response.writeHead(status, { connection: 'close', 'x-served-by': 'test' }).end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  server.unref();
  cloud.url = `http://127.0.0.1:${server.address().port}/api/`;
  cloud.close = () => server.close();
  return cloud;
}

module.exports = { replyTo, startCloud };
