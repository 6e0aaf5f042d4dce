import { type Duplex, Readable } from 'node:stream';
import { Body } from '../body';
import type { HeaderMap } from '../headers';

/** What undici gives the `on...` methods of a handler. */
interface Controller {
  abort(reason: Error): void;
  pause(): void;
  resume(): void;
}

/** @internal */
export interface Failures {
  timeout: number;
  timedOut(): Error;
  broken(cause: unknown): Error;
}

/** @internal One request to the upstream and its response, with a limit on every silence. */
export class Exchange {
  /** Resolves when the head of the response has come. */
  readonly answered: Promise<void>;
  status = 0;
  headers: HeaderMap = {};
  tunnel: Duplex | undefined;

  readonly #failures: Failures;
  readonly #timer: NodeJS.Timeout;
  #resolve!: () => void;
  #reject!: (error: Error) => void;
  #controller?: Controller;
  /** What has come before anybody asked for the body. */
  #chunks: Buffer[] = [];
  #stream?: Readable;
  #error?: Error;
  #isOver = false;

  constructor(failures: Failures) {
    this.#failures = failures;
    this.#timer = setTimeout(() => this.abort(failures.timedOut()), failures.timeout);
    this.answered = new Promise((resolve, reject) => {
      this.#resolve = resolve;
      this.#reject = reject;
    });
  }

  /** Call it once, as soon as `answered` has resolved. */
  takeBody(): Body {
    if (this.#error) throw this.#error;
    const chunks = this.#chunks.splice(0);
    // Most responses arrive in one piece, and need none of a stream's machinery.
    if (this.#isOver) return new Body(chunks.length === 1 ? chunks[0] : Buffer.concat(chunks));
    this.#stream = new Readable({
      highWaterMark: 128 * 1024,
      read: () => this.#controller?.resume(),
      destroy: (error, done) => {
        if (!this.#isOver) this.abort(error ?? new Error('The response was discarded'));
        done(error);
      },
    });
    for (const chunk of chunks) this.#stream.push(chunk);
    const length = this.headers['content-length'];
    return new Body(this.#stream, length === undefined ? undefined : Number(length));
  }

  /** Starts the time limit again. */
  progress(): void {
    if (!this.#isOver) this.#timer.refresh();
  }

  abort(error: Error): void {
    if (this.#isOver) return;
    this.#finish();
    this.#error = error;
    this.#reject(error);
    this.#controller?.abort(error);
    this.#stream?.destroy(error);
  }

  onRequestStart(controller: Controller): void {
    this.#controller = controller;
    if (this.#error) controller.abort(this.#error);
  }

  onRequestUpgrade(_: Controller, status: number, headers: HeaderMap, socket: Duplex): void {
    this.tunnel = socket.on('error', () => {});
    this.#finish();
    this.#answer(status, headers);
  }

  onResponseStart(_: Controller, status: number, headers: HeaderMap): void {
    if (status < 200) return;
    // These have no body, whatever length they state.
    if (status === 204 || status === 304) this.#finish();
    this.progress();
    this.#answer(status, headers);
  }

  onResponseData(controller: Controller, chunk: Buffer): void {
    if (this.#isOver) return;
    if (!this.#stream) return void this.#chunks.push(chunk);
    this.progress();
    if (!this.#stream.push(chunk)) controller.pause();
  }

  onResponseEnd(): void {
    this.#finish();
    this.#stream?.push(null);
  }

  onResponseError(_: Controller, cause: Error): void {
    if (!this.#isOver) this.abort(this.#failures.broken(cause));
  }

  #answer(status: number, headers: HeaderMap): void {
    this.status = status;
    this.headers = headers;
    this.#resolve();
  }

  #finish(): void {
    this.#isOver = true;
    clearTimeout(this.#timer);
  }
}
