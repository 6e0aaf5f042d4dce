import { isUtf8 } from 'node:buffer';
import { Detector } from '../detector/detector';
import type { Device } from '../detector/types';
import type { Request } from './columns';
import { DeviceCache } from './device-cache';
import { LogError } from './errors';
import { createReader } from './formats';
import type { Layout, LogRecord, Reader } from './formats/layout';
import type { Batch } from './input/framer';
import { createWriter } from './output';
import { chooseProperties, detectValues } from './output/properties';
import { Sink } from './output/sink';
import type { Target, Writer } from './output/writer';
import { classify, tally, type Classified, type Tally } from './report/tally';
import { decode, isFiller, TOO_LONG_REASON, withoutPadding } from './text';

// About what enriching adds to a record.
const GROWTH_BYTES = 600;
const LF = 0x0a;

/** What every thread is told once. */
export interface Setup {
  data?: string;
  column?: string;
  properties?: string[];
  strict?: boolean;
}

export interface Job {
  batch: Batch;
  /** The format to write the records in. With none, they are counted for a report. */
  target?: Target;
}

export interface Problem {
  line: number;
  reason: string;
}

export interface Result {
  records: number;
  problems: Problem[];
  output?: Uint8Array<ArrayBuffer>;
  tally?: Tally;
}

function textsOf(batch: Batch): string[] {
  const bytes = Buffer.from(batch.bytes.buffer);
  const isAllUtf8 = isUtf8(bytes);
  return batch.ends.map((end, index) => {
    const start = index === 0 ? 0 : batch.ends[index - 1] + 1;
    const text = withoutPadding(
      isAllUtf8 ? bytes.toString('utf8', start, end) : decode(bytes.subarray(start, end)),
    );
    return batch.layout.format === 'csv' ? text.replaceAll('\r\n', '\n') : text;
  });
}

/** A later part of a W3C log may lack the user agent. Its records are then reported one by one. */
function readerFor(layout: Layout, column?: string): Reader {
  try {
    return createReader(layout, column);
  } catch (error) {
    return {
      read(text) {
        if (text.startsWith('#')) return undefined;
        throw error;
      },
    };
  }
}

/** Tells requests apart. The prefixes keep a user agent from posing as a set of headers. */
function keyOf(request: Request): string {
  if (typeof request !== 'string') return `{${JSON.stringify(request)}`;
  return request.startsWith('{') ? `{ ${request}` : request;
}

/** Turns batches into output or counts. Each thread has one. */
export class Processor {
  readonly properties: string[];
  private readonly detector: Detector;
  private current?: { key: string; reader: Reader; writer?: Writer };
  private rendered = new DeviceCache<Buffer>();
  private readonly classified = new DeviceCache<Classified>();
  private readonly scratch = new Sink();

  constructor(private readonly setup: Setup) {
    // A mapped file is in memory once, however many threads there are.
    this.detector = Detector.open<Device>(setup.data, { mode: 'mmap' });
    this.properties = chooseProperties(this.detector, setup.properties);
  }

  process({ batch, target }: Job): Result {
    const { reader, writer } = this.toolsFor(batch.layout, target);
    return writer ? this.enrich(batch, reader, writer) : this.count(batch, reader);
  }

  private toolsFor(layout: Layout, target?: Target): { reader: Reader; writer?: Writer } {
    const key = JSON.stringify(layout);
    if (this.current?.key !== key) {
      const writer = target && createWriter(layout, target, this.properties);
      this.current = { key, reader: readerFor(layout, this.setup.column), writer };
      this.rendered = new DeviceCache();
    }
    return this.current;
  }

  private read(
    batch: Batch,
    reader: Reader,
    visit: (record: LogRecord | undefined, text: string) => void,
  ): Result {
    const result: Result = { records: 0, problems: [] };
    if (batch.tooLong) result.problems.push({ line: batch.tooLong, reason: TOO_LONG_REASON });
    const texts = textsOf(batch);
    reader.prepare?.(texts);
    for (const [index, text] of texts.entries()) {
      if (isFiller(text)) continue;
      try {
        const record = reader.read(text, index);
        visit(record, text);
        if (record) result.records++;
      } catch (error) {
        if (!(error instanceof LogError)) throw error;
        result.problems.push({ line: batch.lines[index], reason: error.message });
        if (this.setup.strict) break;
      }
    }
    return result;
  }

  private enrich(batch: Batch, reader: Reader, writer: Writer): Result {
    const sink = new Sink(batch.bytes.length + batch.ends.length * GROWTH_BYTES);
    const result = this.read(batch, reader, (record, text) => {
      if (record) {
        writer.write(record, this.added(record, writer), sink);
        sink.byte(LF);
      } else {
        const line = writer.passOn?.(text);
        if (line !== undefined) sink.text(`${line}\n`);
      }
    });
    return { ...result, output: sink.take() };
  }

  private added({ request, text }: LogRecord, writer: Writer): Buffer {
    const key = keyOf(request);
    const known = this.rendered.get(key);
    if (known) return known;
    writer.render(detectValues(this.detector, request, this.properties), this.scratch);
    const added = this.scratch.take();
    this.rendered.offer(key, text, () => Buffer.from(added));
    return added;
  }

  private count(batch: Batch, reader: Reader): Result {
    const counts = new Map<Classified, number>();
    const result = this.read(batch, reader, (record) => {
      if (!record) return;
      const rows = this.rowsFor(record);
      counts.set(rows, (counts.get(rows) ?? 0) + 1);
    });
    return { ...result, tally: tally(counts) };
  }

  private rowsFor({ request, text }: LogRecord): Classified {
    const key = keyOf(request);
    const known = this.classified.get(key);
    if (known) return known;
    const rows = classify(request, this.detector.detect(request));
    this.classified.offer(key, text, () => rows);
    return rows;
  }
}
