'use strict';
// Ends workers at varying points of their work. Prints how many, and every answer that they saw.
const { once } = require('node:events');
const { setTimeout: sleep } = require('node:timers/promises');
const { isMainThread, parentPort, Worker, workerData } = require('node:worker_threads');
const { Detector } = require('uagraph');

const MODES = ['memory', 'mmap', 'file'];

async function work({ files, number }) {
  const options = { mode: MODES[number % 3] };
  const detector = Detector.open(files[0], options);
  const jobs = [
    () => detector.explain('Fox').device,
    () => Detector.open(files[1], options).info && detector.detect('Fox'),
    async () => (await detector.detectMany(Array(3000).fill('Fox'))).pop(),
    () => ({ name: detector.match({ 'query.user-agent': 'Fox' }).values.Name }),
  ];
  for (let round = 0; ; round++) {
    const reloading = detector.reload(files[(round + 1) % 2]);
    for (let i = 0; i < 20; i++) parentPort.postMessage((await jobs[number % 4]()).name);
    await reloading;
    if (round === 1) parentPort.postMessage('busy');
  }
}

async function main(files) {
  const answers = new Set();
  let ended = 0;
  for (let number = 0; number < 24; number++) {
    const worker = new Worker(__filename, { workerData: { files, number } });
    await new Promise((busy) => {
      worker.on('message', (message) => (message === 'busy' ? busy() : answers.add(message)));
    });
    await sleep(number % 5);
    await Promise.all([once(worker, 'exit'), worker.terminate()]);
    ended++;
  }
  console.log(JSON.stringify({ ended, answers: [...answers].sort() }));
}

if (isMainThread) main(process.argv.slice(2));
else work(workerData);
