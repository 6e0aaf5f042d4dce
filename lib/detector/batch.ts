import { availableParallelism } from 'node:os';
import { toError } from './addon';
import type { DataSet } from './data-set';
import { invalidType } from './errors';
import type { AnyDevice, DetectInput } from './types';

/** Small enough that packing a chunk, or building its Devices, barely delays the event loop. */
const CHUNK_INPUTS = 1024;
const CHUNK_LENGTH = 2 ** 19;

interface Chunk {
  shape: Int32Array;
  values: string;
  count: number;
}

function pack(data: DataSet, inputs: readonly DetectInput[], start: number): Chunk {
  const shape: number[] = [];
  let values = '';
  let count = 0;
  while (start + count < inputs.length && count < CHUNK_INPUTS && values.length < CHUNK_LENGTH) {
    const headers = data.headers.read(inputs[start + count++]);
    shape.push(headers.length / 2);
    for (let i = 0; i < headers.length; i += 2) {
      const value = headers[i + 1] as string;
      shape.push(headers[i] as number, value.length);
      values += value;
    }
  }
  return { shape: new Int32Array(shape), values, count };
}

function search(data: DataSet, { shape, values }: Chunk): Promise<[Int32Array, string]> {
  return new Promise((resolve, reject) => {
    data.native.detectBatch(shape, values, (failure, answers, texts) => {
      if (failure) reject(toError(failure, data.path));
      else resolve([answers, texts]);
    });
  });
}

/** Searches chunks of the inputs on Node's thread pool, while this thread builds the Devices. */
export async function detectMany(
  data: DataSet,
  iterable: Iterable<DetectInput>,
): Promise<AnyDevice[]> {
  if (typeof iterable !== 'object' || typeof iterable?.[Symbol.iterator] !== 'function') {
    throw invalidType('the inputs', 'an array or another iterable', iterable);
  }
  const inputs = Array.from(iterable);
  const devices = new Array<AnyDevice>(inputs.length);
  let next = 0;

  async function work(): Promise<void> {
    data.hold();
    try {
      while (next < inputs.length) {
        const start = next;
        const chunk = pack(data, inputs, start);
        next += chunk.count;
        const [answers, texts] = await search(data, chunk);
        for (let i = 0, at = 0; i < chunk.count; i++, at += data.answerLength(answers, at)) {
          devices[start + i] = data.devices.build(answers, at, texts);
        }
      }
    } finally {
      next = inputs.length;
      data.release();
    }
  }

  // One chunk more than there are cores, so that none idles while this thread packs the next.
  await Promise.all(Array.from({ length: availableParallelism() + 1 }, work));
  return devices;
}
