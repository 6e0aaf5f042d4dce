// The quick way from a plain object of headers, as node:http makes, to the engine. It builds no list:
// code that is written for one data file's headers keeps each value in a variable.
import type { DataSet } from './data-set';
import { generate } from './host';
import { headersOf } from './input';
import type { DetectInput } from './types';

/** Gives the text of the answer's patches, or undefined if the input needs a HeaderReader. */
export type RecordSearch = (input: DetectInput) => string | undefined;

/** kMaxPlacedHeaders of the addon. */
const MAX_PLACED_HEADERS = 16;

/** Common names of the same length as a hint's. Comparing one is quicker than looking it up. */
const USUAL_NAMES = [
  ...['connection', 'content-length', 'accept-encoding', 'accept-language', 'x-forwarded-for'],
  ...['site', 'mode', 'user', 'dest'].map((part) => `sec-fetch-${part}`),
];

/** Only numbers and quoted names reach the code. */
function codeFor({ headers, headerNames }: DataSet): string {
  const values = headerNames.map((_, index) => `v${index}`);
  const found = headers.known.filter((header) => headers.find(header.name) === header);
  const cases = [...new Set(found.map(({ name }) => name.length))].map((length) => {
    const tests = found
      .filter(({ name }) => name.length === length)
      .map(
        ({ name, index }) => `if (name === ${JSON.stringify(name)}) {
          if (typeof (v${index} = record[name]) !== 'string') return;
          present |= ${1 << index};
          continue;
        }`,
      );
    const skips = USUAL_NAMES.filter((name) => name.length === length && !headers.find(name)).map(
      (name) => `if (name === '${name}') continue;`,
    );
    return `case ${length}: ${[...tests, ...skips].join(' ')} break;`;
  });
  const userAgent = headers.find('user-agent')?.index;
  const alone = `if (present === ${1 << (userAgent ?? 0)}) return native.detectUserAgent(v${userAgent});`;
  return `return (input) => {
    if (typeof input !== 'object' || input === null) return;
    const record = headersOf(input);
    if (typeof record.get === 'function' || Array.isArray(record) || ArrayBuffer.isView(record)) return;
    let present = 0, ${values.join()};
    for (const name in record) {
      switch (name.length) { ${cases.join(' ')} default: continue; }
      if (reader.find(name) !== undefined) return;
    }
    ${userAgent === undefined ? '' : alone}
    if (present !== 0) return native.detectPresent(present, ${values.join()});
  };`;
}

export function recordSearchOf(data: DataSet): RecordSearch {
  const { native, headers, headerNames } = data;
  try {
    if (headerNames.length <= MAX_PLACED_HEADERS)
      return generate<RecordSearch>({ native, reader: headers, headersOf }, codeFor(data));
  } catch {
    // Code generation is forbidden here.
  }
  return () => undefined;
}
