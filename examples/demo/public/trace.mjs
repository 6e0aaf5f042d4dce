/* global document */

/** Children that are strings become text, so nothing from a request is ever read as HTML. */
export function element(tag, className, ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

const KINDS = ['browser', 'platform', 'hardware', 'crawler', 'hints'];

/** The class that gives a component its colour: `HardwarePlatform` is `hardware`. */
const kindOf = (component) =>
  /hardware|browser|crawler|platform/.exec(component.toLowerCase())?.[0] ?? 'hints';

const encoder = new TextEncoder();

/** Cuts a text wherever the set of components that matched it changes. Positions count bytes. */
function runsOf(text, searches) {
  const runs = [];
  let start = 0;
  for (const character of text) {
    const end = start + encoder.encode(character).length;
    const covers = ({ match, length }) =>
      match && match.position < end && match.position + length > start;
    const matched = searches.filter(({ steps }) => steps.some(covers));
    const kinds = [...new Set(matched.map(({ component }) => kindOf(component)))].join(' ');
    if (runs.at(-1)?.kinds === kinds) runs.at(-1).text += character;
    else runs.push({ kinds, text: character });
    start = end;
  }
  return runs;
}

function drawStep({ first, last, length, match }) {
  const outcome = match
    ? ['found ', element('code', '', match.text), ` at ${match.position}`]
    : ['nothing'];
  return element(
    'li',
    match ? 'hit' : '',
    `${length} bytes, from ${first} to ${last}: `,
    ...outcome,
  );
}

/** The key to one colour, which opens to list the nodes that were visited. */
function drawRoute(kind, searches) {
  const steps = searches
    .filter(({ component }) => kindOf(component) === kind)
    .flatMap((search) => search.steps);
  if (steps.length === 0) return '';
  const hits = steps.filter(({ match }) => match).length;
  const summary = element(
    'summary',
    '',
    element('b', '', kind),
    ` ${hits} of ${steps.length} nodes matched`,
  );
  return element('details', `search ${kind}`, summary, element('ol', '', ...steps.map(drawStep)));
}

function drawText(searches) {
  const [{ headers, text }] = searches;
  const runs = runsOf(text, searches).map((run) =>
    run.kinds ? element('mark', run.kinds, run.text) : run.text,
  );
  return element(
    'figure',
    '',
    element('figcaption', '', `${headers.join(' + ')}, underlined where each graph matched`),
    element('p', 'text', ...runs),
    element('div', 'searches', ...KINDS.map((kind) => drawRoute(kind, searches))),
  );
}

/** One figure for each text that was searched, underlined where each component's graph matched. */
export function drawTrace(searches) {
  const byText = new Map();
  for (const search of searches.filter(({ text }) => text !== '')) {
    const key = JSON.stringify([search.headers, search.text]);
    byText.set(key, [...(byText.get(key) ?? []), search]);
  }
  return [...byText.values()].map(drawText);
}
