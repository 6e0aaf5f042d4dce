import type { AccessToken, TokenCredential } from '../credential';
import { withDeadline } from '../deadline';
import { GatewayError, reasonOf } from '../errors';

const RENEW_EARLY_MS = 5 * 60_000;
const RETRY_RENEWAL_MS = 30_000;
/** A token this close to its end could expire on the way. */
const EXPIRY_MARGIN_MS = 5000;

/** Keeps one token fresh. However many requests need one, the credential is asked once. */
export class TokenCache {
  readonly #credential: TokenCredential;
  readonly #scopes: string[];
  readonly #timeout: number;
  #current?: AccessToken;
  #renewAt = 0;
  #renewal?: Promise<string>;

  constructor(credential: TokenCredential, scopes: string[], timeout: number) {
    this.#credential = credential;
    this.#scopes = scopes;
    this.#timeout = timeout;
  }

  async get(): Promise<string> {
    const now = Date.now();
    const current = this.#current;
    if (!current || now >= current.expiresOnTimestamp - EXPIRY_MARGIN_MS) return this.#renew();
    if (now >= this.#renewAt) {
      // The token is still good, so nobody waits, and a failure only means trying again later.
      this.#renewAt = now + RETRY_RENEWAL_MS;
      this.#renew().catch(() => {});
    }
    return current.token;
  }

  #renew(): Promise<string> {
    return (this.#renewal ??= this.#fetch().finally(() => (this.#renewal = undefined)));
  }

  async #fetch(): Promise<string> {
    try {
      const token = await withDeadline(
        this.#timeout,
        () => new Error(`no answer in ${this.#timeout} ms`),
        (abortSignal) => this.#credential.getToken(this.#scopes, { abortSignal }),
      );
      if (!token?.token) throw new Error('it gave none');
      this.#current = token;
      const due = token.refreshAfterTimestamp ?? token.expiresOnTimestamp - RENEW_EARLY_MS;
      this.#renewAt = Math.max(due, Date.now() + RETRY_RENEWAL_MS);
      return token.token;
    } catch (cause) {
      const message = `Could not get a token from the credential: ${reasonOf(cause)}`;
      throw new GatewayError('ERR_GATEWAY_CREDENTIAL', message, { status: 502, cause });
    }
  }
}
