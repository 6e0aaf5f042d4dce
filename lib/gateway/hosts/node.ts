import type { IncomingMessage, ServerResponse } from 'node:http';
import { finished } from 'node:stream';
import type { TLSSocket } from 'node:tls';
import { Body } from '../body';
import type { OperationContext } from '../context';
import { GatewayError } from '../errors';
import type { Gateway, GatewayResponse } from '../gateway';
import { checkValue, required, withMethod } from '../options';

/** A request line may hold a whole URL. Only its path and query count. */
function pathAndQuery(target: string): string {
  return target[0] === '/' ? target : target.replace(/^https?:\/\/[^/?#]*\/?/i, '/');
}

/** @internal */
export function createContext(gateway: Gateway, request: IncomingMessage): OperationContext {
  const { headers, socket } = request;
  const coding = headers['transfer-encoding'];
  const length = coding === undefined ? Number(headers['content-length'] ?? 0) : undefined;
  const context = gateway.createContext(
    {
      method: request.method ?? 'GET',
      url: pathAndQuery(request.url ?? '/'),
      headers,
      protocol: (socket as TLSSocket).encrypted ? 'https' : 'http',
      remoteAddress: socket.remoteAddress,
    },
    length === 0 ? Body.EMPTY : new Body(request, length),
  );
  if (coding !== undefined && coding.toLowerCase() !== 'chunked') {
    const message = `Expected a Transfer-Encoding of chunked, received "${coding}"`;
    context.fail(new GatewayError('ERR_GATEWAY_BAD_ENCODING', message, { status: 501 }));
  } else if (length !== 0 && request.readableEnded) {
    context.fail(new Error('The request body was read before it reached the gateway'));
  }
  return context;
}

function write(response: ServerResponse, answer: GatewayResponse, context: OperationContext): void {
  const { status, headers, body } = answer;
  for (const name in headers) if (headers[name] === undefined) delete headers[name];
  response.writeHead(status, headers);
  if (Buffer.isBuffer(body)) return void response.end(body);

  finished(body, { writable: false }, (error) => {
    if (!error) return;
    if (!context.isAborted) context.fail(error, { fatal: false });
    // The status has gone, so a broken connection is the only way left to say so.
    response.destroy();
  });
  if (context.isAborted) return void body.destroy();
  response.on('close', () => body.readableEnded || body.destroy());
  // The caller of an event stream must not wait for the first event to get the headers.
  if (body.readableLength === 0) response.flushHeaders();
  body.pipe(response);
}

/** @internal Says whether the answer could be written as it was. */
export function reply(
  response: ServerResponse,
  answer: GatewayResponse,
  context: OperationContext,
): boolean {
  try {
    write(response, answer, context);
    return true;
  } catch (error) {
    // A filter has set a header that HTTP cannot carry.
    context.fail(error);
    if (response.headersSent) {
      response.destroy();
    } else {
      for (const name of response.getHeaderNames()) response.removeHeader(name);
      response.writeHead(500, 'Internal Server Error', { 'content-length': 0 }).end();
    }
    return false;
  }
}

export interface NodeHandlerOptions {
  /** While this gives true, each response tells its caller not to reuse the connection. */
  isClosing?(): boolean;
}

/** A request listener for `http.createServer` or `https.createServer`. */
export function createNodeHandler(
  gateway: Gateway,
  { isClosing }: NodeHandlerOptions = {},
): (request: IncomingMessage, response: ServerResponse) => void {
  checkValue('createNodeHandler', 'gateway', gateway, required(withMethod('handle')));
  return (request, response) => {
    const context = createContext(gateway, request);
    response.on('close', () => {
      if (!response.writableFinished) context.abort();
      // An upload that was refused must still be read, or the connection could not be reused.
      else if (!request.complete && request.listenerCount('data') === 0) request.resume();
    });
    void gateway.run(context).then((answer) => {
      if (isClosing?.()) answer.headers.connection = 'close';
      reply(response, answer, context);
    });
  };
}
