import { readFileSync } from 'node:fs';

export class ConfigFileError extends Error {
  override readonly name = 'ConfigFileError';
  readonly code = 'ERR_CONFIGURATION';
}

function encodingOf(bytes: Buffer): string {
  // Without a byte-order mark, UTF-16 shows in the zero half of the first character.
  if (bytes[0] === 0xfe || bytes[0] === 0) return 'utf-16be';
  return bytes[0] === 0xff || bytes[1] === 0 ? 'utf-16le' : 'utf-8';
}

function readText(path: string): string {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (cause) {
    throw new ConfigFileError(`Cannot read ${path}: ${(cause as Error).message}`, { cause });
  }
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch (cause) {
    // A code page cannot be told from its bytes, and a wrong guess would change a name or a key.
    const line = new TextDecoder(encoding).decode(bytes).split('\ufffd')[0].split('\n').length;
    const problem = `line ${line} is not valid ${encoding.toUpperCase()}; save the file as UTF-8`;
    throw new ConfigFileError(`${path}: ${problem}`, { cause });
  }
}

/** The value in a JSON or YAML file, saved as UTF-8 or UTF-16. An empty file gives null. */
export function readConfigFile(path: string): unknown {
  const { parseDocument } = require('yaml') as typeof import('yaml');
  const text = readText(path).replace(/\r\n?/g, '\n');
  // JSON is YAML too. The parser's own excerpts are left out, as a line may hold a secret.
  const document = parseDocument(text, { prettyErrors: false, merge: true });
  const [problem] = [...document.errors, ...document.warnings];
  if (problem) {
    const line = text.slice(0, problem.pos[0]).split('\n').length;
    throw new ConfigFileError(`${path}, line ${line}: ${problem.message}`);
  }
  try {
    return document.toJS();
  } catch (cause) {
    throw new ConfigFileError(`${path}: ${(cause as Error).message}`, { cause });
  }
}
