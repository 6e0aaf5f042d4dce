import type { IncomingMessage } from 'node:http';
import { DataFileError, detect, Detector, explain, UagraphError } from 'uagraph';
import type { AnyDevice, Device, Match } from 'uagraph';

declare const request: IncomingMessage;

export const devices: Device[] = [
  detect(request),
  detect(request.headers),
  detect(request.headers['user-agent']),
  detect(new Headers()),
  detect(new Request('http://localhost/')),
  explain('').device,
  Detector.open(undefined, { mode: 'memory' }).detect(''),
];

export const own: AnyDevice = Detector.open('own.hash').detect('');
export const typed: Promise<{ oem: string | null }[]> = Detector.open<{ oem: string | null }>(
  new Uint8Array(),
).detectMany(['']);
export const match: Match = Detector.open().match({ 'header.user-agent': '' });
export const base: typeof UagraphError.prototype = DataFileError.prototype;

// @ts-expect-error A value may be null.
export const name: string = detect('').browserName;
// @ts-expect-error There is no such mode.
Detector.open('own.hash', { mode: 'disk' });
// @ts-expect-error A number is not a request.
detect(5);
