'use strict';
// node examples/web/fastify.js [port]
const fastify = require('fastify');
const { fastifyPlugin } = require('uagraph/web');

const app = fastify();
app.register(fastifyPlugin);
app.get('/', async (request) => request.device);

app.listen({ port: process.argv[2] ?? 3000, host: '127.0.0.1' }).then((origin) => {
  console.log(`${origin}/`);
});
