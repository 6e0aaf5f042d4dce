import type { JetStreamManager, StreamInfo } from '@nats-io/jetstream';

export const hasWildcard = (subject: string): boolean => /(^|\.)[*>](\.|$)/.test(subject);

const nanoseconds = (milliseconds: number): number => milliseconds * 1e6;

/** Whether `subject`, which has no wildcard, is one of those that `pattern` stands for. */
export function subjectMatches(pattern: string, subject: string): boolean {
  const tokens = subject.split('.');
  const wanted = pattern.split('.');
  const isOpenEnded = wanted.at(-1) === '>';
  if (isOpenEnded ? tokens.length < wanted.length : tokens.length !== wanted.length) return false;
  return wanted.every((token, index) => token === '>' || token === '*' || token === tokens[index]);
}

/** @internal The stream that holds `subject`. If none does, one is made and named after the subject. */
export async function findOrCreateStream(
  manager: JetStreamManager,
  subject: string,
  replicas: number,
): Promise<StreamInfo> {
  const [existing] = await manager.streams.names(subject).next();
  if (existing) return manager.streams.info(existing);
  // Adding the same stream twice is allowed, so processes that start together all succeed.
  const name = subject.replace(/[^\w-]/g, '_').toUpperCase();
  return manager.streams.add({ name, subjects: [subject], num_replicas: replicas });
}

/** @internal Makes a durable pull consumer if need be. An existing one keeps its settings. */
export async function ensureConsumer(
  manager: JetStreamManager,
  stream: string,
  { name, subject, ackWait }: { name: string; subject: string; ackWait: number },
): Promise<{ ackWait: number }> {
  const { config } = await manager.consumers.info(stream, name).catch((error: Error) => {
    if (error.name !== 'ConsumerNotFoundError') throw error;
    return manager.consumers.add(stream, {
      durable_name: name,
      filter_subject: subject,
      ack_policy: 'explicit',
      ack_wait: nanoseconds(ackWait),
      // Each receiver has its own limit. The server's default, 1,000 in all, would cap a large pool.
      max_ack_pending: 100_000,
    });
  });
  if (config.ack_policy !== 'explicit') {
    const received = `received "${config.ack_policy}"`;
    throw new Error(`expected the consumer "${name}" to have the explicit ack policy, ${received}`);
  }
  if (config.filter_subject && config.filter_subject !== subject) {
    throw new Error(`the consumer "${name}" reads ${config.filter_subject}, and not ${subject}`);
  }
  return { ackWait: (config.ack_wait ?? nanoseconds(ackWait)) / 1e6 };
}
