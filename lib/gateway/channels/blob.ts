import type { ContainerClient } from '@azure/storage-blob';
import * as is from '../options';
import {
  type BlobContainerOptions,
  CONTAINER_CHECKS,
  containerClient,
  ensureContainer,
} from './blob-container';
import { Channel, type ChannelConnection, type ChannelMessage } from './channel';

export interface BlobChannelOptions extends BlobContainerOptions {
  name?: string;
  /** 'block' writes a blob for each message; 'append' adds each to a blob. Default: 'block'. */
  blobType?: 'block' | 'append';
  /** Default: the message's id, or for 'append' the hour in UTC. */
  blobName?: string | ((message: ChannelMessage) => string);
}

/** The most that every version of the service appends at once. */
const APPEND_BLOCK_BYTES = 4 * 2 ** 20;

/** Writes messages to Azure Blob Storage. It cannot receive. */
export class BlobChannel extends Channel {
  readonly #container: ContainerClient;
  readonly #options: BlobChannelOptions;

  constructor(options: BlobChannelOptions) {
    const container = containerClient('BlobChannel', options, {
      ...CONTAINER_CHECKS,
      name: is.text,
      blobType: is.oneOf('block', 'append'),
      blobName: typeof options?.blobName === 'function' ? is.callable : is.text,
    });
    const url = new URL(container.url);
    super({
      name: options.name ?? 'blob',
      port: is.portOf(url),
      isEncrypted: url.protocol === 'https:',
      isAuthenticated: Boolean(options.connectionString ?? options.credential ?? url.search),
    });
    this.#container = container;
    this.#options = { ...options };
  }

  protected async connect(): Promise<ChannelConnection> {
    await ensureContainer(this.#container);
    if (this.#options.blobType !== 'append') {
      return { send: (message, signal) => this.#write(message, signal) };
    }
    // One at a time, or the blocks of two long messages could be interleaved.
    let previous: Promise<unknown> = Promise.resolve();
    return {
      send: (message, signal) => {
        const appending = previous.then(() => this.#append(message, signal));
        previous = appending.catch(() => {});
        return appending;
      },
    };
  }

  #nameOf(message: ChannelMessage, fallback: string): string {
    const { blobName = fallback } = this.#options;
    return typeof blobName === 'function' ? blobName(message) : blobName;
  }

  async #write(message: ChannelMessage, abortSignal?: AbortSignal): Promise<void> {
    const { body, contentType, id, properties } = message;
    const extension = /[/+]json\b/i.test(contentType) ? '.json' : '';
    const name = this.#nameOf(message, encodeURIComponent(id) + extension);
    await this.#container.getBlockBlobClient(name).uploadData(body, {
      blobHTTPHeaders: { blobContentType: contentType },
      metadata: properties,
      abortSignal,
    });
  }

  async #append(message: ChannelMessage, abortSignal?: AbortSignal): Promise<void> {
    const { body, contentType } = message;
    const name = this.#nameOf(message, `${new Date().toISOString().slice(0, 13)}.log`);
    const blob = this.#container.getAppendBlobClient(name);
    for (let start = 0; start < body.length; start += APPEND_BLOCK_BYTES) {
      const block = body.subarray(start, start + APPEND_BLOCK_BYTES);
      const append = (): Promise<unknown> => blob.appendBlock(block, block.length, { abortSignal });
      await append().catch(async (error: { code?: string }) => {
        if (error.code !== 'BlobNotFound') throw error;
        const blobHTTPHeaders = { blobContentType: contentType };
        await blob.createIfNotExists({ blobHTTPHeaders, abortSignal });
        await append();
      });
    }
  }
}
