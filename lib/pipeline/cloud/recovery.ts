import { CloudRequestError } from './errors';

export interface RecoverySettings {
  readonly failuresToEnterRecovery: number;
  readonly failuresWindowSeconds: number;
  readonly recoverySeconds: number;
}

/** Suspends calls after too many failures, so that requests do not each wait for a timeout. */
export class Recovery {
  readonly #settings: RecoverySettings;
  #failureTimes: number[] = [];
  #resumeAt = 0;
  #lastFailure: unknown;

  constructor(settings: RecoverySettings) {
    this.#settings = settings;
  }

  /** A call that `signal` cancelled says nothing of the service, and does not count. */
  async guard<T>(call: () => Promise<T>, signal?: AbortSignal): Promise<T> {
    const wait = Math.ceil((this.#resumeAt - performance.now()) / 1000);
    if (wait > 0) {
      throw new CloudRequestError(
        'ERR_CLOUD_UNAVAILABLE',
        `The cloud service is temporarily unavailable; calls resume in ${wait} s`,
        { cause: this.#lastFailure, retryAfterSeconds: wait },
      );
    }
    try {
      return await call();
    } catch (error) {
      if (!signal?.aborted) this.#record(error);
      throw error;
    }
  }

  #record(error: unknown): void {
    const { failuresToEnterRecovery, failuresWindowSeconds, recoverySeconds } = this.#settings;
    const now = performance.now();
    if (recoverySeconds <= 0 || now < this.#resumeAt) return;
    const since = now - failuresWindowSeconds * 1000;
    this.#failureTimes = [...this.#failureTimes.filter((time) => time > since), now];
    if (this.#failureTimes.length < failuresToEnterRecovery) return;
    this.#failureTimes = [];
    this.#lastFailure = error;
    this.#resumeAt = now + recoverySeconds * 1000;
  }
}
