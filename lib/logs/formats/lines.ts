import { requestOf, selectColumns } from '../columns';
import { unquote } from '../text';
import type { Layout, Reader } from './layout';

export const LINES: Layout = { format: 'lines', columns: ['user_agent'] };

export function linesReader(column?: string): Reader {
  const selection = selectColumns(LINES.columns, column);
  return {
    read(text) {
      const value = unquote(text.trim());
      const fields = [value === '-' ? null : value];
      return { text, fields, request: requestOf(fields, selection) };
    },
  };
}
