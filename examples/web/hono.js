'use strict';
// node examples/web/hono.js [port]
const { serve } = require('@hono/node-server');
const { Hono } = require('hono');
const { honoMiddleware } = require('uagraph/web');

const app = new Hono();
app.use(honoMiddleware());
app.get('/', (c) => c.json(c.var.device));

serve({ fetch: app.fetch, port: process.argv[2] ?? 3000, hostname: '127.0.0.1' }, ({ port }) => {
  console.log(`http://127.0.0.1:${port}/`);
});
