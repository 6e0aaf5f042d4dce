export { detect, Detector, explain } from './detector/detector';
export { DataFileError, DisposedError, EvidenceError, UagraphError } from './detector/errors';
export type { DataFileErrorCode } from './detector/errors';
export type * from './detector/types';
