// About 10,000 lines. An entry's key may be a slice that keeps its whole line alive.
const MAX_CHARACTERS = 8 * 1024 * 1024;
const ENTRY_CHARACTERS = 500;
// A common user agent soon gets in, and a flood of rare ones costs little.
const OFFERS_PER_ENTRY = 3;

/** What was worked out for recent requests, as logs repeat their user agents. */
export class DeviceCache<Value> {
  private readonly entries = new Map<string, Value>();
  private characters = 0;
  private offers = 0;

  get(key: string): Value | undefined {
    return this.entries.get(key);
  }

  /** Calls `make` and keeps its value, or does neither. */
  offer(key: string, line: string, make: () => Value): void {
    if (++this.offers % OFFERS_PER_ENTRY !== 0) return;
    if (this.characters > MAX_CHARACTERS) {
      this.entries.clear();
      this.characters = 0;
    }
    this.characters += line.length + ENTRY_CHARACTERS;
    this.entries.set(key, make());
  }
}
