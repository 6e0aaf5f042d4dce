import { parentPort, workerData } from 'node:worker_threads';
import { Processor, type Job, type Setup } from './processor';

const port = parentPort!;
const processor = new Processor(workerData as Setup);

port.on('message', (job: Job) => {
  const result = processor.process(job);
  port.postMessage(result, result.output ? [result.output.buffer] : []);
});
