import { printable } from '../../util/terminal';
import { shorten } from '../text';
import {
  describeInputs,
  describeUnreadable,
  formatCount,
  formatShare,
  rowsWithOthers,
  SHARES_NOTE,
  TITLES,
  type Summary,
} from './summary';
import { TABLES, type TableName } from './tally';

const NAME_WIDTH = 30;
const USER_AGENT_WIDTH = 200;

function tableLines(name: TableName, summary: Summary): string[] {
  const table = summary.tables[name];
  if (table.total === 0) return [`${TITLES[name]}: none`];
  const countWidth = Math.max(summary.requests.toLocaleString('en-US').length + 1, 8);
  const figures = (count: string, share: string, ofAll: string): string =>
    `${count.padStart(countWidth)}  ${share.padStart(6)}  ${ofAll.padStart(6)}`;
  const headings = figures('Requests', 'Share', 'Of all');
  const rows = rowsWithOthers(table).map((row) => ({
    label: printable(row.name),
    numbers: figures(
      formatCount(row),
      formatShare(row.count, table.total),
      formatShare(row.count, summary.requests),
    ),
  }));
  // User agents are too long for a column, so they come last.
  if (name === 'unrecognised') {
    const lines = rows.map((row) => `${row.numbers}  ${shorten(row.label, USER_AGENT_WIDTH)}`);
    return [TITLES[name], `${headings}  User agent`, ...lines];
  }
  const line = (label: string, numbers: string): string =>
    `${shorten(label, NAME_WIDTH).padEnd(NAME_WIDTH)}  ${numbers}`;
  return [line(TITLES[name], headings), ...rows.map((row) => line(`  ${row.label}`, row.numbers))];
}

export function renderText(summary: Summary): string {
  const opening = [printable(describeInputs(summary))];
  if (summary.unreadable > 0) opening.push(describeUnreadable(summary));
  const tables = TABLES.map((name) => tableLines(name, summary));
  const blocks = summary.requests > 0 ? [opening, ...tables, [SHARES_NOTE]] : [opening];
  return `${blocks.map((lines) => lines.join('\n')).join('\n\n')}\n`;
}
