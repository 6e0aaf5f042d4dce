import { constants, createReadStream, fstatSync, type BigIntStats } from 'node:fs';
import { access, stat } from 'node:fs/promises';
import { addAbortSignal, type Readable } from 'node:stream';
import { getSystemErrorMap } from 'node:util';
import { LogError } from '../errors';
import { CHUNK_BYTES } from './bytes';

export interface Input {
  /** For messages. */
  name: string;
  stats: BigIntStats;
  open(signal: AbortSignal): Readable;
}

/** The system's words for a failure, without the call and path that Node adds. */
export function systemReason(error: unknown): string {
  const { errno, message } = error as NodeJS.ErrnoException;
  return getSystemErrorMap().get(errno ?? 0)?.[1] ?? message;
}

function standardInput(): Input {
  const open = (signal: AbortSignal): Readable => addAbortSignal(signal, process.stdin);
  return { name: 'standard input', stats: fstatSync(0, { bigint: true }), open };
}

async function file(path: string): Promise<Input> {
  try {
    await access(path, constants.R_OK);
    const stats = await stat(path, { bigint: true });
    if (stats.isDirectory()) throw new Error('expected a file, received a folder');
    const open = (signal: AbortSignal): Readable =>
      createReadStream(path, { highWaterMark: CHUNK_BYTES, signal });
    return { name: path, stats, open };
  } catch (error) {
    throw new LogError('ERR_LOG_INPUT', `cannot read ${path}: ${systemReason(error)}`);
  }
}

/** Checks every path before any is read, so that a mistyped one does not end a long run. */
export function findInputs(paths: string[]): Promise<Input[]> {
  if (paths.length === 0 && process.stdin.isTTY) {
    throw new LogError('ERR_LOG_INPUT', 'expected a file, or a log on standard input');
  }
  if (paths.indexOf('-') !== paths.lastIndexOf('-')) {
    throw new LogError('ERR_LOG_INPUT', 'standard input (-) can be read only once');
  }
  const wanted = paths.length > 0 ? paths : ['-'];
  return Promise.all(wanted.map((path) => (path === '-' ? standardInput() : file(path))));
}
