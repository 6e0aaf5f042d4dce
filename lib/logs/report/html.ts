import { printable } from '../../util/terminal';
import { plural, shorten } from '../text';
import { STYLE } from './style';
import {
  describeInputs,
  describeUnreadable,
  formatCount,
  formatShare,
  OTHERS,
  rowsWithOthers,
  SHARES_NOTE,
  TITLES,
  type Row,
  type Summary,
  type Table,
} from './summary';
import { TABLES, TRAFFIC, UNKNOWN, type TableName } from './tally';

const PALETTE = ['blue', 'teal', 'rose', 'olive', 'amber', 'violet'];
const TRAFFIC_COLOURS = {
  [TRAFFIC.browsers]: 'blue',
  [TRAFFIC.crawlers]: 'amber',
  [TRAFFIC.aiCrawlers]: 'violet',
  [TRAFFIC.unknown]: 'grey',
  [TRAFFIC.missing]: 'pale',
};

/** Markup that is safe as it stands. */
class Html {
  constructor(readonly markup: string) {}
}

type Content = Html | string | number | Content[];

function toMarkup(content: Content): string {
  if (content instanceof Html) return content.markup;
  if (Array.isArray(content)) return content.map(toMarkup).join('');
  return printable(String(content)).replace(/[&<>"']/g, (c) => `&#${c.charCodeAt(0)};`);
}

/** A template whose values are all escaped, so that no caller can forget to. */
function markup(parts: TemplateStringsArray, ...values: Content[]): Html {
  return new Html(parts.reduce((all, part, index) => all + toMarkup(values[index - 1]) + part));
}

function colourOf(table: TableName, { name }: Row, index: number): string {
  if (name === UNKNOWN) return 'grey';
  if (name === OTHERS) return 'pale';
  if (table === 'deviceTypes') return PALETTE[index] ?? 'pale';
  return table === 'crawlers' ? 'amber' : table === 'aiCrawlers' ? 'violet' : 'blue';
}

function paint(colour: string): string {
  return `--colour:var(--${colour})`;
}

function trafficChart({ rows, total }: Table): Html {
  const parts = Object.entries(TRAFFIC_COLOURS).map(([name, colour]) => ({
    name,
    style: paint(colour),
    count: rows.find((row) => row.name === name)?.count ?? 0,
  }));
  const segments = parts
    .filter(({ count }) => count > 0)
    .map(({ count, style }) => markup`<span style="${style};flex:${count}"></span>`);
  const figures = parts.map(
    ({ name, count, style }) => markup`
<div><dt><span class="key" style="${style}"></span>${name}</dt>
<dd><b>${formatShare(count, total)}</b> ${plural(count, 'request')}</dd></div>`,
  );
  return markup`<div class="stack" aria-hidden="true">${segments}</div><dl>${figures}</dl>`;
}

function ringChart(table: Table): Html {
  let start = 0;
  const arcs = rowsWithOthers(table).map((row, index) => {
    const length = (100 * row.count) / table.total;
    const offset = (-start).toFixed(3);
    start += length;
    return markup`<circle r="42" pathLength="100" transform="rotate(-90)"
 stroke-dasharray="${length.toFixed(3)} 200" stroke-dashoffset="${offset}"
 style="${paint(colourOf('deviceTypes', row, index))}"/>`;
  });
  const [{ name, count }] = table.rows;
  return markup`<svg class="ring" viewBox="-50 -50 100 100" aria-hidden="true">${arcs}
<text y="1">${formatShare(count, table.total)}</text><text y="12">${shorten(name, 14)}</text></svg>`;
}

function rankedTable(name: TableName, table: Table): Html {
  const rows = rowsWithOthers(table);
  const label = (row: Row, index: number): Content => {
    const style = paint(colourOf(name, row, index));
    if (name === 'unrecognised')
      return row.name === OTHERS ? OTHERS : markup`<code>${row.name}</code>`;
    if (name === 'deviceTypes')
      return markup`<span class="key" style="${style}"></span>${row.name}`;
    const width = ((100 * row.count) / table.total).toFixed(2);
    return markup`${row.name}<span class="track"><span class="bar" style="${style};width:${width}%"></span></span>`;
  };
  const body = rows.map(
    (row, index) => markup`
<tr><th scope="row">${label(row, index)}</th>
<td>${formatCount(row)}</td><td>${formatShare(row.count, table.total)}</td></tr>`,
  );
  return markup`<table><thead><tr><th>${name === 'unrecognised' ? 'User agent' : 'Name'}</th>
<th>Requests</th><th>Share</th></tr></thead><tbody>${body}</tbody></table>`;
}

function sectionBody(name: TableName, { tables, requests }: Summary): Html {
  const table = tables[name];
  if (table.total === 0) return markup`<p>None in this log.</p>`;
  if (name === 'traffic') return trafficChart(table);
  return markup`<p>${plural(table.total, 'request')}, ${formatShare(table.total, requests)} of all</p>
${name === 'deviceTypes' ? ringChart(table) : ''}${rankedTable(name, table)}`;
}

/** One page that loads nothing and runs nothing. */
export function renderHtml(summary: Summary): string {
  const sections = TABLES.map(
    (name) => markup`
<section id="${name}"><h2>${TITLES[name]}</h2>${sectionBody(name, summary)}</section>`,
  );
  const warning = markup`<p class="warning">${describeUnreadable(summary)}</p>`;
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Traffic report: ${describeInputs(summary)}</title>
<style>${new Html(STYLE)}</style>
</head>
<body>
<header><h1>Traffic report</h1><p>${describeInputs(summary)}</p>
${summary.unreadable > 0 ? warning : ''}</header>
<main>${sections}</main>
<footer><p>${SHARES_NOTE} A request is not recognised when neither a browser nor a crawler
can be named for it. Made by uagraph.</p></footer>
</body>
</html>
`.markup;
}
