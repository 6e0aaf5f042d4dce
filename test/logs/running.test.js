'use strict';
const { spawnSync } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
const { text: readAll } = require('node:stream/consumers');
const { setTimeout } = require('node:timers/promises');
const { parse } = require('csv-parse/sync');
const { COMMAND, ROOT, describeWithProgram } = require('../support/environment');
const { CHROME, IPHONE, combined, lines, parseLines, workspace } = require('./samples');

const { folder, read, run, start, write } = workspace();
const inFolder = (name) => path.join(folder, name);
const temporaryFiles = () => fs.readdirSync(folder).filter((name) => name.endsWith('.tmp'));

// Large enough for worker threads.
const NUMBERS = Array.from({ length: 12_000 }, (_, index) => index);
const userAgentOf = (number) => (number % 3 === 0 ? IPHONE : CHROME);
const platformOf = (number) => (number % 3 === 0 ? 'iOS' : 'Windows');
const BAD = 11_000;
const large = write(
  'large.log',
  lines(...NUMBERS.map((n) => (n === BAD ? 'bad' : combined(userAgentOf(n), `/${n}`)))),
);

describe('a large input', () => {
  test('comes out in order, with bad records reported and counted', () => {
    const { stdout, stderr, status } = run(['enrich', large, '--jobs', '3']);
    expect(parseLines(stdout).map((record) => `${record.request} ${record.platformName}`)).toEqual(
      NUMBERS.filter((n) => n !== BAD).map((n) => `GET /${n} HTTP/1.1 ${platformOf(n)}`),
    );
    expect(stderr).toBe(
      lines(
        'uagraph: large.log, line 11001: expected a combined log line, received "bad"',
        'uagraph: 1 of 12,000 records could not be read',
      ),
    );
    expect(status).toBe(0);
  });

  test('stops at the bad record with --strict', () => {
    const { stdout, stderr, status } = run(['enrich', large, '--strict']);
    expect(parseLines(stdout)).toHaveLength(BAD);
    expect(stderr).toMatch(/^uagraph: large.log, line 11001: .*\(ERR_LOG_RECORD\)\n$/);
    expect(status).toBe(1);
  });

  test('keeps cells of several lines, and UTF-16 pairs, whole across reads', () => {
    const note = (n) => `😀\n${n}\n"😀"`;
    const rows = NUMBERS.map((n) => `"${note(n).replaceAll('"', '""')}","${userAgentOf(n)}"`);
    const input = Buffer.from(lines('\ufeffnote,ua', ...rows, 'bad'), 'utf16le');
    const { stdout, stderr } = run(['enrich', '--properties', 'platformName'], { input });
    expect(parse(stdout, { from: 2 }).map(([cell, , platform]) => cell + platform)).toEqual(
      NUMBERS.map((n) => note(n) + platformOf(n)),
    );
    expect(stderr).toContain('line 36002: expected 2 fields');
  });

  test('loses only one row to a quote that is never closed', () => {
    const input = lines('ua,n', '"a/1,0', ...NUMBERS.map((n) => `${'b'.repeat(100)},${n}`));
    const { stdout, stderr } = run(['report', '--json'], { input });
    expect(JSON.parse(stdout)).toMatchObject({ requests: NUMBERS.length, unreadable: 1 });
    expect(stderr).toContain('line 2: a quote is not closed');
  });

  test('ends quietly when the reader has seen enough', async () => {
    const child = start(['enrich', large]);
    child.stdout.once('data', () => child.stdout.destroy());
    const [stderr, [status]] = await Promise.all([readAll(child.stderr), once(child, 'close')]);
    expect({ stderr, status }).toEqual({ stderr: '', status: 0 });
  });
});

test('a live log comes out as it arrives, and --strict does not wait for its end', async () => {
  const child = start(['enrich', '--strict']);
  child.stdin.write(lines(combined(IPHONE)));
  const [first] = await once(child.stdout, 'data');
  expect(JSON.parse(first).platformName).toBe('iOS');
  child.stdin.write('bad\n');
  expect(await once(child, 'exit')).toEqual([1, null]);
});

