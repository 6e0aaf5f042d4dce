/** One collection of a Hash file, as it is being written. */
export class Collection {
  private buffer = Buffer.allocUnsafe(4096);
  length = 0;
  count = 0;

  /** Starts a record, and gives its offset. */
  begin(): number {
    this.count++;
    return this.length;
  }

  private reserve(size: number): number {
    const at = this.length;
    this.length += size;
    if (this.length > this.buffer.length)
      this.buffer = Buffer.concat([this.buffer], this.length * 2);
    return at;
  }

  /** Little-endian, signed or not. */
  int(size: 1 | 2 | 4, ...values: number[]): this {
    for (const value of values) {
      const at = this.reserve(size);
      for (let i = 0; i < size; i++) this.buffer[at + i] = value >> (8 * i);
    }
    return this;
  }

  raw(bytes: Buffer): this {
    const at = this.reserve(bytes.length);
    bytes.copy(this.buffer, at);
    return this;
  }

  bytes(): Buffer {
    return this.buffer.subarray(0, this.length);
  }
}
