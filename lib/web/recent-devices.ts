import type { HeaderList } from '../detector/addon';
import type { DataSet } from '../detector/data-set';
import type { AnyDevice, DetectInput } from '../detector/types';

// Together these bound what clients can make the server hold, to a few megabytes.
const MAX_ENTRIES = 4096;
const MAX_LENGTH = 1024;

/**
 * Detects with one data set, and remembers the answers. A visitor repeats the same headers in
 * every request, and copying an answer costs less than searching a full set of client hints.
 */
export class RecentDevices {
  readonly data: DataSet;
  readonly #devices = new Map<string, AnyDevice>();
  /** Tried first, as comparing headers is several times faster than hashing them. */
  readonly #lastByLength = new Array<{ headers: HeaderList; device: AnyDevice } | undefined>(
    MAX_LENGTH + 1,
  );
  readonly #listKeys: string[];

  constructor(data: DataSet) {
    this.data = data;
    const lists = data.deviceProperties.filter(({ type }) => type === 'string[]');
    this.#listKeys = lists.map(({ key }) => key);
  }

  /** The caller owns the result, and may change it. */
  detect(input: DetectInput): AnyDevice {
    const headers = this.data.headers.read(input);
    let length = 0;
    for (let i = 1; i < headers.length; i += 2) length += (headers[i] as string).length;
    if (length > MAX_LENGTH) return this.data.detect(input);

    let last = this.#lastByLength[length];
    if (!last || !isSame(last.headers, headers)) {
      last = this.#lastByLength[length] = { headers, device: this.#lookUp(headers, input) };
    }
    const device = { ...last.device };
    for (const list of this.#listKeys) device[list] &&= (device[list] as string[]).slice();
    return device;
  }

  #lookUp(headers: HeaderList, input: DetectInput): AnyDevice {
    let key = '';
    for (let i = 0; i < headers.length; i += 2) {
      const value = headers[i + 1] as string;
      key += `${headers[i]} ${value.length} ${value}`;
    }
    let device = this.#devices.get(key);
    if (!device) {
      // The common requests are back within moments, so there is no need to track their use.
      if (this.#devices.size === MAX_ENTRIES) this.#devices.clear();
      this.#devices.set(key, (device = this.data.detect(input)));
    }
    return device;
  }
}

function isSame(a: HeaderList, b: HeaderList): boolean {
  return a.length === b.length && a.every((item, i) => item === b[i]);
}
