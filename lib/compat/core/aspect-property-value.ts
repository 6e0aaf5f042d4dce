import { CompatError } from '../errors';

const UNSET = 'No value has been set.';

/** A value, or the reason why there is none. */
export class AspectPropertyValue<T = unknown> {
  declare noValueMessage: string | null | undefined;
  declare hasValue: boolean;
  /** Not private, as it is the name under which callers see the value in JSON. */
  declare _value?: T;

  constructor(noValueMessage?: string | null, value?: T) {
    this.noValueMessage = value === undefined ? noValueMessage || UNSET : null;
    if (value !== undefined) this._value = value;
    this.hasValue = value !== undefined;
  }

  /** Throws `noValueMessage` if there is no value. */
  get value(): T {
    if (this.hasValue) return this._value as T;
    throw new CompatError('ERR_NO_VALUE', this.noValueMessage ?? UNSET);
  }

  set value(value: T | undefined) {
    this._value = value;
    this.hasValue = value !== undefined;
  }
}

/** A value as the built-in engines give it. */
export function engineValue<T>(value: T): AspectPropertyValue<T> {
  const wrapped = new AspectPropertyValue<T>();
  wrapped.value = value;
  return wrapped;
}

/** Elements may store raw values, or anything shaped like an AspectPropertyValue. */
export function isWrapped(value: unknown): value is AspectPropertyValue {
  return typeof value === 'object' && value !== null && 'hasValue' in value;
}
