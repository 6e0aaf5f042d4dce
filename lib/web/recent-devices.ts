import type { DataSet } from '../detector/data-set';
import type { AnyDevice, DetectInput } from '../detector/types';

// Together these bound what clients can make the server hold, to a few megabytes.
const MAX_ENTRIES = 4096;
const MAX_KEY_LENGTH = 1024;

/**
 * Detects with one data set, and remembers the answers. A visitor repeats the same headers in
 * every request, and copying an answer costs less than searching a full set of client hints.
 */
export class RecentDevices {
  readonly data: DataSet;
  readonly #devices = new Map<string, AnyDevice>();
  readonly #listKeys: string[];

  constructor(data: DataSet) {
    this.data = data;
    const lists = data.deviceProperties.filter(({ type }) => type === 'string[]');
    this.#listKeys = lists.map(({ key }) => key);
  }

  /** The caller owns the result, and may change it. */
  detect(input: DetectInput): AnyDevice {
    const headers = this.data.headers.read(input);
    let key = '';
    for (let i = 0; i < headers.length; i += 2) {
      const value = headers[i + 1] as string;
      key += `${headers[i]} ${value.length} ${value}`;
    }
    if (key.length > MAX_KEY_LENGTH) return this.data.detect(input);

    let known = this.#devices.get(key);
    if (!known) {
      // The common requests are back within moments, so there is no need to track their use.
      if (this.#devices.size === MAX_ENTRIES) this.#devices.clear();
      this.#devices.set(key, (known = this.data.detect(input)));
    }
    const device = { ...known };
    for (const list of this.#listKeys) device[list] &&= (device[list] as string[]).slice();
    return device;
  }
}
