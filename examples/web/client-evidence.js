'use strict';
// A pipeline with an element of your own, which asks the browser for its time zone.
// node examples/web/client-evidence.js [port]
const express = require('express');
const { DeviceEngine, FlowElement, noValue, PipelineBuilder } = require('uagraph/pipeline');
const { middleware } = require('uagraph/web');

class TimeZone extends FlowElement {
  dataKey = 'time';
  // The script's own call brings the value as a form field; later requests, as a cookie.
  evidenceKeys = ['query.51D_TimeZone', 'cookie.51D_TimeZone'];
  properties = { zone: { type: 'string' }, zoneScript: { type: 'javascript' } };

  process({ evidence }) {
    const zone = evidence.find('51D_TimeZone');
    if (zone) return { zone };
    return {
      zone: noValue('The browser has not said yet'),
      zoneScript:
        'document.cookie = "51D_TimeZone=" + Intl.DateTimeFormat().resolvedOptions().timeZone;',
    };
  }
}

const PAGE = `<!doctype html>
<title>Evidence from the browser</title>
<script src="/51Degrees.core.js"></script>
<p id="found"></p>
<p><a href="/later">What the server knows on a later request</a></p>
<script>
  fod.complete(({ device, time }) => {
    const size = device.screenpixelswidth + ' by ' + device.screenpixelsheight;
    document.getElementById('found').textContent = size + ' pixels, in ' + time.zone;
  });
</script>`;

const pipeline = new PipelineBuilder().add(new DeviceEngine()).add(new TimeZone()).build();

const app = express();
app.use(middleware({ pipeline, clientScript: true }));
app.get('/', (req, res) => res.send(PAGE));
app.get('/later', (req, res) => res.json({ ...req.device, zone: req.flowData.get('time').zone }));

const server = app.listen(process.argv[2] ?? 3000, '127.0.0.1', (error) => {
  if (error) throw error;
  console.log(`http://127.0.0.1:${server.address().port}/`);
});
