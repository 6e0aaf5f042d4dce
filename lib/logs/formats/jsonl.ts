import { LRUCache } from 'lru-cache';
import { columnError, requestOf, selectionFor, userAgentColumns } from '../columns';
import type { Selection } from '../columns';
import { unreadable } from '../errors';
import { excerpt } from '../text';
import type { JsonObject, Reader } from './layout';

const MAX_DEPTH = 8;
const MAX_PATH_LENGTH = 256;

/** The plain values in an object, each under its dotted path. */
interface Leaves {
  paths: string[];
  values: unknown[];
}

export function parseObject(text: string): JsonObject | undefined {
  if (!text.startsWith('{')) return undefined;
  try {
    return JSON.parse(text) as JsonObject;
  } catch {
    return undefined;
  }
}

function leavesOf(object: object, prefix = '', depth = 1, leaves?: Leaves): Leaves {
  leaves ??= { paths: [], values: [] };
  for (const key of Object.keys(object)) {
    const value = (object as JsonObject)[key];
    const path = prefix + key;
    if (path.length > MAX_PATH_LENGTH) continue;
    if (value === null || typeof value !== 'object') {
      leaves.paths.push(path);
      leaves.values.push(value);
    } else if (depth < MAX_DEPTH) {
      leavesOf(value, `${path}.`, depth + 1, leaves);
    }
  }
  return leaves;
}

/** Several fields may hold the user agent so long as they agree. */
function chooseUserAgent({ paths, values }: Leaves, candidates: number[], column?: string): number {
  const filled = candidates.filter((index) => values[index] && values[index] !== '-');
  if (filled.some((index) => values[index] !== values[filled[0]])) {
    throw columnError(paths, filled, column);
  }
  return filled[0] ?? -1;
}

/** Throws unless a sample of records shows where the user agent is. */
export function checkJsonColumns(objects: JsonObject[], column?: string): void {
  const records = objects.map((object) => leavesOf(object));
  const paths = [...new Set(records.flatMap((record) => record.paths))];
  if (userAgentColumns(paths, column).length === 0) throw columnError(paths, [], column);
  chooseUserAgent(records[0], userAgentColumns(records[0].paths, column), column);
}

export function jsonReader(column?: string): Reader {
  // Records need not have the same fields, but a file has few distinct sets of them.
  const shapes = new LRUCache<string, { candidates: number[]; selections: Map<number, Selection> }>(
    { max: 1000, maxSize: 1 << 20, sizeCalculation: (_shape, key) => key.length + 1 },
  );

  function select(leaves: Leaves): Selection {
    const key = leaves.paths.join('\0') + leaves.paths.length;
    let shape = shapes.get(key);
    if (!shape) {
      shape = { candidates: userAgentColumns(leaves.paths, column), selections: new Map() };
      shapes.set(key, shape);
    }
    const userAgent = chooseUserAgent(leaves, shape.candidates, column);
    const selection = shape.selections.get(userAgent) ?? selectionFor(leaves.paths, userAgent);
    shape.selections.set(userAgent, selection);
    return selection;
  }

  return {
    read(line) {
      const text = line.trim();
      const fields = parseObject(text);
      if (!fields) throw unreadable(`expected a valid JSON object, received ${excerpt(text)}`);
      const leaves = leavesOf(fields);
      return { text, fields, request: requestOf(leaves.values, select(leaves)) };
    },
  };
}
