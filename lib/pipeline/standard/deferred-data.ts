import { type AspectValue, toAspectValue } from '../aspect-value';
import { ElementData } from '../element-data';
import type { FlowElement } from '../flow-element';

/** One property, computed when it is first read: most requests never read it. */
export class DeferredData<Value> extends ElementData {
  readonly #name: string;
  readonly #compute: () => Value;
  #value: Value | undefined;

  constructor(element: FlowElement, name: string, compute: () => Value) {
    super(element);
    this.#name = name;
    this.#compute = compute;
  }

  propertyNames(): readonly string[] {
    return [this.#name];
  }

  protected read(): Value {
    return (this.#value ??= this.#compute());
  }

  protected readProperty(name: string): AspectValue | undefined {
    return name === this.#name ? toAspectValue(this.read()) : undefined;
  }

  override has(name: string): boolean {
    return String(name).toLowerCase() === this.#name;
  }
}
