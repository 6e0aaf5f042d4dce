// A bar chart of times. It has no background, and its colours suit light and dark pages alike.

export interface Bar {
  name: string;
  microseconds: number;
  isOurs: boolean;
}

const [WIDTH, LABELS, LONGEST_BAR] = [640, 104, 480];
const [ROW, BAR, GAP] = [22, 15, 14];
const [TEXT, OURS, THEIRS] = ['#767e89', '#2f81f7', '#8c959f'];

const escaped = (text: string): string => text.replace(/[<>&]/g, (c) => `&#${c.charCodeAt(0)};`);

const label = (x: number, y: number, text: string, attributes = ''): string =>
  `<text x="${x}" y="${y}"${attributes && ` ${attributes}`}>${escaped(text)}</text>`;

/** Groups of bars, all on one scale. */
export function chart(groups: Record<string, Bar[]>, caption: string): string {
  const title = 'Microseconds per request (shorter is faster)';
  const all = Object.values(groups).flat();
  const scale = LONGEST_BAR / Math.max(...all.map((bar) => bar.microseconds));
  const parts = [label(0, 16, title, 'font-size="15" font-weight="600"')];
  let y = 16;
  for (const [heading, bars] of Object.entries(groups)) {
    parts.push(label(0, (y += ROW + GAP), heading, 'font-weight="600"'));
    for (const { name, microseconds, isOurs } of bars) {
      const width = Math.max(1, Math.round(microseconds * scale));
      const style = isOurs ? `fill="${OURS}" font-weight="600"` : '';
      y += ROW;
      parts.push(
        label(LABELS - 8, y, name, `text-anchor="end" ${style}`.trim()),
        `<rect x="${LABELS}" y="${y - BAR + 3}" width="${width}" height="${BAR}" rx="2" ` +
          `fill="${isOurs ? OURS : THEIRS}"/>`,
        label(LABELS + width + 8, y, microseconds.toFixed(1), style),
      );
    }
  }
  parts.push(label(0, (y += ROW + GAP), caption, 'font-size="11"'));
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${y + 6}" ` +
      `viewBox="0 0 ${WIDTH} ${y + 6}" role="img" fill="${TEXT}" font-size="13" ` +
      'font-family="system-ui, Helvetica, Arial, sans-serif">',
    `<title>${title}</title>`,
    ...parts,
    '</svg>\n',
  ].join('\n');
}
