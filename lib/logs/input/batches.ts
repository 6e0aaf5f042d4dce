import { setTimeout } from 'node:timers/promises';
import { LogError } from '../errors';
import { createReader } from '../formats';
import { decode, isFiller, withoutPadding } from '../text';
import { CHUNK_BYTES, plainBytes } from './bytes';
import { Framer, type Batch } from './framer';
import { TOO_LONG, wholeLines, type Block } from './lines';
import { sniff, type Sniffed, type SniffOptions } from './sniff';

const SAMPLE_BYTES = CHUNK_BYTES / 2;
const MAX_SAMPLE_BYTES = 4 * 1024 * 1024;
const PAUSE_MS = 200;

export interface InputOptions extends SniffOptions {
  encoding?: string;
}

function linesOf(block: Block): string[] {
  if (block === TOO_LONG) return [''];
  const lines = block.toString('latin1').split('\n').slice(0, -1);
  return lines.map((line) => withoutPadding(decode(Buffer.from(line, 'latin1'))));
}

/** The first lines of an input, kept until they show its layout. */
class Sample {
  readonly blocks: Block[] = [];
  private lines: string[] = [];
  bytes = 0;

  constructor(
    private readonly name: string,
    private readonly options: InputOptions,
  ) {}

  add(block: Block): void {
    this.blocks.push(block);
    this.lines = this.lines.concat(linesOf(block));
    this.bytes += block === TOO_LONG ? 1 : block.length;
  }

  /** Gives undefined while all lines are blank. */
  sniff(): Sniffed | undefined {
    if (this.lines.every(isFiller)) return undefined;
    const sniffed = sniff(this.name, this.lines, this.options);
    createReader(sniffed.layout, this.options.column);
    return sniffed;
  }

  /** The layout, if no further line could change it. */
  sniffEarly(): Sniffed | undefined {
    try {
      const sniffed = this.sniff();
      return sniffed?.guessed || sniffed?.preamble === this.lines.length ? undefined : sniffed;
    } catch {
      return undefined;
    }
  }
}

function* withoutLines(blocks: Block[], count: number): Generator<Block> {
  for (const block of blocks) {
    if (block === TOO_LONG) {
      if (count === 0) yield block;
      else count--;
      continue;
    }
    let start = 0;
    for (; count > 0 && start < block.length; count--) start = block.indexOf('\n', start) + 1;
    yield block.subarray(start);
  }
}

/** Reads one input as batches. The first is empty and announces the layout. */
export async function* readBatches(
  name: string,
  raw: AsyncIterable<Buffer>,
  options: InputOptions,
): AsyncGenerator<Batch> {
  const blocks = wholeLines(plainBytes(raw, options.encoding));
  const sample = new Sample(name, options);
  let next = blocks.next();
  let sniffed: Sniffed | undefined;
  let framer: Framer | undefined;
  let enough = SAMPLE_BYTES;
  try {
    while (!sniffed && sample.bytes < MAX_SAMPLE_BYTES) {
      // A live log may take hours to fill the sample.
      const paused = !(await Promise.race([next, setTimeout(PAUSE_MS, false, { ref: false })]));
      if (paused && (sniffed = sample.sniffEarly())) break;
      const { done, value } = await next;
      if (done) break;
      sample.add(value);
      next = blocks.next();
      // It is awaited below, unless the run stops first.
      next.catch(() => {});
      if (sample.bytes < enough) continue;
      sniffed = sample.sniffEarly();
      enough *= 4;
    }
    sniffed ??= sample.sniff();
    if (!sniffed && sample.bytes < MAX_SAMPLE_BYTES && !sample.blocks.includes(TOO_LONG)) return;
    const { layout, preamble } = sniffed ?? sniff(name, [], { inputFormat: 'lines' });

    framer = new Framer(layout, preamble + 1);
    yield framer.emptyBatch();
    for (const block of withoutLines(sample.blocks.splice(0), preamble)) yield* framer.push(block);
    for (let read = await next; !read.done; read = await blocks.next()) {
      yield* framer.push(read.value);
    }
    yield* framer.flush();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (!code?.startsWith('Z_')) throw error;
    const where = framer ? ` after line ${framer.line - 1}` : '';
    throw new LogError('ERR_LOG_INPUT', `the gzip data is damaged or cut off${where}: ${message}`);
  }
}
