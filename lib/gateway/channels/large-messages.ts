import { createHash } from 'node:crypto';
import type { ContainerClient } from '@azure/storage-blob';
import { GatewayError } from '../errors';
import { type BlobContainerOptions, containerClient, ensureContainer } from './blob-container';
import type { ChannelMessage } from './channel';

export interface BlobReference {
  container: string;
  blob: string;
  contentType: string;
}

/** Room for the broker's own framing, beyond the id, type and properties. */
const FRAMING_BYTES = 256;

export function sizeOf({ body, id, contentType, properties }: ChannelMessage): number {
  const labels = [id, contentType, ...Object.entries(properties).flat()];
  return labels.reduce(
    (sum, label) => sum + Buffer.byteLength(label) + 8,
    body.length + FRAMING_BYTES,
  );
}

/** Passes messages that are too large for a broker by way of a blob. */
export class LargeMessages {
  readonly #channel: string;
  readonly #container: ContainerClient | undefined;
  #hasContainer = false;

  constructor(channel: string, options: BlobContainerOptions | undefined) {
    this.#channel = channel;
    this.#container =
      options && containerClient(`"largeMessages" of channel "${channel}"`, options);
  }

  async store(
    message: ChannelMessage,
    limit: number,
    signal?: AbortSignal,
  ): Promise<BlobReference> {
    const { body, contentType, id } = message;
    const container = this.#container;
    if (!container) {
      const problem =
        `Channel "${this.#channel}" takes messages of up to ${limit} bytes with their framing, ` +
        `and received a body of ${body.length}. Set "largeMessages" to pass it as a blob`;
      throw new GatewayError('ERR_CHANNEL_MESSAGE_TOO_LARGE', problem, { status: 413 });
    }
    if (!this.#hasContainer) await ensureContainer(container);
    this.#hasContainer = true;
    // A retry writes the same blob again, and no id can choose its name or replace another's.
    const blob = createHash('sha256').update(id).update(body).digest('hex');
    await container.getBlockBlobClient(blob).uploadData(body, {
      blobHTTPHeaders: { blobContentType: contentType },
      abortSignal: signal,
    });
    return { container: container.containerName, blob, contentType };
  }

  /** The message itself if it fits, or else a reference to it. */
  async pack(
    message: ChannelMessage,
    limit: number,
    signal?: AbortSignal,
  ): Promise<ChannelMessage> {
    if (sizeOf(message) <= limit) return message;
    return {
      id: message.id,
      body: Buffer.from(JSON.stringify(await this.store(message, limit, signal))),
      contentType: 'application/json',
      properties: { ...message.properties, PassedBy: 'Reference' },
    };
  }

  /** The message that was packed. */
  async unpack(message: ChannelMessage): Promise<ChannelMessage> {
    const { PassedBy, ...properties } = message.properties;
    if (PassedBy !== 'Reference') return message;
    const { blob, contentType } = this.#readReference(message.body);
    try {
      const body = await this.#container!.getBlobClient(blob).downloadToBuffer();
      return { id: message.id, body, contentType, properties };
    } catch (error) {
      const isGone = (error as { statusCode?: number }).statusCode === 404;
      throw isGone ? this.#badReference(`the blob "${blob}" does not exist`) : error;
    }
  }

  #readReference(body: Buffer): BlobReference {
    if (!this.#container) throw this.#badReference('it has no "largeMessages" option');
    let reference: Partial<BlobReference> | null;
    try {
      reference = JSON.parse(body.toString()) as typeof reference;
    } catch {
      throw this.#badReference('the reference is not JSON');
    }
    // Whoever can send a message must not be able to read the rest of the account through us.
    const { containerName } = this.#container;
    const { container, blob, contentType } = reference ?? {};
    if (container !== containerName || typeof blob !== 'string' || !/^\w[\w.:-]*$/.test(blob)) {
      throw this.#badReference(`expected the name of a blob in the container "${containerName}"`);
    }
    return { container, blob, contentType: String(contentType ?? 'application/octet-stream') };
  }

  #badReference(problem: string): GatewayError {
    const message = `Channel "${this.#channel}" cannot fetch a message passed by reference: ${problem}`;
    return new GatewayError('ERR_CHANNEL_BAD_REFERENCE', message);
  }
}
