import { MAX_RECORD_BYTES } from '../text';

const LF = 0x0a;

/** Stands for a line that was too long to keep. */
export const TOO_LONG = Symbol('too long');

/** Some whole lines, each with its line feed. */
export type Block = Buffer | typeof TOO_LONG;

/** Whether lines end in a lone carriage return, or undefined if the chunk does not show. */
function endsLinesWithCr(chunk: Buffer): boolean | undefined {
  const text = chunk.toString('latin1');
  const returns = text.match(/\r[^\r\n]/g)?.length ?? 0;
  const feeds = text.match(/\n/g)?.length ?? 0;
  return returns + feeds === 0 ? undefined : returns > feeds;
}

/** Regroups chunks, each shorter than the record limit, into whole lines. */
export async function* wholeLines(chunks: AsyncIterable<Buffer>): AsyncGenerator<Block> {
  let usesCr: boolean | undefined;
  let partial: Buffer[] = [];
  let partialBytes = 0;
  for await (let chunk of chunks) {
    usesCr ??= endsLinesWithCr(chunk);
    if (usesCr) chunk = Buffer.from(chunk.toString('latin1').replace(/\r\n?/g, '\n'), 'latin1');

    const firstEnd = chunk.indexOf(LF);
    partialBytes += firstEnd < 0 ? chunk.length : firstEnd;
    const isTooLong = partialBytes > MAX_RECORD_BYTES;
    if (firstEnd < 0) {
      if (isTooLong) partial = [];
      else partial.push(chunk);
      continue;
    }
    const end = chunk.lastIndexOf(LF) + 1;
    if (isTooLong) yield TOO_LONG;
    yield isTooLong
      ? chunk.subarray(firstEnd + 1, end)
      : Buffer.concat([...partial, chunk.subarray(0, end)]);
    partial = [chunk.subarray(end)];
    partialBytes = chunk.length - end;
  }
  if (partialBytes > MAX_RECORD_BYTES) yield TOO_LONG;
  else if (partialBytes > 0) yield Buffer.concat([...partial, Buffer.of(LF)]);
}
