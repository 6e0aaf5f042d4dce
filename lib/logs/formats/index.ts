import { combinedReader } from './combined';
import { csvReader } from './csv';
import { jsonReader } from './jsonl';
import type { Layout, Reader } from './layout';
import { linesReader } from './lines';
import { w3cReader } from './w3c';

/** Throws a LogError if the layout has no single user agent column. */
export function createReader(layout: Layout, column?: string): Reader {
  switch (layout.format) {
    case 'combined':
      return combinedReader(column);
    case 'csv':
      return csvReader(layout, column);
    case 'jsonl':
      return jsonReader(column);
    case 'lines':
      return linesReader(column);
    case 'w3c':
      return w3cReader(layout, column);
  }
}
