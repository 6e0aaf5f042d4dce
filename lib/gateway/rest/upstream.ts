import { finished, PassThrough, type Readable } from 'node:stream';
import { toError } from '../../pipeline/errors';
import type { OperationContext } from '../context';
import { GatewayError, hasCode, reasonOf } from '../errors';
import { Exchange, type Failures } from './exchange';

const SAFE_METHODS = new Set(['GET', 'HEAD', 'OPTIONS']);
const CONNECTION_LOST = new Set(['UND_ERR_SOCKET', 'ECONNRESET', 'EPIPE']);

const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? '';

function hungUp(): GatewayError {
  // 499 is nginx's status for this. Only logs and fault steps see it.
  return new GatewayError('ERR_GATEWAY_ABORTED', 'The caller hung up', { status: 499 });
}

/** The client destroys a body that it cannot send, and the caller's own stream must outlive that. */
function upload(source: Readable, exchange: Exchange): Readable {
  const copy = source.pipe(new PassThrough()).on('error', () => {});
  finished(source, { writable: false }, (error) => error && exchange.abort(hungUp()));
  // A long upload is not a slow upstream.
  source.on('data', () => exchange.progress());
  // The caller may read no answer until its upload has been taken from it.
  copy.on('close', () => source.unpipe(copy).resume());
  exchange.answered.catch(() => copy.destroy());
  return copy;
}

/** @internal The pool of connections to one origin. Nothing in a request can change where they go. */
export class Upstream implements Failures {
  readonly timeout: number;

  readonly #origin: string;
  readonly #hostname: string;
  readonly #pool: { dispatch(request: object, handler: object): unknown; destroy(): Promise<void> };

  constructor(base: URL, timeout: number) {
    // undici takes much less CPU for each request than the client of node:http.
    const { buildConnector, Pool } = require('undici') as typeof import('undici');
    const connect = buildConnector({ timeout });
    this.timeout = timeout;
    this.#origin = base.origin;
    this.#hostname = base.hostname;
    this.#pool = new Pool(base.origin, {
      headersTimeout: 0,
      bodyTimeout: 0,
      // The certificate must be the origin's, and never that of a name in the Host header.
      connect: (options, done) => connect({ ...options, servername: undefined }, done),
    });
  }

  /** Resolves when the head of the response has come. `headers` alternates names and values. */
  async send(context: OperationContext, path: string, headers: string[]): Promise<Exchange> {
    let exchange = this.#start(context, path, headers);
    try {
      await exchange.answered;
    } catch (error) {
      // The upstream may close a pooled connection just as it is reused.
      const wasLost =
        hasCode(error, 'ERR_GATEWAY_UPSTREAM') && CONNECTION_LOST.has(codeOf(error.cause));
      const canRepeat =
        SAFE_METHODS.has(context.request.method) && context.requestBody.length === 0;
      if (!wasLost || !canRepeat) throw error;
      exchange = this.#start(context, path, headers);
      await exchange.answered;
    }
    return exchange;
  }

  timedOut(): Error {
    const message = `${this.#origin} was silent for ${this.timeout} ms`;
    return new GatewayError('ERR_GATEWAY_UPSTREAM_TIMEOUT', message, { status: 504 });
  }

  broken(cause: unknown): Error {
    if (codeOf(cause) === 'UND_ERR_CONNECT_TIMEOUT') return this.timedOut();
    // A filter has made a request that HTTP cannot carry.
    if (codeOf(cause) === 'UND_ERR_INVALID_ARG') return toError(cause);
    const message = `No valid response from ${this.#origin}: ${reasonOf(cause)}`;
    return new GatewayError('ERR_GATEWAY_UPSTREAM', message, { status: 502, cause });
  }

  close(): Promise<void> {
    return this.#pool.destroy();
  }

  #start(context: OperationContext, path: string, headers: string[]): Exchange {
    if (context.isAborted) throw hungUp();
    const exchange = new Exchange(this);
    context.onAbort = () => exchange.abort(hungUp());
    const { source, length } = context.requestBody;
    const request = {
      method: context.request.method,
      path,
      headers,
      body: length === 0 ? null : Buffer.isBuffer(source) ? source : upload(source, exchange),
      upgrade: context.wantsWebSocket ? 'websocket' : null,
      // Without one that is always the same, the client reconnects whenever Host changes.
      servername: this.#hostname,
    };
    try {
      this.#pool.dispatch(request, exchange);
    } catch (error) {
      exchange.abort(toError(error));
    }
    return exchange;
  }
}
