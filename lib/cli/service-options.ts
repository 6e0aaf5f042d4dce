import { type Command, InvalidArgumentError } from 'commander';

export function wholeNumber(text: string): number {
  if (/^\d{1,9}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Expected a whole number.');
}

export function portNumber(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError('Expected a port, from 0 (any free one) to 65535.');
}

const names = (text: string): string[] => text.split(',').flatMap((name) => name.trim() || []);

/** Adds the options that `serve` and `worker` share. */
export function withServiceOptions(command: Command, adminPortDefault: string): Command {
  return command
    .option('--properties <names>', 'the properties to give, with commas (default: all)', names)
    .option('--data <file>', 'a Hash data file, read again on SIGHUP (default: the bundled data)')
    .option(
      '--admin-port <port>',
      `for /healthz and /metrics (default: ${adminPortDefault})`,
      portNumber,
    )
    .option('--admin-host <address>', 'where those listen (default: 127.0.0.1)')
    .option('--drain-timeout <ms>', 'time to finish work on SIGTERM (default: 25000)', wholeNumber);
}

/** Runs a service to its end, and then ends the process. */
export async function runService(run: () => Promise<void>): Promise<void> {
  try {
    await run();
  } finally {
    // A user's module or a vendor's client may hold a timer that would keep the process alive.
    setTimeout(() => process.exit(), 200).unref();
  }
}
