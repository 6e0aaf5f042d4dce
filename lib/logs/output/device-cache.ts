const MAX_CHARACTERS = 2 * 1024 * 1024;
// A common user agent soon gets in, and a flood of rare ones costs little.
const OFFERS_PER_ENTRY = 7;

/** Devices as written. Logs repeat their user agents, and writing costs as much as detecting. */
export class DeviceCache {
  private readonly entries = new Map<string, Buffer>();
  private characters = 0;
  private offers = 0;

  get(key: string): Buffer | undefined {
    return this.entries.get(key);
  }

  /** The key may be a slice that keeps its whole `line` alive. */
  offer(key: string, line: string, bytes: Buffer): void {
    if (++this.offers % OFFERS_PER_ENTRY !== 0) return;
    if (this.characters > MAX_CHARACTERS) {
      this.entries.clear();
      this.characters = 0;
    }
    this.characters += line.length + bytes.length;
    this.entries.set(key, Buffer.from(bytes));
  }
}
