import { GatewayError } from '../errors';
import { escapeTarget } from '../headers';

// Servers differ on what ends a segment: IIS takes a backslash, Tomcat a semicolon, C a NUL.
const PARENT_SEGMENT = /[/\\]\.\.(?:[/\\;?#\0 ]|$)/;
const MOST_DECODINGS = 4;

const decodeOnce = (path: string): string =>
  path
    .replace(/%([0-7][0-9a-f])/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)))
    // A WHATWG URL parser skips these wherever they stand.
    .replace(/[\t\r\n]/g, '');

/** Whether any chain of servers, each decoding the path again, could find a `..` segment in it. */
function couldClimb(path: string): boolean {
  for (let round = 0; round < MOST_DECODINGS; round++) {
    if (PARENT_SEGMENT.test(path)) return true;
    if (!path.includes('%')) return false;
    const decoded = decodeOnce(path);
    if (decoded === path) return false;
    path = decoded;
  }
  return true;
}

/**
 * The request target under `basePath`. The two are joined as text and never resolved as a URL, so
 * nothing in `url` can name a host, and the upstream sees the very path that the filters saw.
 */
export function upstreamTarget(basePath: string, url: string): string {
  const target = escapeTarget(url);
  const queryAt = target.indexOf('?');
  if (target[0] !== '/' || couldClimb(queryAt < 0 ? target : target.slice(0, queryAt))) {
    const message = 'Expected a path that starts with "/" and has no ".." segment';
    throw new GatewayError('ERR_GATEWAY_BAD_PATH', message, { status: 400 });
  }
  return basePath + target;
}