test('a missing file is found before any output', () => {
  const { stdout, stderr, status } = run(['enrich', large, 'absent.log']);
  expect(stderr).toMatch(/cannot read absent.log: no such file/);
  expect({ stdout, status }).toEqual({ stdout: '', status: 1 });
});

test('--data names the data file', () => {
  const input = lines(IPHONE);
  const bundled = path.join(ROOT, 'data/uagraph.hash');
  expect(JSON.parse(run(['enrich', '--data', bundled], { input }).stdout).platformName).toBe('iOS');
  expect(run(['report', '--data', write('junk.hash', 'junk')], { input }).status).toBe(1);
});

describe('-o', () => {
  const small = write('small.log', lines(combined(IPHONE)));

  test('refuses its own input, under any name', () => {
    fs.symlinkSync(small, inFolder('link.log'));
    const descriptor = fs.openSync(inFolder(small), 'a+');
    for (const { stderr, status } of [
      run(['report', small, '-o', 'link.log']),
      run(['enrich', '-o', small], { stdio: [descriptor, 'pipe', 'pipe'] }),
      run(['enrich', small], { stdio: ['ignore', descriptor, 'pipe'] }),
    ]) {
      expect(stderr).toContain('would overwrite the input');
      expect(status).toBe(1);
    }
    fs.closeSync(descriptor);
    expect(read(small)).toBe(lines(combined(IPHONE)));
  });

  test('leaves the old file after a failure, and keeps its permissions after a success', () => {
    fs.chmodSync(inFolder(write('out.jsonl', 'old')), 0o600);
    expect(run(['enrich', large, '--strict', '-o', 'out.jsonl']).status).toBe(1);
    expect([read('out.jsonl'), temporaryFiles()]).toEqual(['old', []]);
    run(['enrich', small, '-o', 'out.jsonl']);
    expect(JSON.parse(read('out.jsonl')).platformName).toBe('iOS');
    expect(fs.statSync(inFolder('out.jsonl')).mode & 0o777).toBe(0o600);
  });

  test('leaves nothing after an interrupt', async () => {
    const child = start(['enrich', '-o', 'interrupted.jsonl']);
    child.stdin.write(lines(combined(IPHONE)));
    while (temporaryFiles().length === 0 && child.exitCode === null) await setTimeout(20);
    child.kill('SIGINT');
    expect(await once(child, 'exit')).toEqual([null, 'SIGINT']);
    expect([fs.existsSync(inFolder('interrupted.jsonl')), temporaryFiles()]).toEqual([false, []]);
  });

  test('leaves nothing when a write fails', () => {
    const script = `ulimit -f 2000; exec "$0" "$1" enrich ${large} -o full.jsonl`;
    const options = { cwd: folder, encoding: 'utf8', timeout: 50_000 };
    const { stderr, status } = spawnSync('sh', ['-c', script, process.execPath, COMMAND], options);
    expect(stderr).toMatch(/cannot write full.jsonl: file too large/);
    expect([status, fs.existsSync(inFolder('full.jsonl')), temporaryFiles()]).toEqual([
      1,
      false,
      [],
    ]);
  });

  test('says why it cannot write', () => {
    const { stderr } = run(['enrich', large, '-o', 'absent/out.jsonl']);
    expect(stderr).toMatch(/^uagraph: cannot write absent\/out.jsonl: no such file/);
  });
});

describeWithProgram('script')('progress', () => {
  const line = `"$NODE" "$COMMAND" enrich small.log -o progress.jsonl`;
  const env = { ...process.env, NODE: process.execPath, COMMAND, TERM: 'xterm' };
  const options = { cwd: folder, env, encoding: 'utf8' };

  test('shows on a terminal only', () => {
    expect(spawnSync('script', ['-qec', line, '/dev/null'], options).stdout).toMatch(
      /100% +\d records?/,
    );
    expect(spawnSync('sh', ['-c', line], options)).toMatchObject({ stderr: '', status: 0 });
  });
});
