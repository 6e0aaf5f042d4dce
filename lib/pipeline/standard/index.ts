export { JavaScriptBuilderElement, type JavaScriptBuilderOptions } from './javascript-builder';
export { JsonBuilderElement, type JsonBuilderOptions } from './json-builder';
export { SequenceElement } from './sequence';
export { SetHeadersElement } from './set-headers';
