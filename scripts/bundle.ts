// Joins the modules that `require('uagraph')` loads into one file, after tsc has run. Finding and
// reading them one by one would take a third of the time to a first answer.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';

const ROOT = join(__dirname, '../..');
const OUT = join(ROOT, 'dist/lib/detector');
const EAGER = ['addon', 'data-set', 'detector', 'device', 'errors', 'input', 'options', 'values'];
const LAZY = ['batch', 'metadata', 'results', 'trace'];

const fromBundle = (folder: string, name: string): string =>
  `require("${folder}/bundle.js")["${name}"]`;

buildSync({
  stdin: {
    contents: EAGER.map((name) => `export * as "${name}" from "./${name}";`).join('\n'),
    resolveDir: join(ROOT, 'lib/detector'),
  },
  outfile: join(OUT, 'bundle.js'),
  absWorkingDir: ROOT,
  bundle: true,
  keepNames: true,
  platform: 'node',
  target: 'node20',
  packages: 'external',
  external: LAZY.map((name) => `./${name}`),
});

// Other modules must get the same classes and state, so the joined ones now point at the bundle.
for (const name of EAGER) {
  writeFileSync(join(OUT, `${name}.js`), `module.exports = { ...${fromBundle('.', name)} };\n`);
}
const index = join(OUT, '../index.js');
const direct = readFileSync(index, 'utf8').replace(
  /require\("\.\/detector\/([\w-]+)"\)/g,
  (_, name: string) => fromBundle('./detector', name),
);
writeFileSync(index, direct);

// An incremental build would put back only some of them, so make the next one a full build.
rmSync(join(ROOT, 'dist/.tsbuildinfo'), { force: true });
