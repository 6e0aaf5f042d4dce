import { NoValueError } from './errors';

/** A property's value, or the reason why it has none. Without one, reading `value` throws. */
export type AspectValue<T = unknown> =
  { readonly hasValue: true; readonly value: T; readonly noValueMessage: undefined } | NoValue;

export class NoValue {
  readonly hasValue = false;

  constructor(readonly noValueMessage: string) {
    Object.freeze(this);
  }

  get value(): never {
    throw new NoValueError(this.noValueMessage);
  }
}

/** What an element returns for a property that has no value, with the reason. */
export function noValue(message: string): NoValue {
  return new NoValue(message);
}

const UNEXPLAINED = noValue('The element gave no value');

export function toAspectValue<T>(value: T | NoValue | null | undefined): AspectValue<T> {
  if (value instanceof NoValue) return value;
  return value == null ? UNEXPLAINED : { hasValue: true, value, noValueMessage: undefined };
}
