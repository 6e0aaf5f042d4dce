import type { IncomingHttpHeaders } from 'node:http';
import { UagraphError } from '../../detector/errors';
import { retryAfterSeconds } from '../http';

type CloudErrorCode = 'ERR_CLOUD_REQUEST' | 'ERR_CLOUD_UNAVAILABLE';

interface Details extends ErrorOptions {
  status?: number;
  headers?: IncomingHttpHeaders;
  errors?: readonly string[];
  retryAfterSeconds?: number;
}

/** A call to the cloud service failed or, with ERR_CLOUD_UNAVAILABLE, was not made. */
export class CloudRequestError extends UagraphError<CloudErrorCode> {
  /** Absent if no reply came. */
  readonly status: number | undefined;
  readonly headers: IncomingHttpHeaders | undefined;
  /** The messages in the reply's `errors` list. */
  readonly errors: readonly string[];
  readonly retryAfterSeconds: number | undefined;

  constructor(code: CloudErrorCode, message: string, details: Details = {}) {
    super(code, message, details);
    this.status = details.status;
    this.headers = details.headers;
    this.errors = details.errors ?? [];
    this.retryAfterSeconds =
      details.retryAfterSeconds ?? retryAfterSeconds(details.headers?.['retry-after']);
  }
}
