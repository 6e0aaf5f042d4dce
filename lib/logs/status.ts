import type { SingleBar } from 'cli-progress';
import { printable } from '../util/terminal';
import type { Input } from './input/files';
import { plural } from './text';

/** Writes warnings to standard error, under a progress bar if that is a terminal. */
export class Status {
  /** Zero if any input is a pipe, whose size is unknown. */
  private readonly totalBytes: number;
  private readonly showsProgress: boolean;
  private bar?: SingleBar;

  constructor(inputs: Input[], wantsProgress: boolean) {
    const sizes = inputs.map(({ stats }) => (stats.isFile() ? Number(stats.size) : NaN));
    this.totalBytes = sizes.reduce((sum, size) => sum + size) || 0;
    this.showsProgress = wantsProgress && process.stderr.isTTY && process.env.TERM !== 'dumb';
    // A closed pipe ends the process at once.
    if (this.showsProgress) process.once('exit', () => this.clear());
  }

  update(bytes: number, records: number): void {
    if (!this.showsProgress) return;
    const payload = { records: plural(records, 'record') };
    if (this.bar) return this.bar.update(bytes, payload);
    const { SingleBar, Presets } = require('cli-progress') as typeof import('cli-progress');
    const format = this.totalBytes ? '{bar} {percentage}%  {records}' : '{records}';
    // Leaving line wrap alone means that an interrupt has nothing to restore.
    const options = { format, barsize: 30, clearOnComplete: true, linewrap: true };
    this.bar = new SingleBar(options, Presets.shades_classic);
    this.bar.start(this.totalBytes, bytes, payload);
  }

  /** Resolves once written, so that warnings do not pile up in memory. */
  warn(messages: string[]): Promise<void> {
    this.clear();
    const text = messages.map((message) => `uagraph: ${printable(message)}\n`).join('');
    return new Promise((resolve) => {
      // Nobody may be reading, as after `2>&1 | head`. That is no reason to stop.
      if (process.stderr.listenerCount('error') === 0) process.stderr.on('error', () => {});
      process.stderr.write(text, () => resolve());
    });
  }

  clear(): void {
    this.bar?.stop();
    this.bar = undefined;
  }
}
