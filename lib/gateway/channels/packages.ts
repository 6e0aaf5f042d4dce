import { GatewayError } from '../errors';

function isInstalled(name: string): boolean {
  try {
    require.resolve(name);
    return true;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'MODULE_NOT_FOUND';
  }
}

/** Fails at once if an optional peer dependency is missing, though it is loaded only when used. */
export function checkInstalled(user: string, ...packages: string[]): void {
  const missing = packages.filter((name) => !isInstalled(name));
  if (missing.length === 0) return;
  const message = `${user} needs ${missing.join(' and ')}. Run: npm install ${missing.join(' ')}`;
  throw new GatewayError('ERR_GATEWAY_MISSING_PACKAGE', message);
}

/** The name is a variable so that a bundler does not insist on packages that are optional. */
export function load<T>(name: string): T {
  return require(name) as T;
}
