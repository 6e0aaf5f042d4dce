import type { HeaderList } from './addon';
import { invalidType } from './errors';
import type { DetectInput, HeaderLookup } from './types';

/** The most UTF-16 units of a header that are kept. Native code cuts to as many bytes. */
const MAX_HEADER_LENGTH = 4096;

/** Far more than a request has that a data file knows. */
const MAX_HEADERS = 64;

interface KnownHeader {
  /** In lower case. */
  readonly name: string;
  readonly index: number;
  /** Another of the same slot. */
  readonly next: KnownHeader | undefined;
}

const SLOT_COUNT = 1024;

/** From a name's length and last letter, in any case. They dismiss nearly every other header. */
const slotOf = (name: string): number =>
  ((name.length << 5) | (name.charCodeAt(name.length - 1) & 31)) & (SLOT_COUNT - 1);

/** Names compare ignoring case in ASCII only. */
export function lowerAscii(name: string): string {
  if (!/[^ -~]/.test(name)) return name.toLowerCase();
  return name.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
}

/** The engine's own copy of a string that is used as a key, which compares by address. */
const intern = (text: string): string => Object.keys({ [text]: 0 })[0];

/** Those of a request; any other object is its own headers. */
export function headersOf(input: object): object {
  const inner: unknown = (input as { headers?: unknown }).headers;
  return typeof inner === 'object' && inner !== null && !Array.isArray(inner) ? inner : input;
}

function isLookup(headers: object): headers is HeaderLookup {
  return typeof (headers as HeaderLookup).get === 'function';
}

/** Lambda@Edge wraps each value of a header as `{ key, value }`. */
const entryValue = (item: unknown): unknown =>
  typeof item === 'object' && item !== null ? (item as { value?: unknown }).value : item;

function add(list: HeaderList, header: KnownHeader, value: unknown): void {
  if (typeof value !== 'string') {
    if (Array.isArray(value)) {
      // As Node does with a repeated header: the first user agent counts, and lists are joined.
      const texts = value.map(entryValue).filter((item) => typeof item === 'string');
      if (texts.length === 0) return;
      value = header.name === 'user-agent' ? texts[0] : texts.join(', ');
    } else if (typeof value === 'number') value = String(value);
    else return;
  }
  const text = value as string;
  list.push(
    header.index,
    text.length > MAX_HEADER_LENGTH ? text.slice(0, MAX_HEADER_LENGTH) : text,
  );
}

/** Picks the headers that one data file knows out of whatever `detect` is given. */
export class HeaderReader {
  readonly known: KnownHeader[] = [];
  readonly #slots = new Array<KnownHeader | undefined>(SLOT_COUNT).fill(undefined);
  readonly #userAgent: KnownHeader | undefined;

  constructor(names: readonly string[]) {
    names.forEach((spelling, index) => {
      if (spelling === '' || spelling.includes('\x1f')) return;
      const name = intern(lowerAscii(spelling));
      const header = { name, index, next: this.#slots[slotOf(name)] };
      // Of two spellings of one name, the first counts.
      if (!this.find(name)) this.#slots[slotOf(name)] = header;
      this.known.push(header);
    });
    this.#userAgent = this.find('user-agent');
  }

  read(input: DetectInput): HeaderList {
    if (typeof input === 'object' && input !== null) {
      const headers = headersOf(input);
      return isLookup(headers) ? this.#readLookup(headers) : this.#readRecord(headers);
    }
    const list: HeaderList = [];
    if (input === undefined || input === null) return list;
    if (typeof input !== 'string') throw notAnInput(input);
    if (this.#userAgent) add(list, this.#userAgent, input);
    return list;
  }

  /** By its name in any case. */
  find(name: string): KnownHeader | undefined {
    let header = this.#slots[slotOf(name)];
    const lower = header && lowerAscii(name);
    while (header && header.name !== lower) header = header.next;
    return header;
  }

  #readRecord(headers: object): HeaderList {
    if (Array.isArray(headers) || ArrayBuffer.isView(headers)) throw notAnInput(headers);
    const slots = this.#slots;
    const list: HeaderList = [];
    for (const name in headers) {
      const header = slots[slotOf(name)];
      if (header === undefined) continue;
      if (header.name !== name) {
        this.#addSpelled(list, headers, name);
        continue;
      }
      const value = (headers as Record<string, unknown>)[name];
      if (typeof value === 'string' && value.length <= MAX_HEADER_LENGTH)
        list.push(header.index, value);
      else add(list, header, value);
    }
    if (list.length > 0) return list;
    // A promise or a date has no headers either, but passing one is a mistake.
    if (Object.prototype.toString.call(headers) !== '[object Object]') throw notAnInput(headers);
    return [];
  }

  /** An object may spell one name in many cases. The first counts, so the list stays short. */
  #addSpelled(list: HeaderList, headers: object, name: string): void {
    const header = this.find(name);
    if (!header || (list.length > 2 * MAX_HEADERS && list.includes(header.index))) return;
    add(list, header, (headers as Record<string, unknown>)[name]);
  }

  #readLookup(headers: HeaderLookup): HeaderList {
    if (Object.prototype.toString.call(headers) === '[object Map]') {
      // Unlike Headers, a Map minds the case of its keys.
      return this.#readRecord(Object.fromEntries(headers as Map<string, string>));
    }
    const list: HeaderList = [];
    for (const header of this.known) {
      // Headers.get throws on a name that HTTP does not allow, and a data file may hold one.
      if (HTTP_TOKEN.test(header.name)) add(list, header, headers.get(header.name));
    }
    return list;
  }
}

const HTTP_TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;

function notAnInput(input: unknown): TypeError {
  return invalidType('the input', 'a user agent, headers or a request', input);
}
