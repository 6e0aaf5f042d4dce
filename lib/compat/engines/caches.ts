/** The interface of a cache. This one keeps nothing. */
export class DataKeyedCache {
  get(_key: unknown): unknown {
    return undefined;
  }

  put(_key: unknown, _value: unknown): void {}
}

interface LruEntry {
  key: unknown;
  value: unknown;
}

/** Objects are compared by content. */
const identity = (key: unknown): string =>
  typeof key === 'object' ? JSON.stringify(key) : String(key);

/** Keeps the `limit` entries that were used last. */
export class Lru {
  /** Oldest first. */
  readonly #entries = new Map<string, LruEntry>();

  constructor(public limit = 1000) {}

  get size(): number {
    return this.#entries.size;
  }

  write(key: unknown, value: unknown): void {
    this.remove(key);
    this.#entries.set(identity(key), { key, value });
    if (this.size > this.limit) this.remove(this.#entries.keys().next().value);
  }

  /** Null for a miss. */
  read(key: unknown): unknown {
    const entry = this.#entries.get(identity(key));
    if (!entry) return null;
    this.write(key, entry.value);
    return entry.value;
  }

  remove(key: unknown): void {
    this.#entries.delete(identity(key));
  }

  clear(): void {
    this.#entries.clear();
  }

  forEach(visit: (entry: LruEntry, index: number) => void): void {
    [...this].forEach((entry, index) => visit(entry, index));
  }

  /** Newest first. */
  [Symbol.iterator](): IterableIterator<LruEntry> {
    return [...this.#entries.values()].reverse().values();
  }
}

export class LruCache extends DataKeyedCache {
  cache: Lru;

  constructor({ size = 100 }: { size?: number } = {}) {
    super();
    this.cache = new Lru(size);
  }

  /** Null for a miss. */
  override get(key: unknown): unknown {
    return this.cache.read(key);
  }

  override put(key: unknown, value: unknown): void {
    this.cache.write(key, value);
  }
}

/** Decides whether to act on a key. Override `get` and `put` to remember, and `match` to judge. */
export class Tracker extends DataKeyedCache {
  track(key: unknown): boolean {
    const seen = this.get(key);
    return seen ? this.match(key, seen) : true;
  }

  match(_key: unknown, _seen: unknown): boolean {
    return true;
  }
}
