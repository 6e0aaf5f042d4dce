import type { Detector } from '../../detector/detector';
import { printable } from '../../util/terminal';
import { reasonOf } from '../errors';

const QUIET_MS = 10_000;

export function log(line: string): void {
  console.error(`${new Date().toISOString()} ${printable(line)}`);
}

const lastLogged = new Map<string, { at: number; skipped: number }>();

/** Logs each kind of problem at most once in ten seconds, so that an outage cannot fill a disk. */
export function logProblem(kind: string, line: string): void {
  const now = performance.now();
  const last = lastLogged.get(kind);
  if (last && now - last.at < QUIET_MS) return void last.skipped++;
  lastLogged.set(kind, { at: now, skipped: 0 });
  log(last?.skipped ? `${line} (and ${last.skipped} like it since the last report)` : line);
}

/** A command that runs until it is told to stop. */
export interface Service {
  readonly detector: Detector<object>;
  /** Rejects if the service cannot go on. */
  readonly failure?: Promise<never>;
  /** Gives the lines that announce the service. */
  start(): Promise<string>;
  onReload?(succeeded: boolean): void;
  /** Finishes the work in hand. Resolves to false if some had to be abandoned. */
  stop(): Promise<boolean>;
}

async function reload(service: Service): Promise<void> {
  try {
    await service.detector.reload();
    service.onReload?.(true);
    log('Reloaded the data');
  } catch (error) {
    service.onReload?.(false);
    log(`Kept the old data: ${reasonOf(error)}`);
  }
}

/** Reloads the data on SIGHUP, and stops on SIGTERM or SIGINT. A second of those ends the process. */
export async function runUntilSignalled(service: Service): Promise<void> {
  process.on('SIGHUP', () => void reload(service));
  const signalled = new Promise<void>((resolve) => {
    const onSignal = (signal: string): void => {
      process.off('SIGTERM', onSignal).off('SIGINT', onSignal);
      log(`Draining on ${signal}`);
      resolve();
    };
    process.on('SIGTERM', onSignal).on('SIGINT', onSignal);
  });
  try {
    console.log(await service.start());
    await Promise.race([signalled, service.failure ?? signalled]);
  } finally {
    if (!(await service.stop())) {
      log('The drain timeout passed with work unfinished');
      process.exitCode = 1;
    }
  }
}
