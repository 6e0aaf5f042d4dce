import { toError } from './addon';
import type { HeaderList } from './addon';
import type { DataSet } from './data-set';
import { invalidType } from './errors';
import { processorCount } from './host';
import type { AnyDevice, DetectInput } from './types';

/** About 2,000 user agents: few enough that handling a chunk barely delays the event loop. */
const MAX_CHUNK_LENGTH = 6144;
/** Fewer requests than this are not worth waking a thread for. */
const MIN_CHUNK_REQUESTS = 256;
const REQUESTS_PER_TURN = 2048;
const END_OF_REQUEST = -1;

function search(data: DataSet, requests: HeaderList): Promise<[Int32Array, string]> {
  return new Promise((resolve, reject) => {
    data.native.detectBatch!(
      (failure, answers, texts) => {
        if (failure) reject(toError(failure, data.path));
        else resolve([answers, texts]);
      },
      ...requests,
    );
  });
}

/** For an engine without threads: the event loop gets a turn after each chunk. */
async function detectInTurns(data: DataSet, inputs: DetectInput[]): Promise<AnyDevice[]> {
  const devices: AnyDevice[] = [];
  data.hold();
  try {
    for (const input of inputs) {
      const count = devices.push(data.detect(input));
      if (count % REQUESTS_PER_TURN === 0) await new Promise((resolve) => setTimeout(resolve));
    }
    return devices;
  } finally {
    data.release();
  }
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
  if (!data.native.detectBatch) return detectInTurns(data, inputs);
  // Enough that no core idles while this thread packs, builds or collects garbage.
  const lanes = processorCount() + 3;
  // One long array would outlive a collection, and then keep every later Device through another.
  const chunks: AnyDevice[][] = [];
  let next = 0;

  /** Chunks shrink towards the end, so that the threads finish together. */
  function pack(): HeaderList {
    const requests: HeaderList = [];
    const share = Math.max(MIN_CHUNK_REQUESTS, (inputs.length - next) / lanes);
    const end = Math.min(inputs.length, next + share);
    while (next < end && requests.length < MAX_CHUNK_LENGTH) {
      for (const item of data.headers.read(inputs[next++])) requests.push(item);
      requests.push(END_OF_REQUEST);
    }
    return requests;
  }

  function build(devices: AnyDevice[], answers: Int32Array, texts: string): void {
    for (let at = 0; at < answers.length; at += data.answerLength(answers, at)) {
      devices.push(data.devices.build(answers, at, texts));
    }
  }

  async function work(): Promise<void> {
    data.hold();
    try {
      while (next < inputs.length) {
        const devices: AnyDevice[] = [];
        chunks.push(devices);
        build(devices, ...(await search(data, pack())));
      }
    } finally {
      next = inputs.length;
      data.release();
    }
  }

  await Promise.all(Array.from({ length: lanes }, work));
  const all = new Array<AnyDevice>(inputs.length);
  let count = 0;
  for (const devices of chunks) for (const device of devices) all[count++] = device;
  return all;
}
