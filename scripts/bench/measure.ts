// What the benchmarks share: taking turns, and summing up rounds.
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';

export const MB = 2 ** 20;

export const median = (values: number[]): number =>
  values.toSorted((a, b) => a - b)[values.length >> 1];

/** The median, with the least and the most. */
export function spread(values: number[], digits: number): string {
  const [middle, least, most] = [median(values), Math.min(...values), Math.max(...values)];
  return `${middle.toFixed(digits)} (${least.toFixed(digits)} to ${most.toFixed(digits)})`;
}

/** Compares each round within itself, so that a machine's drift cancels out. */
export const ratios = (values: number[], bases: number[]): number[] =>
  values.map((value, round) => value / bases[round]);

/** Measures the subjects in turn, round after round, and gives the figures of each. */
export async function alternate<Subject>(
  subjects: Subject[],
  rounds: number,
  measure: (subject: Subject) => number | Promise<number>,
): Promise<number[][]> {
  const figures = subjects.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [i, subject] of subjects.entries()) figures[i].push(await measure(subject));
  }
  return figures;
}

export function millisecondsOf(work: () => unknown): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}

export const machine = (): string =>
  `Node ${process.version}, ${availableParallelism()} cores, ${cpus()[0]?.model.trim()}`;

export async function inTemporaryFolder(work: (folder: string) => Promise<void>): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'uagraph-bench-'));
  try {
    await work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
