import { type DictionaryOptions, ElementData, propertyNotFound } from '../core/element-data';
import type { FlowElement } from '../core/flow-element';
import { CompatError } from '../errors';
import type { Engine } from './engine';

export class MissingPropertyService {
  /** Throws the reason why `element` has no property `name`. */
  check(name: string, element?: FlowElement): unknown {
    throw propertyNotFound(name, element, (element as Engine | undefined)?.explainMissing?.(name));
  }
}

const DEFAULT_SERVICE = new MissingPropertyService();

export interface AspectDataOptions {
  flowElement: FlowElement;
  missingPropertyService?: MissingPropertyService;
}

/** An engine's result: it explains missing properties, and honours `restrictedProperties`. */
export class AspectData extends ElementData {
  missingPropertyService: MissingPropertyService;

  constructor(options: AspectDataOptions) {
    super(options);
    this.missingPropertyService = options.missingPropertyService ?? DEFAULT_SERVICE;
  }

  override get(name: string): unknown {
    const value = this.getInternal(name);
    if (value === undefined) return this.missingPropertyService.check(name, this.flowElement);
    if ((this.flowElement as Engine).restrictedProperties?.includes(name) !== false) return value;
    const message = `Property "${name}" is not present in the results: it has been excluded by restrictedProperties, whose names must match in case.`;
    throw new CompatError('ERR_PROPERTY_MISSING', message);
  }
}

export class AspectDataDictionary extends AspectData {
  contents: Record<string, unknown>;

  constructor(options: AspectDataOptions & DictionaryOptions) {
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
