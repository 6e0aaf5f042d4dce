import { setTimeout as sleep } from 'node:timers/promises';
import type {
  CheckpointStore,
  EventHubConsumerClient,
  PartitionContext,
  ReceivedEventData,
} from '@azure/event-hubs';
import type { ContainerClient } from '@azure/storage-blob';
import { backoff } from '../deadline';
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
    const { consumerGroup = '$Default' } = this.#options;
    const settings = { loadBalancingOptions: { strategy: 'greedy' as const } };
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
    const stopping = new AbortController();
    consumer.subscribe(
      {
        processEvents: (events, partition) => {
          const handling = this.#handle(events, partition, deliver, stopping.signal);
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
      stopping.abort();
      await Promise.all(inHand);
      await consumer.close();
    };
  }

  /**
   * A partition cannot give one event back, and after an error the client may skip the rest of the
   * batch. So this never throws: it tries an event again until it is handled or the channel closes.
   */
  async #handle(
    events: ReceivedEventData[],
    partition: PartitionContext,
    deliver: Deliver,
    signal: AbortSignal,
  ): Promise<void> {
    let handled = 0;
    let recorded = 0;
    const checkpoint = async (): Promise<void> => {
      if (recorded === handled) return;
      recorded = handled;
      await partition
        .updateCheckpoint(events[handled - 1])
        .catch((error: unknown) => this.report('write a checkpoint', error));
    };
    for (let failures = 0; handled < events.length && !signal.aborted;) {
      const event = events[handled];
      const id = `${partition.partitionId}:${event.sequenceNumber}`;
      try {
        await deliver(await this.#large.unpack(fromAmqp(event, event.properties, id)));
        handled++;
        failures = 0;
      } catch (error) {
        this.report('handle a message', error);
        await checkpoint();
        await sleep(backoff(++failures), undefined, { signal }).catch(() => {});
      }
    }
    await checkpoint();
  }
}
