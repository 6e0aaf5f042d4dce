import { Readable } from 'node:stream';
import type { ReadableStream } from 'node:stream/web';
import { parseSetCookie } from 'cookie';
import type { Gateway } from '../gateway';
import type { HeaderMap } from '../headers';
import { checkValue, required, withMethod } from '../options';

/** What the handler reads of an `HttpRequest` from `@azure/functions`. */
export interface FunctionsRequest {
  readonly method: string;
  readonly url: string;
  readonly headers: { forEach(visit: (value: string, name: string) => void): void };
  readonly body: unknown;
}

export interface FunctionsCookie {
  name: string;
  value: string;
  domain?: string;
  path?: string;
  expires?: Date;
  maxAge?: number;
  secure?: boolean;
  httpOnly?: boolean;
  sameSite?: 'Strict' | 'Lax' | 'None';
}

/** An `HttpResponseInit` of `@azure/functions`. */
export interface FunctionsResponse {
  status: number;
  headers: Record<string, string>;
  cookies: FunctionsCookie[];
  body?: Uint8Array | ReadableStream<Uint8Array>;
}

const SAME_SITE = { strict: 'Strict', lax: 'Lax', none: 'None' } as const;
const NO_BODY = new Set([204, 205, 304]);

function toCookie(header: string): FunctionsCookie {
  const { name, value = '', domain, path, expires, maxAge, ...flags } = parseSetCookie(header);
  const { secure, httpOnly } = flags;
  const sameSite = typeof flags.sameSite === 'string' ? SAME_SITE[flags.sameSite] : undefined;
  return { name, value, domain, path, expires, maxAge, secure, httpOnly, sameSite };
}

/** A handler for `app.http()` in `@azure/functions` 4. Bodies pass as bytes. */
export function createAzureFunctionsHandler(
  gateway: Gateway,
): (request: FunctionsRequest) => Promise<FunctionsResponse> {
  checkValue('createAzureFunctionsHandler', 'gateway', gateway, required(withMethod('handle')));
  return async (request) => {
    const url = new URL(request.url);
    const requestHeaders: HeaderMap = { host: url.host };
    request.headers.forEach((value, name) => (requestHeaders[name] = value));
    const answer = await gateway.handle({
      method: request.method,
      url: url.pathname + url.search,
      headers: requestHeaders,
      protocol: url.protocol === 'https:' ? 'https' : 'http',
      body: request.body ? Readable.fromWeb(request.body as ReadableStream) : undefined,
    });

    // The runtime keeps one value for each header, so cookies travel in a list of their own.
    const { 'set-cookie': cookies = [], ...others } = answer.headers;
    const response: FunctionsResponse = {
      status: answer.status,
      headers: {},
      cookies: [cookies].flat().map(toCookie),
    };
    for (const [name, value] of Object.entries(others)) {
      if (value !== undefined) response.headers[name] = [value].flat().join(', ');
    }
    const { body } = answer;
    if (NO_BODY.has(answer.status)) {
      if (!Buffer.isBuffer(body)) body.resume();
    } else {
      response.headers['content-type'] ??= 'application/json';
      response.body = Buffer.isBuffer(body) ? body : Readable.toWeb(body);
    }
    return response;
  };
}
