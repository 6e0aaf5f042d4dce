/* eslint-disable @typescript-eslint/no-unsafe-declaration-merging, @typescript-eslint/no-empty-object-type --
   The methods that the interface declares are put on the prototype below. */
import { UagraphError } from '../detector/errors';

const STRING_METHODS = [
  ...(['at', 'charAt', 'concat', 'endsWith', 'includes', 'indexOf', 'lastIndexOf'] as const),
  ...(['match', 'replace', 'replaceAll', 'search', 'slice', 'split', 'startsWith'] as const),
  ...(['substring', 'toLowerCase', 'toUpperCase', 'trim'] as const),
];

export type CompatErrorCode =
  'ERR_CONFIGURATION' | 'ERR_DATA_MISSING' | 'ERR_NO_VALUE' | 'ERR_PROPERTY_MISSING';

export interface CompatError extends Pick<string, (typeof STRING_METHODS)[number]> {}

/** Thrown where the official packages throw a string, so it can also be used as its message. */
export class CompatError extends UagraphError<CompatErrorCode> {
  override toString(): string {
    return this.message;
  }

  toJSON(): string {
    return this.message;
  }
}

// String methods are generic: each converts its receiver with toString().
for (const name of STRING_METHODS) {
  Object.defineProperty(CompatError.prototype, name, { value: String.prototype[name] });
}

export function configurationError(message: string, cause?: unknown): CompatError {
  return new CompatError('ERR_CONFIGURATION', message, cause === undefined ? undefined : { cause });
}

/** Templates for `util.format`. */
export const ErrorMessages = {
  noElementData: 'There is no element data for "%s" in this flow data, which has: %s.',
  genericMissingProperties: 'Property "%s" not found',
  noReasonUnknown: ' Check the spelling and the case of both names.',
};

/** The device engine's templates for `util.format`. */
export const errorMessages = {
  cacheNotSupport: 'A results cache cannot be configured for the on-premise engine',
  evidenceNotFound: 'The evidence needed to determine this property was not supplied.',
  fileNotFound: "There is no file at '%s'",
  invalidFileExtension: 'dataFilePath must point to a file with a ".hash" extension',
  invalidPerformanceProfile:
    "The performance profile '%s' is not valid: expected LowMemory, Balanced, BalancedTemp, HighPerformance or MaxPerformance",
  licenseKeyRequired: 'license key is required: give licenceKeys, or "" to do without updates',
  propertyNotFound: 'Property %s not found in %s',
};
