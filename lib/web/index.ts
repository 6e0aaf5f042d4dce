export { fastifyPlugin } from './fastify';
export { honoMiddleware } from './hono';
export { koaMiddleware } from './koa';
export { middleware } from './node';
export type { ClientScriptOptions, WebOptions } from './options';
