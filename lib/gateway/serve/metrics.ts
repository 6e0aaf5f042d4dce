type Sample = [labels: Record<string, string | number>, value: number];

/** One metric in the Prometheus text format. A name such as `x_bucket` may stand in `__name__`. */
export function metric(
  name: string,
  type: 'counter' | 'gauge' | 'histogram',
  help: string,
  samples: Sample[] | number,
): string {
  const all: Sample[] = typeof samples === 'number' ? [[{}, samples]] : samples;
  const lines = all.map(([{ __name__: sampleName = name, ...labels }, value]) => {
    const pairs = Object.entries(labels).map(([label, text]) => {
      return `${label}="${String(text).replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n')}"`;
    });
    return `uagraph_${sampleName}${pairs.length > 0 ? `{${pairs.join(',')}}` : ''} ${value}\n`;
  });
  return `# HELP uagraph_${name} ${help}\n# TYPE uagraph_${name} ${type}\n${lines.join('')}`;
}

/** Counts by the value of one label. Callers must keep the values to a small, fixed set. */
export class Counter {
  readonly #counts = new Map<string | number, number>();

  constructor(
    private readonly name: string,
    private readonly label: string,
    private readonly help: string,
  ) {}

  add(value: string | number): void {
    this.#counts.set(value, (this.#counts.get(value) ?? 0) + 1);
  }

  toString(): string {
    const samples = [...this.#counts].map(([value, count]): Sample => [
      { [this.label]: value },
      count,
    ]);
    return metric(this.name, 'counter', this.help, samples);
  }
}

const BOUNDS = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, Infinity];

export class Durations {
  readonly #counts = BOUNDS.map(() => 0);
  #sum = 0;

  constructor(
    private readonly name: string,
    private readonly help: string,
  ) {}

  add(seconds: number): void {
    let bucket = 0;
    while (seconds > BOUNDS[bucket]) bucket++;
    this.#counts[bucket]++;
    this.#sum += seconds;
  }

  toString(): string {
    const { name } = this;
    let total = 0;
    const buckets = BOUNDS.map((bound, index): Sample => {
      total += this.#counts[index];
      return [{ __name__: `${name}_bucket`, le: bound === Infinity ? '+Inf' : bound }, total];
    });
    return metric(name, 'histogram', this.help, [
      ...buckets,
      [{ __name__: `${name}_sum` }, this.#sum],
      [{ __name__: `${name}_count` }, total],
    ]);
  }
}
