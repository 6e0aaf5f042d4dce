import type { Device } from './types';

/**
 * A Device of the bundled data, from its values in order. Where code cannot be generated, this
 * literal is several times faster than setting the keys in a loop.
 */
export const usualDevice = <T>(values: readonly T[]): Record<keyof Device, T> => ({
  deviceType: values[0],
  isMobile: values[1],
  hardwareVendor: values[2],
  hardwareModel: values[3],
  hardwareName: values[4],
  platformName: values[5],
  platformVersion: values[6],
  isPlatformVersionFrozen: values[7],
  browserName: values[8],
  browserVersion: values[9],
  browserType: values[10],
  layoutEngine: values[11],
  isCrawler: values[12],
  crawlerName: values[13],
  crawlerCategory: values[14],
  screenPixelsWidth: values[15],
  screenPixelsHeight: values[16],
  browserVendor: values[17],
  platformVendor: values[18],
  layoutEngineVersion: values[19],
  isWebView: values[20],
  cpuArchitecture: values[21],
  crawlerOperator: values[22],
  aiPurpose: values[23],
});
