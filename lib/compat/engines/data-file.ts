/* eslint-disable @typescript-eslint/no-unsafe-declaration-merging, @typescript-eslint/no-empty-object-type --
   The constructor assigns the fields that the interface declares. */
import { tmpdir } from 'node:os';
import type { Engine } from './engine';

export interface DataFileOptions {
  flowElement?: Engine;
  identifier?: string;
  /** Without a path, a download is put in `data`. */
  path?: string;
  data?: Uint8Array;
  updateURLParams?: { url?: string; [name: string]: unknown };
  /** Default: true. */
  autoUpdate?: boolean;
  /** Default: true. */
  fileSystemWatcher?: boolean;
  /** Default: false. */
  updateOnStart?: boolean;
  /** In minutes. Default: 30. */
  pollingInterval?: number;
  /** Up to this many minutes are added to each wait. Default: 10. */
  updateTimeMaximumRandomisation?: number;
  /** Default: true. */
  verifyMD5?: boolean;
  /** No effect: a download is decompressed if it is gzip. */
  decompress?: boolean;
  /** Default: true. */
  verifyIfModifiedSince?: boolean;
  /** No effect: a download is written beside the file, so that it can replace it in one step. */
  tempDataDirectory?: string;
  getDatePublished?(): Date | string | number | null | undefined;
  /** No effect: checks follow `pollingInterval`. */
  getNextUpdate?(): Date | string | number | null | undefined;
  /** Default: the element's `refresh`. */
  refresh?(identifier?: string): unknown;
}

/** @internal New data that has been read, and is not yet in use. */
export interface Staged {
  use(): unknown;
  discard?(): void;
}

const DEFAULTS = {
  autoUpdate: true,
  fileSystemWatcher: true,
  updateOnStart: false,
  pollingInterval: 30,
  updateTimeMaximumRandomisation: 10,
  verifyMD5: true,
  decompress: true,
  verifyIfModifiedSince: true,
};

type Settled = Omit<DataFileOptions, 'refresh'> & typeof DEFAULTS;

export interface DataFile extends Settled {}

/** An engine's data file, and how to keep it fresh. */
export class DataFile {
  /** Whether a call of `updateDataFile` is under way. */
  updating = false;
  /** @internal Keys to keep out of log messages. */
  secrets: string[] = [];

  constructor(options: DataFileOptions = {}) {
    const given = Object.entries(options).filter(([, value]) => value !== undefined);
    Object.assign(this, DEFAULTS, { tempDataDirectory: tmpdir() }, Object.fromEntries(given));
  }

  get updateUrl(): string | undefined {
    return this.urlFormatter();
  }

  /** Override it to build the URL of each download. */
  urlFormatter(): string | undefined {
    return this.updateURLParams?.url;
  }

  refresh(identifier?: string): unknown {
    return this.flowElement?.refresh(identifier);
  }

  /** @internal Given a download before it replaces the file. Throwing keeps the old file. */
  async stage(source: string | Uint8Array): Promise<Staged> {
    return {
      use: () => {
        if (typeof source !== 'string') this.data = source;
        return this.refresh(this.identifier);
      },
    };
  }
}
