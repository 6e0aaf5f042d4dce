import type { EventEmitter } from 'node:events';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Http2ServerRequest, Http2ServerResponse } from 'node:http2';
import type { Body, Incoming } from './visit';

export type NodeRequest = IncomingMessage | Http2ServerRequest;
export type NodeResponse = ServerResponse | Http2ServerResponse;

/** Where a framework keeps the parsed body and the session. */
interface Parsed {
  readonly body?: unknown;
  readonly session?: unknown;
}

/** What to call when each connection closes, with one listener however many requests wait. */
const queued = new WeakMap<EventEmitter, Set<() => void>>();

function queueOf(socket: EventEmitter): Set<() => void> {
  const known = queued.get(socket);
  if (known) return known;
  const callbacks = new Set<() => void>();
  queued.set(socket, callbacks);
  socket.once('close', () => callbacks.forEach((callback) => callback()));
  return callbacks;
}

/** Calls back when the response has ended or the client has left: at once, if that is so now. */
export function onceClosed(
  { socket }: NodeRequest,
  response: NodeResponse,
  callback: () => void,
): void {
  if (socket?.destroyed || (response as ServerResponse).closed) return callback();
  response.once('close', callback);
  if (response.socket || !socket) return;
  // A response that waits behind another on its connection is not told when that closes.
  const callbacks = queueOf(socket).add(callback);
  response.once('close', () => callbacks.delete(callback));
}

/** A request of node:http or node:http2, or of a framework on top of them. */
export class NodeIncoming implements Incoming {
  readonly request: NodeRequest;
  readonly #response: NodeResponse;
  readonly #parsed: Parsed;

  constructor(request: NodeRequest, response: NodeResponse, parsed: object) {
    this.request = request;
    this.#response = response;
    this.#parsed = parsed;
  }

  get form(): unknown {
    return this.#parsed.body;
  }

  get session(): unknown {
    return this.#parsed.session;
  }

  onClose(callback: () => void): void {
    onceClosed(this.request, this.#response, callback);
  }

  body(): Body {
    return this.request.readableEnded ? { parsed: this.form } : { chunks: this.#chunks() };
  }

  /** The rest of a refused body is discarded: a client that is cut off never sees the refusal. */
  async *#chunks(): AsyncIterable<Uint8Array> {
    try {
      yield* this.request.iterator({ destroyOnReturn: false });
    } finally {
      this.request.resume();
    }
  }
}
