import { requestOf, selectColumns } from '../columns';
import { unreadable } from '../errors';
import { decode, excerpt } from '../text';
import type { Cell, Layout, Reader } from './layout';

/** The names are those of nginx's variables. */
export const COMBINED: Layout = {
  format: 'combined',
  columns: [
    'vhost',
    'remote_addr',
    'remote_ident',
    'remote_user',
    'time_local',
    'request',
    'status',
    'body_bytes_sent',
    'http_referer',
    'http_user_agent',
    'extra',
  ],
};

// Each attempt ends at the next bare quote, so matching takes linear time.
const QUOTED = String.raw`"([^"\\]*(?:\\.[^"\\]*)*)"`;
const FROM_TIME = new RegExp(
  String.raw` \[([^[\]"]{10,40})\] ${QUOTED} (\d{3}|-) (\d{1,15}|-) ${QUOTED} ${QUOTED}(?: |$)`,
  's',
);
const ESCAPE = /(?:\\x[\da-fA-F]{2})+|\\u[\da-fA-F]{4}|\\["\\bfnrtv]/g;
const CONTROLS: Record<string, string> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };

/** nginx writes a quote as \x22 and Apache as \". Both write other bytes in hexadecimal. */
function unescape(escape: string): string {
  if (escape[1] === 'x') return decode(Buffer.from(escape.replaceAll('\\x', ''), 'hex'));
  if (escape[1] === 'u') return String.fromCharCode(parseInt(escape.slice(2), 16));
  return CONTROLS[escape[1]] ?? escape[1];
}

function textCell(value: string): Cell {
  if (value === '-') return null;
  return value.includes('\\') ? value.replace(ESCAPE, unescape) : value;
}

function numberCell(value: string): Cell {
  return value === '-' ? null : Number(value);
}

/** Splits `[vhost] address ident user`. A list of addresses, and a user name, may hold spaces. */
function splitClient(text: string): [string | undefined, string, string, string] {
  if (text.slice(text.indexOf(' ')) === ' - -') return [undefined, text.slice(0, -4), '-', '-'];
  const words = text.split(' ');
  const dash = words.indexOf('-', 1);
  const ident = dash > 0 ? dash : Math.max(words.length - 2, 1);
  let address = ident - 1;
  while (address > 0 && words[address - 1].endsWith(',')) address--;
  return [
    words.slice(0, address).join(' ') || undefined,
    words.slice(address, ident).join(' '),
    words[ident] ?? '-',
    words.slice(ident + 1).join(' ') || '-',
  ];
}

export function isCombined(text: string): boolean {
  return FROM_TIME.test(text);
}

export function combinedReader(column?: string): Reader {
  const selection = selectColumns(COMBINED.columns, column);
  return {
    read(line) {
      const text = line.trim();
      const match = FROM_TIME.exec(text);
      if (!match) throw unreadable(`expected a combined log line, received ${excerpt(text)}`);
      const [vhost, address, ident, user] = splitClient(text.slice(0, match.index));
      const fields = [
        vhost,
        textCell(address),
        textCell(ident) ?? undefined,
        textCell(user),
        match[1],
        textCell(match[2]),
        numberCell(match[3]),
        numberCell(match[4]),
        textCell(match[5]),
        textCell(match[6]),
        text.slice(match.index + match[0].length) || undefined,
      ];
      return { text, fields, request: requestOf(fields, selection) };
    },
  };
}
