import { format } from 'node:util';
import { CompatError, ErrorMessages } from '../errors';
import type { FlowElement } from './flow-element';
import { NamedAccess } from './named-access';

export function propertyNotFound(
  name: string,
  element: FlowElement | undefined,
  reason = ErrorMessages.noReasonUnknown,
): CompatError {
  const where = element ? ` in data for element "${element.dataKey}"` : '';
  const message = `${format(ErrorMessages.genericMissingProperties, name)}${where}.${reason}`;
  return new CompatError('ERR_PROPERTY_MISSING', message);
}

/** One element's result. Override `getInternal` to supply the values. */
export class ElementData extends NamedAccess {
  flowElement: FlowElement;

  constructor({ flowElement }: { flowElement: FlowElement }) {
    super();
    this.flowElement = flowElement;
  }

  getInternal(_name: string): unknown {
    return undefined;
  }

  /** A property by its exact name. Throws if there is none. */
  get(name: string): unknown {
    const value = this.getInternal(name);
    if (value === undefined) throw propertyNotFound(name, this.flowElement);
    return value;
  }

  /** Called by `flowData.dispose()`. */
  [Symbol.dispose]?(): void;

  getAsString(name: string): string {
    return String(this.get(name));
  }

  getAsInteger(name: string): number {
    return parseInt(this.getAsString(name));
  }

  getAsFloat(name: string): number {
    return parseFloat(this.getAsString(name));
  }
}

export interface DictionaryOptions {
  flowElement: FlowElement;
  contents: Record<string, unknown>;
}

export class ElementDataDictionary extends ElementData {
  contents: Record<string, unknown>;

  constructor(options: DictionaryOptions) {
    super(options);
    this.contents = options.contents;
  }

  override getInternal(name: string): unknown {
    return this.contents[name];
  }

  [Symbol.iterator](): IterableIterator<string> {
    return Object.keys(this.contents).values();
  }
}

/** Data whose contents are worked out when they are first read, which for most requests is never. */
export class LazyData extends ElementData {
  readonly #compute: () => Record<string, unknown>;
  #contents: Record<string, unknown> | undefined;

  constructor(flowElement: FlowElement, compute: () => Record<string, unknown>) {
    super({ flowElement });
    this.#compute = compute;
  }

  get contents(): Record<string, unknown> {
    return (this.#contents ??= this.#compute());
  }

  override getInternal(name: string): unknown {
    return this.contents[name];
  }

  [Symbol.iterator](): IterableIterator<string> {
    return Object.keys(this.contents).values();
  }
}
