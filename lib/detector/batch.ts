import { availableParallelism } from 'node:os';
import { toError } from './addon';
import type { HeaderList } from './addon';
import type { DataSet } from './data-set';
import { invalidType } from './errors';
import type { AnyDevice, DetectInput } from './types';

/** About 1,000 user agents: few enough that handling a chunk barely delays the event loop. */
const CHUNK_LENGTH = 3072;
const END_OF_REQUEST = -1;

function search(data: DataSet, requests: HeaderList): Promise<[Int32Array, string]> {
  return new Promise((resolve, reject) => {
    data.native.detectBatch(
      (failure, answers, texts) => {
        if (failure) reject(toError(failure, data.path));
        else resolve([answers, texts]);
      },
      ...requests,
    );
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

  function pack(): HeaderList {
    const requests: HeaderList = [];
    while (next < inputs.length && requests.length < CHUNK_LENGTH) {
      data.headers.read(inputs[next++], requests).push(END_OF_REQUEST);
    }
    return requests;
  }

  function build(start: number, end: number, answers: Int32Array, texts: string): void {
    for (let i = start, at = 0; i < end; i++, at += data.answerLength(answers, at)) {
      devices[i] = data.devices.build(answers, at, texts);
    }
  }

  async function work(): Promise<void> {
    data.hold();
    try {
      while (next < inputs.length) {
        const start = next;
        const requests = pack();
        const end = next;
        build(start, end, ...(await search(data, requests)));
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
