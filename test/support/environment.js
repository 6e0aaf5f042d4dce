'use strict';
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

const ROOT = path.resolve(__dirname, '../..');
const SHARED = path.resolve(ROOT, '../shared');

/** The full path of a program on PATH, or undefined. */
function findProgram(name) {
  const folders = [...(process.env.PATH ?? '').split(path.delimiter), '/usr/sbin'];
  return folders.map((folder) => path.join(folder, name)).find((file) => fs.existsSync(file));
}

/** `describe` if `present`; otherwise a suite that says it was skipped, or in CI fails. */
function describeNeeding(what, present) {
  if (present) return describe;
  return (name) => {
    if (process.env.CI) throw new Error(`"${name}" needs ${what}, and CI skips nothing`);
    process.stderr.write(`Skipped "${name}": it needs ${what}\n`);
    test.skip(`${name} (needs ${what})`, () => {});
  };
}

const describeWithProgram = (name) => describeNeeding(name, findProgram(name));
const describeWithShared = describeNeeding('../shared', fs.existsSync(SHARED));

/** An empty folder that is removed after the file's tests. Call it outside any test. */
function temporaryFolder() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'uagraph-'));
  afterAll(() => fs.rmSync(folder, { recursive: true, force: true }));
  return folder;
}

const COMMAND = path.join(ROOT, 'bin/uagraph.js');

/** Runs the `uagraph` command to its end. */
function runCommand(args, options) {
  return spawnSync(process.execPath, [COMMAND, ...args], { encoding: 'utf8', ...options });
}

module.exports = {
  COMMAND,
  ROOT,
  SHARED,
  describeNeeding,
  describeWithProgram,
  describeWithShared,
  findProgram,
  runCommand,
  temporaryFolder,
};
