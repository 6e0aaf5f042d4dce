import { Answer, Patch } from './addon';
import type { DataSet } from './data-set';
import type { AnyDevice, Value } from './types';
import { patchedPlain, patchText } from './values';
import type { Property, Values } from './values';

/** Makes a Device from the profile offsets that start at `answer[at]`. */
type Create = (values: Values, answer: ArrayLike<number>, at: number) => AnyDevice;
/** Sets the property with this index, if a Device has it. */
type Assign = (device: AnyDevice, index: number, value: Value | null) => void;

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

export function copyOf<T extends Value | null | undefined>(value: T): T {
  return typeof value === 'object' && value !== null ? (value.slice() as T) : value;
}

/** Works where code generation is forbidden. */
function interpret(properties: readonly Property[]): [Create, Assign] {
  const blank: AnyDevice = Object.fromEntries(properties.map(({ key }) => [key, null]));
  const keys = new Map(properties.map(({ index, key }) => [index, key]));
  const create: Create = (values, answer, at) => {
    const device = { ...blank };
    for (const { key, component, column } of properties) {
      device[key] = copyOf(values.row(component, answer[at + component])[column]);
    }
    return device;
  };
  const assign: Assign = (device, index, value) => {
    const key = keys.get(index);
    if (key !== undefined) device[key] = value;
  };
  return [create, assign];
}

/** One object literal is several times faster than setting its keys in a loop. */
function compile(properties: readonly Property[]): [Create, Assign] {
  // Only numbers and quoted keys reach the code. A computed `__proto__` is an ordinary key.
  const quoted = (key: string): string =>
    key === '__proto__' ? '["__proto__"]' : JSON.stringify(key);
  const rows = [...new Set(properties.map(({ component }) => component))].map(
    (component) => `const r${component} = values.row(${component}, answer[at + ${component}]);`,
  );
  const fields = properties.map(({ key, type, component, column }) => {
    const value = `r${component}[${column}]`;
    return `${quoted(key)}: ${type === 'string[]' ? `${value} && ${value}.slice()` : value}`;
  });
  const cases = properties.map(
    ({ index, key }) => `case ${index}: device[${JSON.stringify(key)}] = value; break;`,
  );
  return [
    new Function('values', 'answer', 'at', `${rows.join('\n')} return {${fields.join()}};`),
    new Function('device', 'index', 'value', `switch (index) {${cases.join('\n')}}`),
  ] as [Create, Assign];
}

/** Turns the native answers of one data set into Devices. */
export class DeviceBuilder {
  readonly #data: DataSet;
  readonly #properties: readonly Property[];
  #create: Create;
  #assign: Assign;
  #untilCompiled = COMPILE_AFTER;

  constructor(data: DataSet, properties: readonly Property[]) {
    this.#data = data;
    this.#properties = properties;
    [this.#create, this.#assign] = interpret(properties);
  }

  /** Reads the answer that starts at `answer[at]`; `texts` holds the text of its patches. */
  build(answer: ArrayLike<number>, at: number, texts: string): AnyDevice {
    if (this.#untilCompiled > 0 && --this.#untilCompiled === 0) this.#compile();
    const { values, allProperties, patchesAt } = this.#data;
    const device = this.#create(values, answer, at + Answer.Profiles);
    let patch = at + patchesAt;
    for (let left = answer[at + Answer.PatchCount]; left > 0; left--, patch += Patch.Size) {
      const property = allProperties[answer[patch + Patch.Property]];
      this.#assign(device, property.index, patchedPlain(property, patchText(answer, patch, texts)));
    }
    return device;
  }

  #compile(): void {
    try {
      [this.#create, this.#assign] = compile(this.#properties);
    } catch {
      // Code generation is forbidden here, so the interpreted functions stay.
    }
  }
}
