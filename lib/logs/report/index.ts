import { basename } from 'node:path';
import { findInputs } from '../input/files';
import { writeOutput } from '../output/destination';
import { safeJson } from '../output/escape';
import { scan, type LogOptions } from '../scan';
import { Counter } from './counter';
import { renderHtml } from './html';
import { tableOf, type Summary } from './summary';
import { TABLES } from './tally';
import { renderText } from './text';

export interface ReportOptions extends LogOptions {
  /** The number of rows in each table. */
  top: number;
  json?: boolean;
}

function render(summary: Summary, options: ReportOptions): string {
  const output = options.output?.replace(/\.gz$/i, '');
  if (options.json || /\.json$/i.test(output ?? '')) {
    return `${safeJson(JSON.stringify(summary, null, 2))}\n`;
  }
  return output === undefined || /\.txt$/i.test(output) ? renderText(summary) : renderHtml(summary);
}

/** Summarises the logs at `paths`, or standard input. */
export async function report(paths: string[], options: ReportOptions): Promise<void> {
  const inputs = await findInputs(paths);
  const counters = TABLES.map((table) => ({ table, counter: new Counter() }));
  await writeOutput(inputs, options, async (write) => {
    const { records, unreadable } = await scan(inputs, options, {
      showsProgress: true,
      consume({ tally }) {
        for (const { table, counter } of counters) {
          for (const [name, count] of tally?.[table] ?? []) counter.add(name, count);
        }
      },
    });
    const tables = Object.fromEntries(
      counters.map(({ table, counter }) => [
        table,
        tableOf(counter, table === 'traffic' ? Infinity : options.top),
      ]),
    ) as Summary['tables'];
    // A report is passed around, so it does not show where the logs are kept.
    const names = inputs.map(({ name }) => basename(name));
    await write(
      render({ version: 1, inputs: names, requests: records, unreadable, tables }, options),
    );
  });
}
