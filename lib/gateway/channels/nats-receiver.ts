import type { ConsumerMessages, JsMsg } from '@nats-io/jetstream';
import { backoff } from '../deadline';

/** @internal Handles a consumer's messages, several at once, and acknowledges each only afterwards. */
export class NatsReceiver {
  /** Settles when deliveries have ended and every message in hand has been answered. */
  readonly finished: Promise<void>;

  readonly #messages: ConsumerMessages;
  readonly #inHand = new Set<JsMsg>();
  #onProgress?: () => void;

  constructor(
    messages: ConsumerMessages,
    { concurrency, ackWait }: { concurrency: number; ackWait: number },
    handle: (message: JsMsg) => Promise<boolean>,
  ) {
    this.#messages = messages;
    // Without this, the server would give a slow handler's message to another receiver as well.
    const keepAlive = setInterval(() => {
      for (const message of this.#inHand) answer(() => message.working());
    }, ackWait / 3);
    this.finished = this.#run(concurrency, handle).finally(() => clearInterval(keepAlive));
  }

  async stop(): Promise<void> {
    void this.#messages.close();
    await this.finished.catch(() => {});
  }

  async #run(concurrency: number, handle: (message: JsMsg) => Promise<boolean>): Promise<void> {
    try {
      for await (const message of this.#messages) {
        this.#inHand.add(message);
        void handle(message).then((isHandled) => this.#settle(message, isHandled));
        while (this.#inHand.size >= concurrency) await this.#progress();
      }
    } finally {
      while (this.#inHand.size > 0) await this.#progress();
    }
  }

  #settle(message: JsMsg, isHandled: boolean): void {
    answer(() => (isHandled ? message.ack() : message.nak(backoff(message.info.deliveryCount))));
    this.#inHand.delete(message);
    this.#onProgress?.();
  }

  #progress(): Promise<void> {
    return new Promise((resolve) => (this.#onProgress = resolve));
  }
}

function answer(send: () => void): void {
  try {
    send();
  } catch {
    // The connection has closed. The server will deliver the message again, which is safe.
  }
}
