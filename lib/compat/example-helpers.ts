import { type ElementConfiguration, moduleName, type PipelineConfiguration } from './configuration';
import type { AspectPropertyValue } from './core/aspect-property-value';

const ON_PREMISE = 'deviceDetectionOnPremise';
const CLOUD = 'cloudRequestEngine';

export const dataExtension = {
  /** A property's value for display: a list is joined, and no value is `Unknown (why)`. */
  getValueHelper(data: object, name: string): unknown {
    try {
      const { hasValue, noValueMessage } = Reflect.get(data, name) as AspectPropertyValue;
      if (!hasValue) return `Unknown (${noValueMessage})`;
      const { value } = Reflect.get(data, name) as AspectPropertyValue;
      return Array.isArray(value) ? value.join(', ') : value;
    } catch (error) {
      return `Unknown (${error})`;
    }
  },
};

function getElement(
  options: PipelineConfiguration,
  name: string,
): ElementConfiguration | undefined {
  return options.PipelineOptions.Elements.find((each) => moduleName(each.elementName) === name);
}

function setParameter(
  element: ElementConfiguration | undefined,
  name: string,
  value: string,
): void {
  if (element) (element.elementParameters ??= {})[name] = value;
}

/** Reads and changes a configuration before a pipeline is built from it. */
export const optionsExtension = {
  getElement,

  getDataFilePath(options: PipelineConfiguration): string | undefined {
    return getElement(options, ON_PREMISE)?.elementParameters?.dataFilePath as string | undefined;
  },

  setDataFilePath(options: PipelineConfiguration, path: string): void {
    setParameter(getElement(options, ON_PREMISE), 'dataFilePath', path);
  },

  getResourceKey(options: PipelineConfiguration): string | undefined {
    return getElement(options, CLOUD)?.elementParameters?.resourceKey as string | undefined;
  },

  setResourceKey(options: PipelineConfiguration, key: string): void {
    setParameter(getElement(options, CLOUD), 'resourceKey', key);
  },

  /** Makes the module paths that start with a dot relative to `folder`. */
  updateElementPath(options: PipelineConfiguration, folder: string): void {
    for (const element of options.PipelineOptions.Elements) {
      if (element.elementName.startsWith('.'))
        element.elementName = `${folder}/${element.elementName}`;
    }
  },
};
