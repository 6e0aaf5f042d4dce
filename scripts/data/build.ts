/** Builds data/uagraph.hash from rules/ and the sources in node_modules. */
import { mkdirSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { checkExamples } from '../../lib/compiler/rules/examples';
import { replaceFile } from '../../lib/util/replace-file';
import { Importer } from './importer';
import { bundledData } from './model';
import { allOwnSections, ROOT } from './own-rules';

async function main(): Promise<void> {
  const started = performance.now();
  const data = bundledData();
  checkExamples(allOwnSections(), data);
  mkdirSync(join(ROOT, 'data'), { recursive: true });
  await replaceFile(join(ROOT, 'data/uagraph.hash'), (path) => writeFile(path, data));
  // `npm pack --json` passes on what its scripts print, so this keeps off standard output.
  console.error(Importer.all.map((importer) => importer.report()).join('\n'));
  const seconds = ((performance.now() - started) / 1000).toFixed(1);
  console.error(`data/uagraph.hash: ${(data.length / 1e6).toFixed(2)} MB in ${seconds} s`);
}

void main();
