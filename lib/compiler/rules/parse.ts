import { LineCounter, parseAllDocuments } from 'yaml';
import { RuleError, type Place } from '../errors';
import type { Rule } from '../graph/build';
import { ExpansionError, PatternError } from '../pattern/paths';
import { bothOf, termsOf, type Term } from '../pattern/terms';
import type { Values } from '../profiles';
import { DEVICE_TYPES, PAGE, PROPERTIES, propertyOf } from '../properties';
import type { Condition } from '../steps';
import { decodeRules } from './decode';
import { YamlReader } from './yaml-reader';

export const RULES_VERSION = '1';
/** The most literal texts that all the rules of one compilation may stand for. */
export const MAX_TERMS = 200_000;
/** What the engine keeps of a value. */
const MAX_VALUE_BYTES = 128;

export interface Example extends Place {
  headers: Record<string, string>;
  expect: Values;
}

export type WrittenRule = Rule & Place & { examples: Example[] };

/** One YAML document: rules for a header, of which the first that matches wins. */
export interface Section extends Place {
  name: string;
  headers: string[];
  ignoreCase: boolean;
  when: Condition[];
  rules: WrittenRule[];
}

const VALUE_KEYS = PROPERTIES.filter(
  (one) => one.component !== PAGE && one.type !== 'javascript',
).map(({ key }) => key);
const SECTION_KEYS = ['version', 'name', 'header', 'ignoreCase', 'when', 'rules'];
const RULE_KEYS = ['match', 'and', 'unless', 'when', 'examples', ...VALUE_KEYS];

class SectionParser {
  private headers = ['User-Agent'];
  private ignoreCase = false;

  constructor(
    private readonly yaml: YamlReader,
    private readonly spent: { terms: number },
  ) {}

  section(node: unknown, isFirst: boolean): Section {
    const yaml: YamlReader = this.yaml;
    const version = yaml.map(node, 'a rules file').get('version');
    if ((isFirst || version) && (!version || yaml.text(version, 'version') !== RULES_VERSION)) {
      const problem = version ? 'is for a later release of uagraph' : 'does not say its version';
      const reason = `the file ${problem}; this release reads "version: ${RULES_VERSION}"`;
      yaml.fail(version ?? node, reason, 'ERR_RULES_VERSION');
    }
    const entries = yaml.map(node, 'a rules file', SECTION_KEYS);
    const { name, header, ignoreCase, when, rules } = Object.fromEntries(entries);
    if (header) this.headers = yaml.list(header).map((one) => yaml.text(one, 'header'));
    if (!this.headers.length || !this.headers.every((one) => /^[\w-]{1,64}$/.test(one))) {
      yaml.fail(header, 'header must be the name of a header');
    }
    if (ignoreCase) this.ignoreCase = yaml.boolean(ignoreCase, 'ignoreCase');
    if (!rules) yaml.fail(node, 'there is no list of rules under "rules:"');
    return {
      ...yaml.place(node),
      name: name ? yaml.text(name, 'name') : '',
      headers: this.headers,
      ignoreCase: this.ignoreCase,
      when: this.conditions(when),
      rules: yaml.list(rules).map((rule) => this.rule(rule)),
    };
  }

  private rule(node: unknown): WrittenRule {
    const yaml: YamlReader = this.yaml;
    const entries = yaml.map(node, 'a rule', RULE_KEYS);
    const { match, and, unless, when, examples } = Object.fromEntries(entries);
    if (!yaml.list(match).length) yaml.fail(node, 'the rule has no "match"');
    const values = this.values(entries);
    if (!Object.keys(values).length) {
      yaml.fail(node, `the rule sets nothing; give it one of: ${VALUE_KEYS.join(', ')}`);
    }
    let terms = yaml.list(match).flatMap((pattern) => this.pattern(pattern));
    this.checkCaptures(entries, terms);
    for (const pattern of yaml.list(and)) {
      terms = this.expanding(pattern, () => bothOf(terms, this.pattern(pattern)));
    }
    const exceptions = yaml.list(unless).flatMap((pattern) => this.pattern(pattern));
    this.spend(node, terms.length * exceptions.length);
    return {
      ...yaml.place(node),
      terms,
      values,
      unless: exceptions,
      when: this.conditions(when),
      examples: yaml.list(examples).map((example) => this.example(example, values)),
    };
  }

  private spend(node: unknown, terms: number): void {
    if ((this.spent.terms += terms) <= MAX_TERMS) return;
    this.yaml.fail(
      node,
      `the rules expand to more than ${MAX_TERMS} texts in all`,
      'ERR_RULES_LIMIT',
    );
  }

  private expanding(node: unknown, expand: () => Term[]): Term[] {
    try {
      const terms = expand();
      this.spend(node, terms.length);
      return terms;
    } catch (error) {
      if (!(error instanceof PatternError)) throw error;
      const code = error instanceof ExpansionError ? 'ERR_RULES_LIMIT' : 'ERR_RULES_INVALID';
      return this.yaml.fail(node, error.message, code);
    }
  }

