'use strict';
const fs = require('node:fs');
const path = require('node:path');
const ts = require('typescript');
const { ROOT, temporaryFolder } = require('../support/environment');

const folder = temporaryFolder();
const inModules = (...parts) => path.join(folder, 'node_modules', ...parts);

test('the types compile with no framework installed, or with Koa but not its types', () => {
  const filter = (file) => !file.endsWith('.js');
  fs.cpSync(path.join(ROOT, 'dist/lib'), inModules('uagraph/dist/lib'), {
    recursive: true,
    filter,
  });
  fs.copyFileSync(path.join(ROOT, 'package.json'), inModules('uagraph/package.json'));
  fs.mkdirSync(inModules('koa'));
  fs.writeFileSync(inModules('koa/index.js'), '');
  const main = path.join(folder, 'main.ts');
  fs.writeFileSync(main, `export { middleware } from 'uagraph/web';`);

  const program = ts.createProgram([main], {
    strict: true,
    module: ts.ModuleKind.Node16,
    lib: ['lib.es2022.d.ts'],
    types: ['node'],
    typeRoots: [path.join(ROOT, 'node_modules/@types')],
  });
  const ours = program.getSourceFiles().filter(({ fileName }) => fileName.startsWith(folder));
  expect(ours.map(({ fileName }) => path.basename(fileName))).toContain('koa.d.ts');
  const problems = ours.flatMap((file) => program.getSemanticDiagnostics(file));
  expect(problems.map(({ file, messageText }) => [file.fileName, messageText])).toEqual([]);
});
