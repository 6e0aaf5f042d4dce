import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import type { Values } from '../../lib/compiler/profiles';
import { rulesPath } from './own-rules';

const NAMED = ['browserName', 'platformName', 'hardwareVendor', 'crawlerName', 'layoutEngine'];

const fold = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}+]/gu, '');

const spellings = new Map<string, string>();
const preferred = parse(readFileSync(rulesPath('names'), 'utf8'), { schema: 'failsafe' }) as Record<
  string,
  Record<string, string[]>
>;
for (const [key, names] of Object.entries(preferred)) {
  for (const [name, others] of Object.entries(names)) {
    for (const other of [name, ...others]) spellings.set(`${key} ${fold(other)}`, name);
  }
}

/** The spelling in rules/names.yaml; failing that, the first one met. */
export function spellingOf(key: string, name: string): string {
  if (name.includes('$')) return name;
  const id = `${key} ${fold(name)}`;
  if (!spellings.has(id)) spellings.set(id, name);
  return spellings.get(id) as string;
}

/** One spelling for each name, and no placeholders. */
export function canonical(values: Values): Values {
  const entries = Object.entries(values).flatMap(([key, value]): [string, Values[string]][] => {
    if (typeof value !== 'string') return value === undefined ? [] : [[key, value]];
    if (/^(|unknown|n\/a)$/i.test(value.trim())) return [];
    return [[key, NAMED.includes(key) ? spellingOf(key, value.trim()) : value]];
  });
  return Object.fromEntries(entries);
}
