import { readFile } from 'node:fs/promises';
import type { JetStreamClient, JsMsg, StreamInfo } from '@nats-io/jetstream';
import type { NatsConnection, NodeConnectionOptions } from '@nats-io/transport-node';
import { finishesWithin } from '../deadline';
import { hasCode } from '../errors';
import * as is from '../options';
import type { BlobContainerOptions } from './blob-container';
import { Channel, type ChannelConnection, type ChannelMessage } from './channel';
import { LargeMessages } from './large-messages';
import { NatsReceiver } from './nats-receiver';
import { ensureConsumer, findOrCreateStream, hasWildcard } from './nats-streams';
import { checkInstalled, load } from './packages';

export interface NatsChannelOptions {
  name?: string;
  /** Such as `nats://host:4222`, with `user:password@` or `token@` if needed, or `tls://`. */
  servers: string | string[];
  /** It may have wildcards if the channel only receives. */
  subject: string;
  /** The path of a `.creds` file. */
  credentialsFile?: string;
  /** Paths of PEM files. */
  tls?: { caFile?: string; certFile?: string; keyFile?: string };
  /** For the stream that is made if none holds the subject. Default: 3 in a cluster, or else 1. */
  replicas?: number;
  /** The durable consumer. Receivers that share a name share the messages. Default: 'uagraph'. */
  consumer?: string;
  /** Messages being handled at once. Default: 1. */
  concurrency?: number;
  /** Milliseconds after which a dead receiver's messages go to another. Default: 30,000. */
  ackWait?: number;
  /** Where to put a message that is larger than the server or the stream allows. */
  largeMessages?: BlobContainerOptions;
}

type Transport = typeof import('@nats-io/transport-node');
type Deliver = (message: ChannelMessage) => Promise<void>;

const OWNER = 'NatsChannel';
const PACKAGES = ['@nats-io/transport-node', '@nats-io/jetstream'];
const FLUSH_MS = 2000;
/** A pull that a dead server took with it is noticed, and made again, within about this time. */
const PULL_EXPIRES_MS = 4000;

function parseServer(server: string): URL {
  const address = server.includes('://') ? server : `nats://${server}`;
  if (URL.canParse(address) && /^(nats|tls):\/\/./.test(address)) return new URL(address);
  throw is.optionError(
    OWNER,
    'each of "servers" must look like nats://host:4222 or tls://host:4222',
  );
}

/** A header cannot hold a line break. */
const oneLine = (value: string): string => value.replace(/[\r\n]+/g, ' ');

function fromNats(received: JsMsg): ChannelMessage {
  const { data, headers, info } = received;
  const properties = Object.fromEntries(
    headers?.keys().map((key) => [key, headers.get(key)]) ?? [],
  );
  const { 'Content-Type': contentType = 'application/octet-stream', ...others } = properties;
  return {
    body: Buffer.from(data.buffer, data.byteOffset, data.byteLength),
    contentType,
    // The time tells a message from one with the same number in a stream that was made again.
    id: `${info.stream}:${info.streamSequence}:${info.timestampNanos}`,
    properties: others,
  };
}

/** Publishes to and consumes from a NATS JetStream subject. */
export class NatsChannel extends Channel {
  /** @internal Milliseconds for which the stream remembers message ids. Known once it is open. */
  duplicateWindow = 0;
  /** @internal That of the consumer as it is on the server. Known once it is receiving. */
  ackWait = 0;
  /** @internal Takes the place of the listeners for a reference that cannot be followed. */
  onBadReference?: (message: ChannelMessage, error: Error) => Promise<void>;

  readonly #options: NatsChannelOptions;
  readonly #servers: URL[];
  readonly #large: LargeMessages;

  constructor(options: NatsChannelOptions) {
    is.checkOptions(OWNER, options, {
      name: is.text,
      servers: is.required({ ...is.texts, secret: true }),
      subject: is.required(is.matching(/^[^\s.]+(\.[^\s.]+)*$/, 'a subject such as logs.raw')),
      credentialsFile: is.text,
      tls: is.record,
      replicas: is.integer(1, 5),
      consumer: is.matching(/^[\w-]+$/, 'letters, digits, hyphens and underscores'),
      concurrency: is.positive,
      ackWait: is.integer(100),
      largeMessages: is.record,
    });
    const files = { caFile: is.text, certFile: is.text, keyFile: is.text };
    is.checkOptions(`"tls" of ${OWNER}`, options.tls, files);
    const servers = [options.servers]
      .flat()
      .flatMap((list) => list.split(/\s*,\s*/).map(parseServer));
    checkInstalled(OWNER, ...PACKAGES);
    super({
      name: options.name ?? 'nats',
      port: Number(servers[0].port || 4222),
      isEncrypted: Boolean(options.tls) || servers.some(({ protocol }) => protocol === 'tls:'),
      isAuthenticated: Boolean(
        servers[0].username || options.credentialsFile || options.tls?.certFile,
      ),
    });
    this.#options = { ...options };
    this.#servers = servers;
    this.#large = new LargeMessages(this.name, options.largeMessages);
  }

