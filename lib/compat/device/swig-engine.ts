import type { DataInfo } from '../../detector/types';

export interface SwigDate {
  getYear(): number;
  /** From 1. */
  getMonth(): number;
  getDay(): number;
}

export interface SwigVector<T> {
  size(): number;
  get(index: number): T;
}

export const swigHelpers = {
  vectorToArray<T>(vector: SwigVector<T>): T[] {
    return Array.from({ length: vector.size() }, (_, index) => vector.get(index));
  },

  /** That day, at the present time of day, as the official helper gives it. */
  swigDateToDate(date: SwigDate): Date {
    const converted = new Date();
    converted.setFullYear(date.getYear(), date.getMonth() - 1, date.getDay());
    return converted;
  },
};

function toSwigDate(date: Date | null): SwigDate {
  return {
    getYear: () => date?.getUTCFullYear() ?? 0,
    getMonth: () => (date ? date.getUTCMonth() + 1 : 0),
    getDay: () => date?.getUTCDate() ?? 0,
  };
}

/** The part of the official native object that programs reach as `element.engine`. */
export interface SwigEngine {
  getProduct(): string;
  getType(): string;
  getDataFilePath(): string;
  getKeys(): SwigVector<string>;
  getPublishedTime(): SwigDate;
  getUpdateAvailableTime(): SwigDate;
  /** Reads the data file again, on this thread. */
  refreshData(): void;
}

export function createSwigEngine(
  info: () => DataInfo,
  path: string | undefined,
  refreshData: () => void,
): SwigEngine {
  return {
    getProduct: () => info().product,
    getType: () => 'HashV41',
    getDataFilePath: () => path ?? info().path ?? '',
    getKeys: () => ({ size: () => info().evidenceKeys.length, get: (i) => info().evidenceKeys[i] }),
    getPublishedTime: () => toSwigDate(info().published),
    getUpdateAvailableTime: () => toSwigDate(info().nextUpdate),
    refreshData,
  };
}
