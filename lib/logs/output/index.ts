import type { Layout } from '../formats/layout';
import { objectToJson, rowToJson } from './json';
import { toTable } from './table';
import { toW3c } from './w3c';
import type { Target, Writer } from './writer';

export function createWriter(layout: Layout, target: Target, properties: string[]): Writer {
  if (target.format === 'csv') return toTable(layout, target);
  if (target.format === 'w3c') return toW3c(layout, properties);
  return layout.format === 'jsonl' ? objectToJson(properties) : rowToJson(layout, properties);
}
