import { finished, Readable, Transform } from 'node:stream';
import { promisify } from 'node:util';
import { brotliDecompress, unzip } from 'node:zlib';
import { invalidType } from '../detector/errors';
import { GatewayError, reasonOf } from './errors';

/** A body as a step may give it. */
export type Content = string | Uint8Array | Readable;

const DECODERS = new Map([
  ['gzip', promisify(unzip)],
  ['x-gzip', promisify(unzip)],
  ['deflate', promisify(unzip)],
  ['br', promisify(brotliDecompress)],
]);

function tooLarge(limit: number): GatewayError {
  const message = `Expected a body of at most ${limit} bytes, received more`;
  return new GatewayError('ERR_GATEWAY_BODY_TOO_LARGE', message, { status: 413 });
}

function cutShort(cause: Error): GatewayError {
  if (cause instanceof GatewayError) return cause;
  const message = `The body was cut short: ${reasonOf(cause)}`;
  return new GatewayError('ERR_GATEWAY_ABORTED', message, { status: 400, cause });
}

/** @internal Shares the memory of a Uint8Array. */
export function toBuffer(content: string | Uint8Array): Buffer {
  if (Buffer.isBuffer(content)) return content;
  if (typeof content === 'string') return Buffer.from(content);
  if (ArrayBuffer.isView(content)) {
    return Buffer.from(content.buffer, content.byteOffset, content.byteLength);
  }
  throw invalidType('a body', 'a string or bytes', content);
}

/** @internal Undoes a Content-Encoding. The limit is on the result, so a zip bomb stops there. */
export async function decode(bytes: Buffer, encoding: unknown, limit: number): Promise<Buffer> {
  const name = String(encoding ?? '').toLowerCase();
  if (name === '' || name === 'identity' || bytes.length === 0) return bytes;
  const decoder = DECODERS.get(name);
  if (!decoder) {
    const message = `Expected a Content-Encoding of gzip, deflate or br, received "${name}"`;
    throw new GatewayError('ERR_GATEWAY_BAD_ENCODING', message, { status: 415 });
  }
  return decoder(bytes, { maxOutputLength: limit }).catch((cause: NodeJS.ErrnoException) => {
    if (cause.code === 'ERR_BUFFER_TOO_LARGE') throw tooLarge(limit);
    const message = `The body is not valid ${name}: ${cause.message}`;
    throw new GatewayError('ERR_GATEWAY_BAD_ENCODING', message, { status: 400, cause });
  });
}

const ignore = (): void => {};

/** @internal A body that stays a stream until somebody needs its bytes. */
export class Body {
  static readonly EMPTY = new Body(Buffer.alloc(0));

  source: Buffer | Readable;
  /** In bytes; unknown for a stream that did not declare it. */
  length: number | undefined;
  #reading?: Promise<Buffer>;

  constructor(content: Content, declaredLength?: number) {
    if (typeof (content as Readable | undefined)?.pipe === 'function') {
      // Whoever reads the stream learns of an error then. Until then it must not be thrown.
      this.source = (content as Readable).on('error', ignore);
      this.length = declaredLength;
    } else {
      this.source = toBuffer(content as string | Uint8Array);
      this.length = this.source.length;
    }
  }

  /** A body past the limit is left as it was found, so that it can still be streamed. */
  async read(limit: number): Promise<Buffer> {
    if ((this.length ?? 0) > limit) throw tooLarge(limit);
    if (Buffer.isBuffer(this.source)) return this.source;
    return (this.#reading ??= this.#collect(this.source, limit));
  }

  #collect(stream: Readable, limit: number): Promise<Buffer> {
    return new Promise((resolve, reject) => {
      const chunks: Buffer[] = [];
      let size = 0;
      const onData = (data: Uint8Array | string): void => {
        const chunk = toBuffer(data);
        chunks.push(chunk);
        size += chunk.length;
        if (size <= limit) return;
        stopWatching();
        stream.pause().off('data', onData).unshift(Buffer.concat(chunks));
        reject(tooLarge(limit));
      };
      const stopWatching = finished(stream, { writable: false }, (error) => {
        if (error) return reject(cutShort(error));
        this.length = size;
        resolve((this.source = Buffer.concat(chunks)));
      });
      stream.on('data', onData).resume();
    });
  }

  /** Gives a copy of the body once it has streamed past, without holding the stream back. */
  copy(limit: number): Promise<Buffer> {
    const { source } = this;
    if (Buffer.isBuffer(source) || (this.length ?? 0) > limit) return this.read(limit);
    return new Promise((resolve, reject) => {
      let chunks: Buffer[] = [];
      let size = 0;
      const tap = new Transform({
        transform(chunk: Buffer, _encoding, done): void {
          size += chunk.length;
          if (size <= limit) {
            chunks.push(chunk);
          } else {
            chunks = [];
            reject(tooLarge(limit));
          }
          done(null, chunk);
        },
      });
      finished(source, { writable: false }, (error) => error && tap.destroy(error));
      finished(tap, { readable: false }, (error) => {
        if (!error) return resolve(Buffer.concat(chunks));
        source.destroy();
        reject(cutShort(error));
      });
      this.source = source.pipe(tap);
    });
  }

  stream(): Readable {
    const { source } = this;
    return Buffer.isBuffer(source) ? Readable.from([source], { objectMode: false }) : source;
  }

  /** Releases whatever is producing a body that nobody will read. */
  discard(): void {
    if (!Buffer.isBuffer(this.source)) this.source.destroy();
  }
}
