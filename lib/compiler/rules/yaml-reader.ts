import { isAlias, isMap, isNode, isScalar, isSeq, type Document, type LineCounter } from 'yaml';
import { RuleError, type Place, type RuleErrorCode } from '../errors';

/** Takes typed pieces from a YAML document; each complaint names the line. */
export class YamlReader {
  constructor(
    private readonly file: string,
    private readonly document: Document,
    private readonly lines: LineCounter,
  ) {}

  place(node: unknown): Place {
    const offset = (isNode(node) ? node.range : this.document.range)?.[0] ?? 0;
    return { file: this.file, line: Math.max(1, this.lines.linePos(offset).line) };
  }

  fail(node: unknown, reason: string, code: RuleErrorCode = 'ERR_RULES_INVALID'): never {
    throw new RuleError(code, this.place(node), reason);
  }

  private resolve(node: unknown): unknown {
    return isAlias(node) ? node.resolve(this.document) : node;
  }

  isMap(node: unknown): boolean {
    return isMap(this.resolve(node));
  }

  /** The entries of a mapping, whose keys must be among `allowed` if that is given. */
  map(node: unknown, what: string, allowed?: readonly string[]): Map<string, unknown> {
    const resolved = this.resolve(node);
    if (!isMap(resolved)) this.fail(node, `${what} must be a mapping of names to values`);
    const entries = new Map<string, unknown>();
    for (const { key, value } of resolved.items) {
      const name = this.text(key, 'a name');
      if (allowed && !allowed.includes(name)) {
        const meant = allowed.find((one) => one.toLowerCase() === name.toLowerCase());
        const help = meant ? `write ${meant}` : `expected one of: ${allowed.join(', ')}`;
        this.fail(key, `${what} has the unknown key ${JSON.stringify(name)}; ${help}`);
      }
      entries.set(name, value ?? this.fail(key, `${name} has no value`));
    }
    return entries;
  }

  /** The items of a list; one item may stand without its list. */
  list(node: unknown): unknown[] {
    const resolved = this.resolve(node);
    if (node === undefined) return [];
    return isSeq(resolved) ? resolved.items : [node];
  }

  /** Numbers stay as they were typed, so 1.10 is not 1.1. */
  text(node: unknown, what: string): string {
    const resolved = this.resolve(node);
    if (!isScalar(resolved)) this.fail(node, `${what} must be a text; try quotes around it`);
    const text = String(resolved.value);
    if (/\p{Cc}|\p{Cs}/u.test(text.replaceAll('\t', ''))) {
      this.fail(node, `${what} holds a line break or control character; use 'single quotes'`);
    }
    return text;
  }

  isNull(node: unknown): boolean {
    const resolved = this.resolve(node);
    return (
      isScalar(resolved) && resolved.type === 'PLAIN' && /^(null|~)$/i.test(`${resolved.value}`)
    );
  }

  boolean(node: unknown, what: string): boolean {
    const text = this.text(node, what).toLowerCase();
    if (text !== 'true' && text !== 'false') this.fail(node, `${what} must be true or false`);
    return text === 'true';
  }
}
