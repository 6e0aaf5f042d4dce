import { InvalidArgumentError, Option } from 'commander';
import type { Command } from 'commander';
import { Detector } from '../../detector/detector';
import { settle } from '../../detector/options';
import type { DataInfo, ProfileInfo } from '../../detector/types';
import { printJson, printTable } from '../print';

type Condition = [property: string, value: string];

interface InspectOptions {
  data?: string;
  json?: boolean;
  values?: string;
  profiles?: true | Condition;
}

function parseCondition(text: string): Condition {
  const equals = text.indexOf('=');
  if (equals < 1) throw new InvalidArgumentError('Expected "property=value".');
  return [text.slice(0, equals), text.slice(equals + 1)];
}

function printInfo(info: DataInfo, profileCount: number): void {
  const day = (date: Date | null): string => date?.toISOString().slice(0, 10) ?? 'not given';
  printTable([
    ['File', `${info.path} (valid, ${info.size.toLocaleString('en')} bytes)`],
    ['Format', `Hash ${info.version}`],
    ['Product', info.product],
    ['Copyright', info.copyright ?? 'not given'],
    ['Published', day(info.published)],
    ['Next update', day(info.nextUpdate)],
    ['Profiles', profileCount.toLocaleString('en')],
  ]);
  console.log();
  printTable([
    ['Component', 'Headers searched'],
    ...info.components.map(({ name, headers }) => [
      name,
      headers.map((parts) => parts.join(' + ')).join(', '),
    ]),
  ]);
  console.log();
  printTable([
    ['Property', 'Type', 'Component', 'Values'],
    ...info.properties.map((p) => [p.name, p.type, p.component, String(p.valueCount)]),
  ]);
}

function profileRow({ id, component, values }: ProfileInfo): string[] {
  const texts = Object.entries(values).map(([name, list]) => `${name}=${list.join('|')}`);
  return [String(id), component, texts.join('; ')];
}

function inspect(file: string | undefined, { data, json, values, profiles }: InspectOptions): void {
  // Naming the bundled file's path has it validated like any other.
  const detector = Detector.open(file ?? data ?? settle(undefined, {}).source);
  if (values !== undefined) {
    const list = detector.values(values);
    if (json) printJson(list);
    else printTable(list.map(({ name, description }) => [name, description ?? '']));
  } else if (profiles !== undefined) {
    const list = [...(profiles === true ? detector.profiles() : detector.profiles(...profiles))];
    if (json) printJson(list);
    else printTable(list.map(profileRow));
  } else if (json) printJson(detector.info);
  else printInfo(detector.info, detector.data.metadata.profileCount);
}

export function register(program: Command): void {
  program
    .command('inspect')
    .description('validate a data file, and describe it')
    .argument('[file]', 'a Hash 4.1 data file (default: the bundled data)')
    .addOption(new Option('--data <file>', 'the same as the argument').hideHelp())
    .addOption(new Option('--values <property>', "list a property's values").conflicts('profiles'))
    .option('--profiles [property=value]', 'list profiles, or those with a value', parseCondition)
    .option('--json', 'print JSON')
    .action(inspect);
}
