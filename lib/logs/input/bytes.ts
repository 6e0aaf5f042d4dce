import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import iconv from 'iconv-lite';
import { LogError } from '../errors';

export const CHUNK_BYTES = 256 * 1024;
const SIGNATURE_BYTES = 6;

// The first bytes of files that people mistake for logs, in hexadecimal.
const OTHER_FILES: [RegExp, string][] = [
  [/^504b0304/, 'a zip archive or a workbook. Unpack it, or save it as CSV'],
  [/^d0cf11e0/, 'a workbook. Save it as CSV'],
  [/^28b52ffd/, 'zstd data. Pipe it through zstdcat'],
  [/^425a683.31/, 'bzip2 data. Pipe it through bzcat'],
  [/^fd377a58/, 'xz data. Pipe it through xzcat'],
  [/^5041523115/, 'a Parquet file. Export it as CSV'],
];

// A byte-order mark, or two Latin characters with their zero bytes.
const WIDE_ENCODINGS: [RegExp, string][] = [
  [/^fffe0000/, 'utf-32le'],
  [/^0000feff/, 'utf-32be'],
  [/^fffe|^((?!00)..00){2}/, 'utf-16le'],
  [/^feff|^(00(?!00)..){2}/, 'utf-16be'],
];

type Chunks = AsyncIterable<Buffer>;

/** A stream's first bytes in hexadecimal, and the whole stream again. */
async function peek(chunks: Chunks): Promise<[string, Chunks]> {
  const iterator = chunks[Symbol.asyncIterator]();
  let head = Buffer.alloc(0);
  while (head.length < SIGNATURE_BYTES) {
    const next = await iterator.next();
    if (next.done) break;
    head = Buffer.concat([head, next.value]);
  }
  async function* whole(): Chunks {
    yield head;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return [head.toString('hex', 0, SIGNATURE_BYTES), whole()];
}

function gunzip(chunks: Chunks): Chunks {
  const source = Readable.from(chunks, { objectMode: false });
  // A failure reaches the reader through the last stream.
  return pipeline(source, createGunzip({ chunkSize: CHUNK_BYTES }), () => {});
}

export function checkEncoding(encoding: string): void {
  if (iconv.encodingExists(encoding)) return;
  const message = `expected an encoding such as shift_jis or windows-1251, received "${encoding}"`;
  throw new LogError('ERR_LOG_OPTION', message);
}

/** Unpacks a file, and converts it to UTF-8 if it is marked as, or said to be, something else. */
export async function* plainBytes(raw: Chunks, encoding?: string): Chunks {
  let [signature, chunks] = await peek(raw);
  if (signature.startsWith('1f8b')) [signature, chunks] = await peek(gunzip(chunks));

  const lookUp = (table: [RegExp, string][]): string | undefined =>
    table.find(([pattern]) => pattern.test(signature))?.[1];
  const other = lookUp(OTHER_FILES);
  if (other) throw new LogError('ERR_LOG_FORMAT', `expected text or gzip, received ${other}`);

  const source = signature.startsWith('efbbbf') ? undefined : (lookUp(WIDE_ENCODINGS) ?? encoding);
  if (source === undefined) return yield* chunks;
  const decoder = iconv.getDecoder(source as iconv.Encoding);
  let halfPair = '';
  for await (const chunk of chunks) {
    const text = halfPair + decoder.write(chunk);
    halfPair = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : '';
    yield Buffer.from(halfPair ? text.slice(0, -1) : text);
  }
  yield Buffer.from(halfPair + (decoder.end() ?? ''));
}
