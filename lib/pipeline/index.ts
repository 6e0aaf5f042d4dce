export { type AspectValue, type NoValue, noValue } from './aspect-value';
export { PipelineBuilder } from './builder';
export { ElementData } from './element-data';
export { Engine, type EngineOptions, type ResultCache } from './engine';
export {
  ConfigurationError,
  type ElementFailure,
  FlowDataError,
  type MissingReason,
  NoValueError,
  ProcessError,
  PropertyMissingError,
} from './errors';
export { Evidence, type EvidenceValue } from './evidence';
export { type DataByKey, FlowData, type ProcessOptions } from './flow-data';
export {
  type DataOf,
  type EvidenceKeys,
  FlowElement,
  type MissingProperty,
  type PropertyDefinition,
  type PropertyDefinitions,
  type PropertyType,
} from './flow-element';
export type { Logger, LogLevel } from './log';
export { type Option, option, readOptions } from './options';
export { Pipeline, type PipelineOptions, type PropertyMetadata } from './pipeline';
export type { RequestLike, RequestOptions } from './request';
export * from './standard';
