import type { ServiceBusClient, ServiceBusReceiver } from '@azure/service-bus';
import * as is from '../options';
import { type AmqpChannelOptions, describeAmqp, fromAmqp } from './amqp';
import { Channel, type ChannelConnection, type ChannelMessage } from './channel';
import { LargeMessages } from './large-messages';
import { load } from './packages';

export interface ServiceBusChannelOptions extends AmqpChannelOptions {
  /** Give either this, or `topic`. */
  queue?: string;
  topic?: string;
  /** Needed to receive from a topic. */
  subscription?: string;
  /** Sets the size limit: 1,000,000 bytes for 'premium', or else 256,000. Default: 'standard'. */
  tier?: 'basic' | 'standard' | 'premium';
  /** Messages being handled at once. Default: 1. */
  concurrency?: number;
}

const KIND = {
  owner: 'ServiceBusChannel',
  name: 'service-bus',
  package: '@azure/service-bus',
  checks: {
    queue: is.text,
    topic: is.text,
    subscription: is.text,
    tier: is.oneOf('basic', 'standard', 'premium'),
    concurrency: is.positive,
  },
};

/** Sends to and receives from an Azure Service Bus queue or topic. */
export class ServiceBusChannel extends Channel {
  readonly #options: ServiceBusChannelOptions;
  readonly #large: LargeMessages;

  constructor(options: ServiceBusChannelOptions) {
    super(describeAmqp(KIND, options));
    is.checkExactlyOne(KIND.owner, options, 'queue', 'topic');
    this.#options = { ...options };
    this.#large = new LargeMessages(this.name, options.largeMessages);
  }

  protected async connect(): Promise<ChannelConnection> {
    const sdk = load<typeof import('@azure/service-bus')>(KIND.package);
    const { connectionString, namespace, credential, queue, topic, tier } = this.#options;
    const client = connectionString
      ? new sdk.ServiceBusClient(connectionString)
      : new sdk.ServiceBusClient(namespace!, credential!);
    const sender = client.createSender((queue ?? topic)!);
    const limit = tier === 'premium' ? 1_000_000 : 256_000;
    let stopReceiving: (() => Promise<void>) | undefined;
    return {
      send: async (message, abortSignal) => {
        const { id, body, contentType, properties } = await this.#large.pack(
          message,
          limit,
          abortSignal,
        );
        await sender.sendMessages(
          { messageId: id, body, contentType, applicationProperties: properties },
          { abortSignal },
        );
      },
      receive: async (deliver) => {
        stopReceiving = this.#subscribe(this.#createReceiver(client), deliver);
      },
      close: async () => {
        await stopReceiving?.();
        await client.close();
      },
    };
  }

  #createReceiver(client: ServiceBusClient): ServiceBusReceiver {
    const { queue, topic, subscription } = this.#options;
    const settings = { receiveMode: 'peekLock', skipParsingBodyAsJson: true } as const;
    if (queue) return client.createReceiver(queue, settings);
    if (subscription) return client.createReceiver(topic!, subscription, settings);
    throw is.optionError(KIND.owner, 'receiving from a topic needs a "subscription"');
  }

  /** Gives a function that stops deliveries and waits for those in hand to be settled. */
  #subscribe(
    receiver: ServiceBusReceiver,
    deliver: (message: ChannelMessage) => Promise<void>,
  ): () => Promise<void> {
    const inHand = new Set<Promise<void>>();
    const subscription = receiver.subscribe(
      {
        processMessage: (received) => {
          const id = String(received.sequenceNumber);
          const handling: Promise<void> = this.#large
            .unpack(fromAmqp(received, received.applicationProperties, id))
            .then(deliver)
            .then(
              () => receiver.completeMessage(received),
              (error: unknown) => {
                this.report('handle a message', error);
                return receiver.abandonMessage(received);
              },
            )
            .catch((error: unknown) => void this.report('settle a message', error))
            .finally(() => inHand.delete(handling));
          inHand.add(handling);
          return handling;
        },
        processError: async ({ error }) => void this.report('receive', error),
      },
      { autoCompleteMessages: false, maxConcurrentCalls: this.#options.concurrency ?? 1 },
    );
    return async () => {
      await subscription.close();
      await Promise.all(inHand);
    };
  }
}
