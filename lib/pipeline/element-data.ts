import { type AspectValue, NoValue, toAspectValue } from './aspect-value';
import { PropertyMissingError } from './errors';
import type { FlowElement } from './flow-element';

type Owner = Pick<FlowElement, 'dataKey' | 'explainMissing'>;

/**
 * One element's result. Each property is a plain accessor that gives its value or null, and `get`
 * also gives the reason for a null. Subclass it to compute values on demand, or to hold something
 * that must be released: a `dispose` method is called when the FlowData is disposed.
 */
export abstract class ElementData {
  readonly #element: Owner;

  constructor(element: Owner) {
    this.#element = element;
  }

  /** The names of the properties in this result. */
  abstract propertyNames(): readonly string[];

  /** The property called `name`, given in lower case, or undefined if there is none. */
  protected abstract readProperty(name: string): AspectValue | undefined;

  dispose?(): void;

  /** A property by name, in any case. It throws, saying why, if the result has no such property. */
  get<Name extends string & keyof this>(name: Name): AspectValue<NonNullable<this[Name]>>;
  get(name: string): AspectValue;
  get(name: string): AspectValue {
    const found = this.readProperty(String(name).toLowerCase());
    if (found) return found;
    const { reason, explanation } = this.#element.explainMissing?.(String(name)) ?? {
      reason: 'unknown',
      explanation: `it has ${this.propertyNames().join(', ') || 'none'}`,
    };
    throw new PropertyMissingError(name, this.#element.dataKey, reason, explanation);
  }

  has(name: string): boolean {
    return this.readProperty(String(name).toLowerCase()) !== undefined;
  }

  /** A plain object of the values, which outlives the FlowData. */
  toJSON(): object {
    return Object.fromEntries(
      this.propertyNames().map((name) => {
        const found = this.get(name);
        return [name, found.hasValue ? found.value : null];
      }),
    );
  }
}

/** The values as they are read: a `noValue(...)` becomes null. */
type Readable<Values> = {
  readonly [Name in keyof Values]: Values[Name] extends infer T
    ? T extends NoValue
      ? null
      : T
    : never;
};

/** The type of the data that comes of an element returning `Result`. */
export type DataFrom<Result> = Result extends ElementData
  ? Result
  : Result extends object
    ? ElementData & Readable<Result>
    : never;

/** The data of an element that returned a plain object. Frozen, so a cache can share it. */
export class PlainData extends ElementData {
  readonly #values: Readonly<Record<string, unknown>>;
  /** By their lower-case spelling. */
  #keys: Map<string, string> | undefined;

  constructor(element: Owner, values: object) {
    super(element);
    this.#values = { ...values };
    const accessors = this as Record<string, unknown>;
    for (const name of Object.keys(this.#values)) {
      const value = this.#values[name];
      // A name such as "get" or "__proto__" is left to get(), so that the methods keep working.
      if (!(name in this) && name !== 'dispose') {
        accessors[name] = value instanceof NoValue ? null : value;
      }
    }
    Object.freeze(this);
  }

  propertyNames(): readonly string[] {
    return Object.keys(this.#values);
  }

  protected readProperty(name: string): AspectValue | undefined {
    this.#keys ??= new Map(this.propertyNames().map((key) => [key.toLowerCase(), key]));
    const key = this.#keys.get(name);
    return key === undefined ? undefined : toAspectValue(this.#values[key]);
  }
}
