'use strict';
// node examples/web/node-http.js [port]
const http = require('node:http');
const { middleware } = require('uagraph/web');

const detectDevice = middleware();

const server = http.createServer((req, res) => {
  detectDevice(req, res, () => {
    res.setHeader('Content-Type', 'application/json');
    res.end(JSON.stringify(req.device));
  });
});

server.listen(process.argv[2] ?? 3000, '127.0.0.1', () => {
  console.log(`http://127.0.0.1:${server.address().port}/`);
});
