import http, { type IncomingMessage } from 'node:http';
import https from 'node:https';
import { isIP } from 'node:net';
import { finished } from 'node:stream';
import { Body } from '../body';
import type { OperationContext } from '../context';
import { GatewayError, reasonOf } from '../errors';
import { portOf } from '../options';

const IDEMPOTENT = new Set(['GET', 'HEAD', 'OPTIONS', 'PUT', 'DELETE']);
/** Less than the 5 s after which Node and Apache close an idle connection. */
const IDLE_CONNECTION_MS = 4000;

function hungUp(): GatewayError {
  // 499 is nginx's status for this. Only logs and fault steps see it.
  return new GatewayError('ERR_GATEWAY_ABORTED', 'The caller hung up', { status: 499 });
}

/** The pool of connections to one origin. Nothing in a request can change where they go. */
export class Upstream {
  readonly #origin: string;
  readonly #timeout: number;
  readonly #client: typeof http | typeof https;
  readonly #agent: http.Agent;
  readonly #host: string;
  readonly #port: number;

  constructor(base: URL, timeout: number) {
    this.#origin = base.origin;
    this.#timeout = timeout;
    this.#client = base.protocol === 'https:' ? https : http;
    this.#host = base.hostname.replace(/^\[|\]$/g, '');
    this.#port = portOf(base);
    this.#agent = new this.#client.Agent({
      keepAlive: true,
      timeout: IDLE_CONNECTION_MS,
      // Left to itself, Node would check the certificate against the request's Host header.
      servername: isIP(this.#host) ? '' : this.#host,
    });
  }

  /** Resolves when the head of the response has come. `headers` alternates names and values. */
  send(context: OperationContext, path: string, headers: string[]): Promise<IncomingMessage> {
    return new Promise((resolve, reject) => {
      if (context.isAborted) throw hungUp();
      const { method } = context.request;
      const { source } = context.requestBody;
      const request = this.#client.request({
        agent: this.#agent,
        host: this.#host,
        port: this.#port,
        method,
        path,
        headers,
      });
      let isAnswered = false;
      const timer = setTimeout(() => request.destroy(this.#timeoutError()), this.#timeout);
      const onFailure = (cause?: NodeJS.ErrnoException): void => {
        if (isAnswered) return;
        isAnswered = true;
        clearTimeout(timer);
        // The upstream may close a pooled connection just as it is reused.
        const wasStale = request.reusedSocket && cause?.code === 'ECONNRESET';
        if (wasStale && IDEMPOTENT.has(method) && Buffer.isBuffer(source)) {
          resolve(this.send(context, path, headers));
        } else {
          reject(cause instanceof GatewayError ? cause : this.error(cause ?? 'it hung up'));
        }
      };
      context.onAbort = () => request.destroy(hungUp());
      request.on('error', onFailure).on('close', onFailure);
      const onResponse = (response: IncomingMessage): void => {
        isAnswered = true;
        clearTimeout(timer);
        resolve(response);
      };
      request.on('response', onResponse);
      if (context.wantsWebSocket) {
        request.on('upgrade', (response, socket, head) => {
          socket.setTimeout(0).on('error', () => {});
          socket.unshift(head);
          context.tunnel = socket;
          onResponse(response);
        });
      }

      if (Buffer.isBuffer(source)) return void request.end(source.length > 0 ? source : undefined);
      finished(source, { writable: false }, (error) => error && request.destroy(hungUp()));
      source.pipe(request);
      // A long upload is not a slow upstream.
      const onProgress = (): unknown => isAnswered || timer.refresh();
      source.on('data', onProgress);
      // The caller reads no answer until its upload has been taken from it.
      request.on('close', () => source.unpipe(request).resume());
    });
  }

  /** The body of a response, with the timeout now applied to each silence within it. */
  bodyOf(response: IncomingMessage): Body {
    // Most responses arrive in one piece, and need none of a stream's machinery.
    if (response.complete) {
      const body = new Body(response.read(response.readableLength) ?? '');
      // The connection goes back to the pool only when the stream has ended.
      response.resume();
      return body;
    }
    response.setTimeout(this.#timeout, () => response.destroy(this.#timeoutError()));
    const length = response.headers['content-length'];
    return new Body(response, length === undefined ? undefined : Number(length));
  }

  error(cause: unknown): GatewayError {
    const message = `No valid response from ${this.#origin}: ${reasonOf(cause)}`;
    return new GatewayError('ERR_GATEWAY_UPSTREAM', message, { status: 502, cause });
  }

  close(): void {
    this.#agent.destroy();
  }

  #timeoutError(): GatewayError {
    const message = `${this.#origin} was silent for ${this.#timeout} ms`;
    return new GatewayError('ERR_GATEWAY_UPSTREAM_TIMEOUT', message, { status: 504 });
  }
}
