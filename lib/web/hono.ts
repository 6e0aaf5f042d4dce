import type { Device } from '../detector/types';
import type { FlowData } from '../pipeline';
import type { RequestLike } from '../pipeline/request';
import { integrate } from './integration';
import type { WebOptions } from './options';
import { addHeaders, type HeaderList } from './response-headers';
import type { Body, Incoming } from './visit';

/** As much of Hono's context as is used, so that the package does not depend on its types. */
interface Context {
  readonly req: { readonly raw: Request; readonly path: string; text(): Promise<string> };
  readonly env: unknown;
  res: Response;
  set(key: 'device' | 'flowData', value: unknown): void;
  header(name: string, value: string): void;
}

function addTo(context: Context, headers: HeaderList): void {
  const getHeader = (name: string) => context.res.headers.get(name);
  addHeaders({ getHeader, setHeader: (name, value) => context.header(name, value) }, headers);
}

async function bodyOf({ req }: Context): Promise<Body> {
  if (req.raw.bodyUsed) return { parsed: await req.text() };
  // Cancelling would close the connection before the client has seen a refusal.
  return req.raw.body ? { chunks: req.raw.body.values({ preventCancel: true }) } : { parsed: '' };
}

/** A fetch Request has no event for the end of its response, so `close` stands for that. */
class HonoIncoming implements Incoming {
  readonly request: RequestLike;
  readonly #raw: Request;
  close: (() => void) | undefined;

  constructor({ req: { raw }, env }: Context) {
    const socket = (env as { incoming?: RequestLike } | undefined)?.incoming?.socket;
    this.request = { headers: raw.headers, url: raw.url, socket };
    this.#raw = raw;
  }

  onClose(callback: () => void): void {
    const { signal } = this.#raw;
    if (signal.aborted) return callback();
    signal.addEventListener('abort', callback);
    this.close = () => {
      signal.removeEventListener('abort', callback);
      callback();
    };
  }
}

/** What nginx logs when a client leaves. Nobody receives it, but Hono needs a response. */
const CLIENT_LEFT = 499;

/** Sets `c.var.device`. */
export function honoMiddleware(
  options?: Omit<WebOptions, 'form' | 'session'>,
): (context: Context, next: () => Promise<void>) => Promise<void> {
  const { endpoints, visit } = integrate('honoMiddleware', options);
  return async function uagraph(context, next) {
    const incoming = new HonoIncoming(context);
    try {
      const endpoint = endpoints?.find(context.req.raw.method, context.req.path);
      if (endpoint) {
        const { status, headers, vary, body } = await endpoint(incoming, () => bodyOf(context));
        context.res = new Response(body, { status, headers });
        return addTo(context, vary);
      }
      const visited = await visit(incoming);
      if (!visited) return void (context.res = new Response(null, { status: CLIENT_LEFT }));
      context.set('device', visited.device);
      context.set('flowData', visited.flowData);
      await next();
      addTo(context, visited.headers);
    } finally {
      incoming.close?.();
    }
  };
}

// eslint-disable-next-line @typescript-eslint/ban-ts-comment -- only this form reaches the .d.ts
/** @ts-ignore Hono may not be installed. */
declare module 'hono' {
  interface ContextVariableMap {
    device: Device;
    flowData: FlowData | undefined;
  }
}
