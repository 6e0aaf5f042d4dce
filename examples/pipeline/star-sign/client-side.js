'use strict';
// An element that gets its evidence from the browser: it offers a script, the page runs it, and
// the answer comes back as a cookie or a form field whose name starts with 51D_.
//   node examples/pipeline/star-sign/client-side.js [PORT]
const http = require('node:http');
const { FlowElement, PipelineBuilder } = require('uagraph/pipeline');
const { middleware } = require('uagraph/web');
const signOf = require('./sign-of');

const ASK = `document.cookie = '51D_DateOfBirth=' + prompt('Your date of birth (YYYY-MM-DD)');`;

class StarSignElement extends FlowElement {
  dataKey = 'starsign';
  evidenceKeys = ['cookie.51D_DateOfBirth', 'query.51D_DateOfBirth'];
  properties = {
    starSign: { type: 'string', evidenceProperties: ['askJavaScript'] },
    askJavaScript: { type: 'javascript' },
  };

  process({ evidence }) {
    const date = evidence.find('51D_DateOfBirth');
    return { starSign: signOf(date), askJavaScript: date === undefined ? ASK : '' };
  }
}

const PAGE = `<!doctype html>
<title>Star sign</title>
<p>Your star sign: <output></output></p>
<script src="/51Degrees.core.js"></script>
<script>
  fod.complete((data) => (document.querySelector('output').value = data.starsign.starsign));
</script>`;

const pipeline = new PipelineBuilder({ suppressProcessExceptions: true })
  .add(new StarSignElement())
  .build();
const detect = middleware({ pipeline, clientScript: true });

const server = http.createServer((request, response) =>
  detect(request, response, () => response.setHeader('content-type', 'text/html').end(PAGE)),
);
server.listen(Number(process.argv[2] ?? 3000), '127.0.0.1', () =>
  console.log(`http://127.0.0.1:${server.address().port}/`),
);