  protected async connect(lost: (error?: Error) => void): Promise<ChannelConnection> {
    const transport = load<Transport>(PACKAGES[0]);
    const { jetstream } = load<typeof import('@nats-io/jetstream')>(PACKAGES[1]);
    const connection = await transport.connect(await this.#connectionOptions(transport));
    const client = jetstream(connection);
    const { subject, replicas = connection.info?.cluster ? 3 : 1 } = this.#options;
    let stream: StreamInfo;
    try {
      stream = await findOrCreateStream(await client.jetstreamManager(), subject, replicas);
    } catch (error) {
      await connection.close();
      throw error;
    }
    this.duplicateWindow = stream.config.duplicate_window / 1e6;
    void connection.closed().then((error) => lost(error || undefined));
    const streamLimit = stream.config.max_msg_size > 0 ? stream.config.max_msg_size : Infinity;
    const limit = Math.min(connection.info?.max_payload ?? Infinity, streamLimit);
    let isDisconnected = false;
    void (async () => {
      for await (const { type } of connection.status()) {
        if (type === 'disconnect' || type === 'reconnect') isDisconnected = type === 'disconnect';
      }
    })();

    let receiver: NatsReceiver | undefined;
    return {
      send: async (message, signal) => {
        if (hasWildcard(subject)) throw new Error(`${subject} has a wildcard`);
        // The client would keep the message in a buffer that has no bound.
        if (isDisconnected) throw new Error('no server can be reached');
        const { id, body, contentType, properties } = await this.#large.pack(
          message,
          limit,
          signal,
        );
        const headers = transport.headers();
        for (const name in properties) headers.set(name, oneLine(properties[name]));
        headers.set('Content-Type', oneLine(contentType));
        await client.publish(subject, body, { msgID: id, headers }).catch((error: Error) => {
          const isUnheard = error.name === 'JetStreamNotEnabled';
          throw isUnheard
            ? new Error(`no stream answered for ${subject}`, { cause: error })
            : error;
        });
      },
      receive: async (deliver) => {
        receiver = await this.#startReceiver(client, stream.config.name, deliver);
        receiver.finished.catch((error: Error) => {
          lost(error);
          return connection.close();
        });
      },
      close: async () => {
        await receiver?.stop();
        await closeConnection(connection);
      },
    };
  }

  async #connectionOptions(transport: Transport): Promise<NodeConnectionOptions> {
    const { credentialsFile, tls = {} } = this.#options;
    const [user, pass] = [this.#servers[0].username, this.#servers[0].password].map(
      decodeURIComponent,
    );
    return {
      name: `uagraph ${this.name}`,
      servers: this.#servers.map(({ host }) => host),
      ...(pass ? { user, pass } : user && { token: user }),
      ...(credentialsFile && {
        authenticator: transport.credsAuthenticator(await readFile(credentialsFile)),
      }),
      ...(this.isEncrypted && { tls }),
      timeout: 5000,
      maxReconnectAttempts: -1,
      reconnectTimeWait: 500,
      // A server that vanishes without closing its sockets is noticed by unanswered pings.
      pingInterval: 10_000,
      noAsyncTraces: true,
    };
  }

  async #startReceiver(
    client: JetStreamClient,
    stream: string,
    deliver: Deliver,
  ): Promise<NatsReceiver> {
    const {
      subject,
      consumer: name = 'uagraph',
      concurrency = 1,
      ackWait = 30_000,
    } = this.#options;
    const manager = await client.jetstreamManager(false);
    this.ackWait = (await ensureConsumer(manager, stream, { name, subject, ackWait })).ackWait;
    const consumer = await client.consumers.get(stream, name);
    const messages = await consumer.consume({
      max_messages: concurrency,
      expires: PULL_EXPIRES_MS,
    });
    void (async () => {
      for await (const { type } of messages.status()) {
        if (/_(deleted|not_found)$/.test(type)) this.report('receive', type.replaceAll('_', ' '));
      }
    })();
    return new NatsReceiver(messages, { concurrency, ackWait: this.ackWait }, async (received) => {
      try {
        await this.#handle(fromNats(received), deliver);
        return true;
      } catch (error) {
        this.report('handle a message', error);
        return false;
      }
    });
  }

  async #handle(message: ChannelMessage, deliver: Deliver): Promise<void> {
    try {
      await deliver(await this.#large.unpack(message));
    } catch (error) {
      if (!this.onBadReference || !hasCode(error, 'ERR_CHANNEL_BAD_REFERENCE')) throw error;
      await this.onBadReference(message, error);
    }
  }
}

async function closeConnection(connection: NatsConnection): Promise<void> {
  // The last acknowledgements may still be in the client's buffer.
  if (!connection.isClosed()) await finishesWithin(FLUSH_MS, connection.flush());
  await connection.close();
}
