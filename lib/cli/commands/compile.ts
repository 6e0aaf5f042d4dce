import type { Command } from 'commander';
import type * as Compiler from '../../compiler';
import { printable } from '../../util/terminal';

export function register(program: Command): void {
  program
    .command('compile')
    .description('build a data file from your own rules, on top of the bundled data')
    .argument('<rules...>', 'YAML rules files; later ones win')
    .requiredOption('-o, --output <file>', 'the .hash file to write')
    .option('--standalone', 'leave out the bundled data')
    .action(async (files: string[], options: { output: string; standalone?: boolean }) => {
      const { compileFiles } = require('../../compiler') as typeof Compiler;
      const { output, standalone } = options;
      const { data, warnings } = await compileFiles(files, output, { standalone });
      for (const { file, line, reason } of warnings) {
        console.error(printable(`${file}:${line}: warning: ${reason}`));
      }
      console.log(printable(`Wrote ${output} (${data.length.toLocaleString('en')} bytes)`));
    });
}
