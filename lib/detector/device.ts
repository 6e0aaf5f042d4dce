import { Answer, Patch, Stored } from './addon';
import type { DataSet } from './data-set';
import { generate } from './host';
import type { AnyDevice, Value } from './types';
import { usualDevice } from './usual-device';
import { isPlainText, knownText, patchedPlain, patchText } from './values';
import type { Property } from './values';

/** Reads the answer that starts at `answer[at]`; `texts` holds the text of its patches. */
type Build = (answer: ArrayLike<number>, at: number, texts: string) => AnyDevice;

/** Compiling takes as long as this many Devices made without it. */
const COMPILE_AFTER = 50;

const isUpper = (code: number): boolean => code >= 65 && code <= 90;
const isLower = (code: number): boolean => code >= 97 && code <= 122;

/** Lowers the leading capital or acronym: `BrowserName`, `OEM`, `CPUCores`. */
export function deviceKey(name: string): string {
  let end = 0;
  while (isUpper(name.charCodeAt(end))) end++;
  if (end > 1 && isLower(name.charCodeAt(end))) end--;
  return name.slice(0, end).toLowerCase() + name.slice(end);
}

/** Only numbers and quoted keys reach generated code. A computed `__proto__` is an ordinary key. */
const quoted = (key: string): string =>
  key === '__proto__' ? '["__proto__"]' : JSON.stringify(key);

function withPatches(data: DataSet, properties: readonly Property[], build: Build): Build {
  const shown = new Set(properties);
  return (answer, at, texts) => {
    const device = build(answer, at, texts);
    let patch = at + data.patchesAt;
    for (let left = answer[at + Answer.PatchCount]; left > 0; left--, patch += Patch.Size) {
      const property = data.allProperties[answer[patch + Patch.Property]];
      if (!shown.has(property)) continue;
      device[property.key] = patchedPlain(property, patchText(answer, patch, texts));
    }
    return device;
  };
}

const blankDevice = (properties: readonly Property[]): AnyDevice =>
  Object.fromEntries(properties.map(({ key }) => [key, null]));

/** Needs nothing prepared, and reads any answer. */
function interpret(data: DataSet, properties: readonly Property[]): Build {
  const blank = blankDevice(properties);
  return withPatches(data, properties, (answer, at) => {
    const device = { ...blank };
    for (const property of properties)
      device[property.key] = data.values.plain(answer, at, property);
    return device;
  });
}

/** One object literal is several times faster than setting its keys in a loop. */
function compileFromRows(data: DataSet, properties: readonly Property[]): Build {
  const rows = [...new Set(properties.map(({ component }) => component))].map(
    (component) =>
      `const r${component} = values.row(${component}, answer[at + ${Answer.Profiles + component}]);`,
  );
  const fields = properties.map(({ key, type, component, column }) => {
    const value = `r${component}[${column}]`;
    return `${quoted(key)}: ${type === 'string[]' ? `${value} && ${value}.slice()` : value}`;
  });
  const code = `return (answer, at) => { ${rows.join('\n')} return {${fields.join()}}; };`;
  return withPatches(data, properties, generate<Build>({ values: data.values }, code));
}

/** The same from an answer's stored values, which need no lookup of any profile. */
function compileFromStored(
  data: DataSet,
  properties: readonly Property[],
  only?: Int32Array,
): Build {
  const { values, allProperties, storedAt } = data;
  const helpers = {
    items: values.items,
    decode: (index: number, value: number) => values.item(allProperties[index], value),
    plainOf: (index: number, text?: string) => patchedPlain(allProperties[index], text),
    knownText,
    patchText,
    only,
  };
  const fields = properties.map((property) => {
    const { key, type, index } = property;
    const item = `(item = items[v + 1]) !== undefined ? item : decode(${index}, v)`;
    const stored = type === 'string[]' ? `(item = ${item}) === null ? null : [item]` : item;
    const text = 'patchText(answer, at - v, texts)';
    const patched = isPlainText(property)
      ? `v === latest ? known : (known = knownText(${text}), latest = v, known)`
      : `plainOf(${index}, ${text})`;
    return `${quoted(key)}: (v = answer[at + ${storedAt + index}]) >= ${Stored.None} ? ${stored} : ${patched}`;
  });
  const head = only
    ? 'const answer = only, at = 0; return (_, __, texts)'
    : 'return (answer, at, texts)';
  const code = `${head} => { let v, item, latest = 0, known; return {${fields.join()}}; };`;
  return generate<Build>(helpers, code);
}

/** What `compileFromStored` generates, as a loop. Edge runtimes forbid generated code. */
function loopOverStored(data: DataSet, properties: readonly Property[]): Build {
  const { values, storedAt } = data;
  const keys = properties.map(({ key }) => key);
  const isUsual = `${keys}` === `${Object.keys(usualDevice([]))}`;
  const [blank, nulls] = [blankDevice(properties), keys.map((): Value | null => null)];
  return (answer, at, texts) => {
    const found = nulls.slice();
    for (let i = 0; i < found.length; i++) {
      const property = properties[i];
      const stored = answer[at + storedAt + property.index];
      if (stored >= 0) {
        let item = values.items[stored + 1];
        if (item === undefined) item = values.item(property, stored);
        found[i] = item !== null && property.type === 'string[]' ? [item as string] : item;
      } else if (stored !== Stored.None) {
        found[i] = patchedPlain(property, patchText(answer, at - stored, texts));
      }
    }
    if (isUsual) return usualDevice(found);
    const device = { ...blank };
    keys.forEach((key, i) => (device[key] = found[i]));
    return device;
  };
}

/** Turns the native answers of one data set into Devices. */
export class DeviceBuilder {
  /** It replaces itself with compiled code, once that is worth making. */
  build: Build;

  /** If every answer will be at the start of the array `only`, its reads need no bounds checks. */
  constructor(data: DataSet, properties: readonly Property[], only?: Int32Array) {
    const interpreted = interpret(data, properties);
    const isStored = data.hasStored && properties.every(({ index }) => index < Stored.Count);
    let untilCompiled = COMPILE_AFTER;
    this.build = (answer, at, texts) => {
      if (--untilCompiled === 0) {
        try {
          this.build = isStored
            ? compileFromStored(data, properties, only)
            : compileFromRows(data, properties);
        } catch {
          // Code generation is forbidden here.
          this.build = isStored ? loopOverStored(data, properties) : interpreted;
        }
      }
      return interpreted(answer, at, texts);
    };
  }
}
