import { printable } from '../util/terminal';

const LEVELS = ['debug', 'info', 'warn', 'error'] as const;
export const LOG_LEVELS = [...LEVELS, 'silent'] as const;

export type LogLevel = (typeof LOG_LEVELS)[number];

/**
 * Where messages go; `console`, pino and winston all fit. In `pipeline.log` a disabled level is
 * absent, so `log.debug?.(...)` does not even build its message.
 */
export type Logger = { readonly [Level in (typeof LEVELS)[number]]?: (message: string) => void };

const standardError: Logger = Object.fromEntries(
  LEVELS.map((level) => [
    level,
    (message: string) => console.error(`uagraph ${level}: ${printable(message)}`),
  ]),
);

/** A user's logger has levels of its own, so by default it gets every message. */
export function createLog(target: Logger | undefined, level: LogLevel | undefined): Logger {
  const fromEnvironment = LOG_LEVELS.find((name) => name === process.env.UAGRAPH_LOG_LEVEL);
  const lowest = LOG_LEVELS.indexOf(fromEnvironment ?? level ?? (target ? 'debug' : 'warn'));
  const logger = target ?? standardError;
  const enabled = LEVELS.slice(lowest).filter((name) => typeof logger[name] === 'function');
  const writer = (name: keyof Logger) => (message: string) => {
    try {
      logger[name]?.(message);
    } catch {
      // There is nowhere left to report it, and a request must not fail for a log line.
    }
  };
  return Object.freeze(Object.fromEntries(enabled.map((name) => [name, writer(name)])));
}
