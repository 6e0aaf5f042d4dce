import { LineCounter, parseAllDocuments } from 'yaml';
import { describeValue } from '../../detector/errors';
import { RuleError, type Place } from '../errors';
import type { Rule } from '../graph/build';
import type { Term } from '../pattern/terms';
import type { Values } from '../profiles';
import { DEVICE_TYPES, PAGE, PROPERTIES, propertyOf } from '../properties';
import type { Condition } from '../steps';
import { decodeRules } from './decode';
import { PatternReader, Spending } from './patterns';
import { YamlReader } from './yaml-reader';

const RULES_VERSION = '1';
/** What the engine keeps of a value. */
const MAX_VALUE_BYTES = 128;
/** Of all the values in one `when`. */
const MAX_CONDITION_BYTES = 2048;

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
/** What YAML makes of a pattern that is bare, or in double quotes. */
const LACKS_QUOTES =
  /^(BAD_DQ_ESCAPE|BAD_SCALAR_START|BLOCK_AS_IMPLICIT_KEY|TAG_RESOLVE_FAILED|UNEXPECTED_TOKEN)$/;
const SECTION_KEYS = ['version', 'name', 'header', 'ignoreCase', 'when', 'rules'];
const RULE_KEYS = ['match', 'and', 'unless', 'when', 'examples', ...VALUE_KEYS];

class SectionParser {
  private headers = ['User-Agent'];
  private ignoreCase = false;

  constructor(
    private readonly yaml: YamlReader,
    private readonly spent: Spending,
  ) {}

  section(node: unknown, isFirst: boolean): Section {
    const yaml: YamlReader = this.yaml;
    const version = yaml.map(node, 'a rules file').get('version');
    if ((isFirst || version) && (!version || yaml.text(version, 'version') !== RULES_VERSION)) {
      const said = version ? yaml.text(version, 'version') : '';
      const problem = said ? `says version ${describeValue(said)}` : 'does not say its version';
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
    const patterns = new PatternReader(yaml, this.ignoreCase, this.spent);
    const matching = patterns.anyOf(match);
    this.checkCaptures(entries, matching);
    const terms = patterns.withAll(matching, and);
    const exceptions = patterns.exceptions(terms, unless);
    return {
      ...yaml.place(node),
      terms,
      values,
      unless: exceptions,
      when: this.conditions(when),
      examples: yaml.list(examples).map((example) => this.example(example, values)),
    };
  }

  private checkCaptures(entries: Map<string, unknown>, terms: Term[]): void {
    const groups = new Set(
      terms.flatMap(({ path }) => path.flatMap((atom) => (atom.kind === 'open' ? atom.group : []))),
    );
    for (const [key, node] of entries) {
      if (!VALUE_KEYS.includes(key)) continue;
      const text = this.yaml.text(this.yaml.list(node)[0], key);
      for (const [, group] of text.matchAll(/\$([1-9$]?)/g)) {
        if (!group) this.yaml.fail(node, `in ${key}, write $1 to $9 for a group, or $$ for a $`);
        if (group !== '$' && !groups.has(+group)) {
          const reason = `${key} uses $${group}, but "match" has no such (group), or repeats it`;
          this.yaml.fail(node, reason);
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
    let size = 0;
    return [...yaml.map(node, 'when', VALUE_KEYS)].map(([key, test]) => {
      const negate = yaml.isMap(test);
      const listed = yaml.list(negate ? yaml.map(test, key, ['not']).get('not') : test);
      if (!listed.length) yaml.fail(test, `${key} is compared with nothing`);
      const values = listed.map((item) => {
        const value = this.value(key, item) ?? '';
        const text = value === true ? 'True' : value === false ? 'False' : value;
        if ((size += Buffer.byteLength(text) + 2) > MAX_CONDITION_BYTES) {
          yaml.fail(node, `"when" lists over ${MAX_CONDITION_BYTES} bytes`, 'ERR_RULES_LIMIT');
        }
        return text.replaceAll('$$', '$');
      });
      return { key, negate, values };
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

/** The likely cause of a syntax error, which YAML's own message seldom names. */
function adviceOn(line: string, code: string): string {
  if (line.includes('\u00a0')) return '; the line holds a no-break space';
  if (line.startsWith('```')) return '; remove the Markdown fence';
  return LACKS_QUOTES.test(code) ? "; put patterns in 'single quotes'" : '';
}

/** @param spent Counts towards the limit on expansion, across files. */
export function parseRules(
  content: string | Uint8Array,
  file: string,
  spent = new Spending(),
): Section[] {
  const text = decodeRules(content, file);
  const lineCounter = new LineCounter();
  // The library's own test for repeated keys takes quadratic time.
  const options = { lineCounter, schema: 'failsafe', prettyErrors: false, uniqueKeys: false };
  const documents = [...parseAllDocuments(text, options)];
  for (const [error] of documents.map(({ errors, warnings }) => errors.concat(warnings))) {
    if (!error) continue;
    const place = { file, line: lineCounter.linePos(error.pos[0]).line };
    if (error.code === 'RESOURCE_EXHAUSTION') {
      throw new RuleError('ERR_RULES_LIMIT', place, 'this is nested too deeply');
    }
    const help = adviceOn(text.split('\n', place.line)[place.line - 1], error.code);
    throw new RuleError('ERR_RULES_SYNTAX', place, error.message + help);
  }
  const written = documents.filter(
    ({ contents }) => contents && contents.range[0] < contents.range[1],
  );
  if (!written.length)
    throw new RuleError('ERR_RULES_INVALID', { file, line: 1 }, 'the file has no rules');
  return written.map((document, index) =>
    new SectionParser(new YamlReader(file, document, lineCounter, spent), spent).section(
      document.contents,
      index === 0,
    ),
  );
}
