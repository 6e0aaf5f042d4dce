'use strict';
// node examples/web/koa.js [port]
const Koa = require('koa');
const { koaMiddleware } = require('uagraph/web');

const app = new Koa();
app.use(koaMiddleware());
app.use((ctx) => {
  ctx.body = ctx.state.device;
});

const server = app.listen(process.argv[2] ?? 3000, '127.0.0.1', () => {
  console.log(`http://127.0.0.1:${server.address().port}/`);
});