  private pattern(node: unknown): Term[] {
    const pattern = this.yaml.text(node, 'a pattern');
    const terms = this.expanding(node, () => termsOf(pattern, { ignoreCase: this.ignoreCase }));
    if (!terms.length) this.yaml.fail(node, 'the pattern can never match');
    if (terms.some((term) => !term.needs.length)) {
      this.yaml.fail(
        node,
        'the pattern can match with no fixed text; to match everything, write ^',
      );
    }
    return terms;
  }

  private checkCaptures(entries: Map<string, unknown>, terms: Term[]): void {
    const opens = (group: number): boolean =>
      terms.some(({ path }) => path.some((atom) => atom.kind === 'open' && atom.group === group));
    for (const [key, node] of entries) {
      if (!VALUE_KEYS.includes(key)) continue;
      for (const [, group] of this.yaml
        .text(this.yaml.list(node)[0], key)
        .matchAll(/\$([1-9$])/g)) {
        if (group !== '$' && !opens(+group)) {
          this.yaml.fail(node, `${key} uses $${group}, but "match" has no such (group)`);
        }
      }
    }
  }

  private value(key: string, node: unknown): Values[string] {
    const { yaml } = this;
    const { type, list } = propertyOf(key);
    if (yaml.isNull(node)) return null;
    if (type === 'bool') return yaml.boolean(node, key);
    if (list && yaml.list(node).length !== 1) yaml.fail(node, `${key} takes one name`);
    const text = yaml.text(list ? yaml.list(node)[0] : node, key).trim();
    if (/^(|unknown|n\/a)$/i.test(text))
      yaml.fail(node, `${key} needs a value; for none, write null`);
    if (Buffer.byteLength(text) > MAX_VALUE_BYTES) {
      yaml.fail(node, `${key} is longer than ${MAX_VALUE_BYTES} bytes`, 'ERR_RULES_LIMIT');
    }
    if (key === 'deviceType' && !Object.hasOwn(DEVICE_TYPES, text)) {
      yaml.fail(node, `deviceType must be one of: ${Object.keys(DEVICE_TYPES).join(', ')}`);
    }
    return text;
  }

  private values(entries: Map<string, unknown>): Values {
    const given = [...entries].filter(([key]) => VALUE_KEYS.includes(key));
    return Object.fromEntries(given.map(([key, node]) => [key, this.value(key, node)]));
  }

  private conditions(node: unknown): Condition[] {
    const { yaml } = this;
    if (!node) return [];
    return [...yaml.map(node, 'when', VALUE_KEYS)].map(([key, test]) => {
      const negate = yaml.isMap(test);
      const listed = yaml.list(negate ? yaml.map(test, key, ['not']).get('not') : test);
      const values = listed.map((item) => this.value(key, item));
      return {
        key,
        negate,
        values: values.map((one) =>
          one === true ? 'True' : one === false ? 'False' : (one ?? ''),
        ),
      };
    });
  }

  private example(node: unknown, ruleValues: Values): Example {
    const yaml: YamlReader = this.yaml;
    const entries = yaml.isMap(node)
      ? yaml.map(node, 'an example', ['request', 'expect'])
      : undefined;
    const request = entries
      ? (entries.get('request') ?? yaml.fail(node, 'the example has no "request"'))
      : node;
    const headers = yaml.isMap(request)
      ? [...yaml.map(request, 'request')]
      : [[this.headers[0], request] as const];
    const expect =
      entries?.has('expect') && this.values(yaml.map(entries.get('expect'), 'expect', VALUE_KEYS));
    return {
      ...yaml.place(node),
      headers: Object.fromEntries(headers.map(([name, value]) => [name, yaml.text(value, name)])),
      expect: { ...ruleValues, ...expect },
    };
  }
}

/** @param spent Counts towards the limit on expansion, across files. */
export function parseRules(
  content: string | Uint8Array,
  file: string,
  spent = { terms: 0 },
): Section[] {
  const lineCounter = new LineCounter();
  const options = { lineCounter, schema: 'failsafe', prettyErrors: false };
  const documents = [...parseAllDocuments(decodeRules(content, file), options)];
  for (const [error] of documents.map((document) => document.errors)) {
    if (!error) continue;
    const place = { file, line: lineCounter.linePos(error.pos[0]).line };
    const help = error.code === 'BAD_DQ_ESCAPE' ? "; put patterns in 'single quotes'" : '';
    throw new RuleError('ERR_RULES_SYNTAX', place, error.message + help);
  }
  const written = documents.filter(
    ({ contents }) => contents && contents.range[0] < contents.range[1],
  );
  if (!written.length)
    throw new RuleError('ERR_RULES_INVALID', { file, line: 1 }, 'the file has no rules');
  return written.map((document, index) =>
    new SectionParser(new YamlReader(file, document, lineCounter), spent).section(
      document.contents,
      index === 0,
    ),
  );
}
