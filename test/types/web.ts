import { createServer } from 'node:http';
import { createServer as createHttp2Server } from 'node:http2';
import express from 'express';
import fastify from 'fastify';
import { Hono } from 'hono';
import Koa from 'koa';
import { fastifyPlugin, honoMiddleware, koaMiddleware, middleware } from 'uagraph/web';

/** Compiles only for exactly this type, so not for `any`. */
declare function isFlag<T extends boolean | null>(value: 0 extends 1 & T ? never : T): string;

const detectDevice = middleware({ clientHints: 'critical', clientScript: { maxAge: 60 } });
createServer((req, res) => detectDevice(req, res, () => res.end(isFlag(req.device.isMobile))));
createHttp2Server((req, res) => detectDevice(req, res, () => res.end(isFlag(req.device.isMobile))));

express()
  .use(middleware())
  .get('/', (req, res) => {
    const script: string | undefined = req.flowData?.get('javascript-builder').javascript;
    res.send(isFlag(req.device.isMobile) + script);
  });

fastify()
  .register(fastifyPlugin)
  .register(fastifyPlugin, { query: ['user-agent'] })
  .get('/', async (request) => isFlag(request.device.isMobile));

const koa = new Koa();
koa.use(koaMiddleware());
koa.use((ctx) => isFlag(ctx.state.device.isMobile));

const hono = new Hono<{ Variables: { user: string } }>();
hono.use(honoMiddleware());
hono.get('/', (c) => c.text(isFlag(c.var.device.isMobile) + isFlag(c.get('device').isCrawler)));
new Hono().use('*', honoMiddleware()).get('/', (c) => c.json(c.var.device));

// @ts-expect-error There is no such option.
middleware({ clientHint: true });
// @ts-expect-error The plugin's options are checked too.
fastify().register(fastifyPlugin, { vary: 'yes' });
// @ts-expect-error Hono keeps no parsed form.
honoMiddleware({ form: true });
