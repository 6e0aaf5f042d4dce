import { SocketAddress } from 'node:net';
import { addon } from './addon';

export interface IpAddress {
  readonly family: 4 | 6;
  /** In its usual short form, with no port, brackets or zone. */
  readonly address: string;
  /** 4 or 16 bytes, in network order. */
  readonly bytes: Uint8Array;
}

function toAddress(bytes: Uint8Array): IpAddress {
  if (bytes.length === 4) return { family: 4, address: bytes.join('.'), bytes };
  const full = Buffer.from(bytes)
    .toString('hex')
    .replace(/.{4}(?!$)/g, '$&:');
  return {
    family: 6,
    address: new SocketAddress({ address: full, family: 'ipv6' }).address,
    bytes,
  };
}

/**
 * The addresses in one address, an `X-Forwarded-For` list or a `Forwarded` header, the client's
 * first. Items that are not addresses are skipped, and IPv4-mapped addresses become IPv4.
 */
export function parseAddresses(text: string): IpAddress[] {
  return addon().parseAddresses(text).map(toAddress);
}
