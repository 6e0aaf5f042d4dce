'use strict';
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { ROOT, temporaryFolder } = require('./support/environment');

const FENCE = /^( *)```(.*)\n([^]*?)^\1```$/gm;
const EXTENSIONS = { js: 'cjs', 'js module': 'mjs' };

const read = (file) => fs.readFileSync(file, 'utf8').replaceAll('\r\n', '\n');
const prose = (file) => read(file).replace(FENCE, '');
const pages = ['.', 'docs'].flatMap((folder) =>
  fs
    .readdirSync(path.join(ROOT, folder))
    .filter((name) => name.endsWith('.md'))
    .map((name) => path.posix.join(folder, name)),
);

describe('the sample at', () => {
  const samples = pages.flatMap((page) => {
    const text = read(path.join(ROOT, page));
    return [...text.matchAll(FENCE)]
      .filter(([, , kind]) => /^(js|javascript)\b/.test(kind) && kind !== 'js fragment')
      .map(({ 2: kind, 3: code, index }) => {
        const line = text.slice(0, index).split('\n').length;
        return [`${page}:${line}`, kind, code];
      });
  });

  // Each sample gets a project that has uagraph, inside one that has the other packages.
  const folder = temporaryFolder();
  const link = (target, ...parts) => fs.symlinkSync(target, path.join(...parts), 'junction');
  beforeAll(() => link(path.join(ROOT, 'node_modules'), folder, 'node_modules'));

  test.each(samples)('%s runs', (_, kind, code) => {
    expect(Object.keys(EXTENSIONS)).toContain(kind);
    const cwd = fs.mkdtempSync(path.join(folder, 'sample-'));
    fs.mkdirSync(path.join(cwd, 'node_modules'));
    link(ROOT, cwd, 'node_modules/uagraph');
    const file = `sample.${EXTENSIONS[kind]}`;
    fs.writeFileSync(path.join(cwd, file), code);
    const options = { cwd, encoding: 'utf8', timeout: 50_000 };
    const { status, stderr, error } = spawnSync(process.execPath, [file], options);
    if (error || status !== 0) throw new Error(`${error ?? `Exit code ${status}`}\n${stderr}`);
  });
});

/** The ids that GitHub gives to a page's headings. */
function anchorsOf(file) {
  return [...prose(file).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

test.each(pages)('the links in %s resolve', (page) => {
  const file = path.join(ROOT, page);
  const links = [
    ...prose(file)
      .replace(/`[^`\n]*`/g, '')
      .matchAll(/\]\(([^)\s]+)/g),
  ];
  const broken = links
    .map(([, link]) => link)
    .filter((link) => {
      if (/^[a-z]+:/.test(link)) return false;
      const [relative, anchor] = link.split('#');
      const target = relative ? path.join(file, '..', decodeURI(relative)) : file;
      if (!fs.existsSync(target)) return true;
      return anchor !== undefined && !anchorsOf(target).includes(anchor);
    });
  expect(broken).toEqual([]);
});
