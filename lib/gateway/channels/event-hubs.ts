import type {
  CheckpointStore,
  EventHubConsumerClient,
  PartitionContext,
  ReceivedEventData,
} from '@azure/event-hubs';
import type { ContainerClient } from '@azure/storage-blob';
import { GatewayError, reasonOf } from '../errors';
import * as is from '../options';
import { type AmqpChannelOptions, describeAmqp, fromAmqp } from './amqp';
import { type BlobContainerOptions, containerClient, ensureContainer } from './blob-container';
import { Channel, type ChannelConnection, type ChannelMessage } from './channel';
import { LargeMessages } from './large-messages';
import { checkInstalled, load } from './packages';

export interface EventHubsChannelOptions extends AmqpChannelOptions {
  eventHub: string;
  /** Sets the size limit: 256,000 bytes for 'basic', or else 1,000,000. Default: 'standard'. */
  tier?: 'basic' | 'standard' | 'premium' | 'dedicated';
  /** Needed to receive: where receivers record their progress and share out the partitions. */
  checkpoints?: BlobContainerOptions;
  /** Default: '$Default'. */
  consumerGroup?: string;
  /** Milliseconds between rounds of claiming partitions and resuming failed ones. Default: 10,000. */
  balanceInterval?: number;
}

type Sdk = typeof import('@azure/event-hubs');
type Deliver = (message: ChannelMessage) => Promise<void>;

const STORE_PACKAGE = '@azure/eventhubs-checkpointstore-blob';
const KIND = {
  owner: 'EventHubsChannel',
  name: 'event-hubs',
  package: '@azure/event-hubs',
  checks: {
    eventHub: is.required(is.text),
    tier: is.oneOf('basic', 'standard', 'premium', 'dedicated'),
    checkpoints: is.record,
    consumerGroup: is.text,
    balanceInterval: is.positive,
  },
};

/** Sends to and receives from an Azure event hub. */
export class EventHubsChannel extends Channel {
  readonly #options: EventHubsChannelOptions;
  readonly #large: LargeMessages;
  readonly #checkpoints: ContainerClient | undefined;

  constructor(options: EventHubsChannelOptions) {
    super(describeAmqp(KIND, options));
    this.#options = { ...options };
    this.#large = new LargeMessages(this.name, options.largeMessages);
    if (options.checkpoints) {
      checkInstalled(KIND.owner, '@azure/storage-blob', STORE_PACKAGE);
      this.#checkpoints = containerClient(`"checkpoints" of ${KIND.owner}`, options.checkpoints);
    }
  }

  protected async connect(): Promise<ChannelConnection> {
    const sdk = load<Sdk>(KIND.package);
    const { connectionString, namespace, credential, eventHub, tier } = this.#options;
    const producer = connectionString
      ? new sdk.EventHubProducerClient(connectionString, eventHub)
      : new sdk.EventHubProducerClient(namespace!, eventHub, credential!);
    const limit = tier === 'basic' ? 256_000 : 1_000_000;
    let stopReceiving: (() => Promise<void>) | undefined;
    return {
      send: async (message, abortSignal) => {
        const { id, ...event } = await this.#large.pack(message, limit, abortSignal);
        await producer.sendBatch([{ ...event, messageId: id }], { abortSignal });
      },
      receive: async (deliver) => {
        stopReceiving = this.#subscribe(sdk, await this.#createConsumer(sdk), deliver);
      },
      close: async () => {
        await stopReceiving?.();
        await producer.close();
      },
    };
  }

  async #createConsumer({ EventHubConsumerClient }: Sdk): Promise<EventHubConsumerClient> {
    if (!this.#checkpoints) throw is.optionError(KIND.owner, 'receiving needs "checkpoints"');
    await ensureContainer(this.#checkpoints);
    type Store = new (container: ContainerClient) => CheckpointStore;
    const { BlobCheckpointStore } = load<{ BlobCheckpointStore: Store }>(STORE_PACKAGE);
    const store = new BlobCheckpointStore(this.#checkpoints);
    const { connectionString, namespace, credential, eventHub } = this.#options;
    const { consumerGroup = '$Default', balanceInterval = 10_000 } = this.#options;
    const settings = {
      loadBalancingOptions: {
        strategy: 'greedy' as const,
        updateIntervalInMs: balanceInterval,
        partitionOwnershipExpirationIntervalInMs: Math.max(6 * balanceInterval, 60_000),
      },
    };
    return connectionString
      ? new EventHubConsumerClient(consumerGroup, connectionString, eventHub, store, settings)
      : new EventHubConsumerClient(
          consumerGroup,
          namespace!,
          eventHub,
          credential!,
          store,
          settings,
        );
  }

  /** Gives a function that stops deliveries and waits for the last checkpoints. */
  #subscribe(sdk: Sdk, consumer: EventHubConsumerClient, deliver: Deliver): () => Promise<void> {
    const inHand = new Set<Promise<void>>();
    consumer.subscribe(
      {
        processEvents: (events, partition) => {
          const handling = this.#handle(events, partition, deliver);
          inHand.add(handling);
          return handling.finally(() => inHand.delete(handling));
        },
        processError: async (error) => void this.report('receive', error),
      },
      {
        startPosition: sdk.earliestEventPosition,
        skipParsingBodyAsJson: true,
        maxBatchSize: 100,
        maxWaitTimeInSeconds: 1,
      },
    );
    return async () => {
      await consumer.close();
      await Promise.allSettled(inHand);
    };
  }

  async #handle(
    events: ReceivedEventData[],
    partition: PartitionContext,
    deliver: Deliver,
  ): Promise<void> {
    let handled: ReceivedEventData | undefined;
    try {
      for (const event of events) {
        const id = `${partition.partitionId}:${event.sequenceNumber}`;
        await deliver(await this.#large.unpack(fromAmqp(event, event.properties, id)));
        handled = event;
      }
    } catch (cause) {
      // After an error marked `retryable`, the client goes on to the next batch and skips the rest
      // of this one. After any other, it starts the partition again from its checkpoint.
      const message = `Channel "${this.name}" could not handle a message: ${reasonOf(cause)}`;
      throw new GatewayError('ERR_CHANNEL_FAILED', message, { cause });
    } finally {
      const report = (error: unknown): unknown => this.report('write a checkpoint', error);
      if (handled) await partition.updateCheckpoint(handled).catch(report);
    }
  }
}
