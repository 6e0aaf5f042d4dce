import { writeFile } from 'node:fs/promises';
import { InvalidArgumentError, Option } from 'commander';
import type { Command } from 'commander';
import { Detector } from '../../detector/detector';
import type { PropertyInfo, PropertyType } from '../../detector/types';
import { replaceFile } from '../../util/replace-file';
import { printable } from '../../util/terminal';

interface TypesOptions {
  data?: string;
  name: string;
  output?: string;
  properties?: string[];
}

const TYPES: Record<PropertyType, string> = {
  string: 'string',
  'string[]': 'string[]',
  javascript: 'string',
  int: 'number',
  double: 'number',
  bool: 'boolean',
};

function parseName(name: string): string {
  if (/^[A-Z][\w$]*$/.test(name)) return name;
  throw new InvalidArgumentError('Expected an identifier that starts with a capital.');
}

/** The file's own words must not be able to end the comment. */
const comment = (text: string): string =>
  `/** ${printable(text.replace(/\s+/g, ' ').trim()).replaceAll('*/', '*\\/')} */`;

function declare({ key, type, description, isObsolete }: PropertyInfo): string[] {
  const name = /^[a-z_$][\w$]*$/i.test(key) ? key : printable(JSON.stringify(key));
  const notes = [description, isObsolete && '@deprecated'].filter(Boolean).join(' ');
  return [...(notes ? [comment(notes)] : []), `${name}: ${TYPES[type]} | null;`];
}

function declarations(detector: Detector<object>, name: string): string {
  const { product, properties } = detector.info;
  const byKey = new Map(properties.filter((p) => p.selected).map((p) => [p.key, p]));
  const members = Object.keys(detector.detect('')).flatMap((key) => declare(byKey.get(key)!));
  return [
    `// Written by "uagraph types". Use it as Detector.open<${name}>(file).`,
    '',
    comment(`What the data file "${product}" says about a request.`),
    `export interface ${name} {`,
    ...members.map((line) => `  ${line}`),
    '}',
    '',
  ].join('\n');
}

async function writeTypes(file: string | undefined, options: TypesOptions): Promise<void> {
  const { data, name, output, properties } = options;
  const text = declarations(Detector.open(file ?? data, { properties }), name);
  if (output === undefined) process.stdout.write(text);
  else await replaceFile(output, (temporary) => writeFile(temporary, text));
}

export function register(program: Command): void {
  program
    .command('types')
    .description("write the TypeScript type of a data file's answers")
    .argument('[file]', 'a Hash 4.1 data file (default: the bundled data)')
    .addOption(new Option('--data <file>', 'the same as the argument').hideHelp())
    .option('-o, --output <file>', 'where to write (default: standard output)')
    .option('--name <name>', 'the name of the interface', parseName, 'Device')
    .option('--properties <names>', 'only these, separated by commas', (names) =>
      names.split(',').map((name) => name.trim()),
    )
    .action(writeTypes);
}
