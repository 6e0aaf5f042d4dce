import { availableParallelism } from 'node:os';
import { LogError } from './errors';
import type { Layout } from './formats/layout';
import { readBatches, type InputOptions } from './input/batches';
import { checkEncoding } from './input/bytes';
import { systemReason, type Input } from './input/files';
import type { Batch } from './input/framer';
import type { DestinationOptions } from './output/destination';
import type { Target } from './output/writer';
import { Pool } from './pool';
import { Processor, type Result, type Setup } from './processor';
import { Status } from './status';
import { plural } from './text';

const BATCHES_PER_THREAD = 4;

/** The options that both commands take. */
export interface LogOptions extends InputOptions, Setup, DestinationOptions {
  jobs?: number;
}

export interface Totals {
  records: number;
  unreadable: number;
}

export interface Consumer {
  showsProgress: boolean;
  /** The format to write a layout's records in. Without this method, records are counted. */
  targetFor?(layout: Layout, properties: string[]): Target;
  /** Gets the results in input order, one at a time. */
  consume(result: Result): Promise<void> | void;
}

/** Puts the input's name to a failure. */
function named(error: unknown, { name }: Input): unknown {
  if (error instanceof LogError) return new LogError(error.code, `${name}: ${error.message}`);
  if (!(error as NodeJS.ErrnoException).syscall) return error;
  return new LogError('ERR_LOG_INPUT', `cannot read ${name}: ${systemReason(error)}`);
}

/** One pass over the inputs: this thread reads and writes, and the pool does the rest. */
class Scan {
  private readonly totals: Totals = { records: 0, unreadable: 0 };
  private readonly stopped = new AbortController();
  private readonly local: Processor;
  private readonly pool: Pool;
  private readonly status: Status;
  private readonly window: number;
  /** One promise for each batch under way. Each settles after those before it. */
  private readonly deliveries: Promise<void>[] = [];
  private bytesRead = 0;

  constructor(
    private readonly inputs: Input[],
    private readonly options: LogOptions,
    private readonly consumer: Consumer,
  ) {
    const { data, column, properties, strict, jobs = availableParallelism() } = options;
    const setup = { data, column, properties, strict };
    this.local = new Processor(setup);
    this.pool = new Pool(this.local, setup, jobs);
    this.status = new Status(inputs, consumer.showsProgress);
    this.window = jobs * BATCHES_PER_THREAD;
  }

  async run(): Promise<Totals> {
    try {
      for (const input of this.inputs) await this.read(input);
    } finally {
      // What was read before a failure still goes out, and an earlier failure comes first.
      await Promise.resolve(this.deliveries.at(-1)).finally(() => this.close());
    }
    const { records, unreadable } = this.totals;
    if (unreadable === 0) return this.totals;
    const count = `${unreadable.toLocaleString('en-US')} of ${plural(records + unreadable, 'record')}`;
    if (records === 0) throw new LogError('ERR_LOG_RECORD', `${count} could not be read`);
    await this.status.warn([`${count} could not be read`]);
    return this.totals;
  }

  private async close(): Promise<void> {
    this.stopped.abort();
    this.status.clear();
    await this.pool.close();
  }

  private async *chunksOf(input: Input): AsyncGenerator<Buffer> {
    for await (const chunk of input.open(this.stopped.signal)) {
      this.bytesRead += (chunk as Buffer).length;
      yield chunk;
    }
  }

  private async read(input: Input): Promise<void> {
    let isEmpty = true;
    try {
      for await (const batch of readBatches(input.name, this.chunksOf(input), this.options)) {
        isEmpty = false;
        this.submit(input, batch);
        if (this.deliveries.length > this.window) await this.deliveries.shift();
      }
    } catch (error) {
      throw named(error, input);
    }
    if (isEmpty) await this.status.warn([`${input.name} is empty`]);
  }

  private submit(input: Input, batch: Batch): void {
    const target = this.consumer.targetFor?.(batch.layout, this.local.properties);
    const previous = this.deliveries.at(-1);
    const result = this.pool.run({ batch, target });
    const delivery = Promise.resolve(previous).then(async () => this.deliver(input, await result));
    this.deliveries.push(delivery);
    // Reading may be waiting on a pipe that stays open.
    for (const step of [result, delivery]) step.catch(() => this.stopped.abort());
  }

  private async deliver({ name }: Input, result: Result): Promise<void> {
    await this.consumer.consume(result);
    this.totals.records += result.records;
    this.totals.unreadable += result.problems.length;
    const messages = result.problems.map(({ line, reason }) => `${name}, line ${line}: ${reason}`);
    if (messages.length > 0) {
      if (this.options.strict) throw new LogError('ERR_LOG_RECORD', messages[0]);
      await this.status.warn(messages);
    }
    this.status.update(this.bytesRead, this.totals.records);
  }
}

export function scan(inputs: Input[], options: LogOptions, consumer: Consumer): Promise<Totals> {
  if (options.encoding !== undefined) checkEncoding(options.encoding);
  return new Scan(inputs, options, consumer).run();
}
