import type { OperationContext } from './context';

/** Makes the declared length that of the body, whatever the filters have done to either. */
export function checkResponse(context: OperationContext): void {
  const { status, responseHeaders: headers, body } = context;
  if (status === 101 && context.tunnel) return;
  if (!Number.isInteger(status) || status < 200 || status > 999) {
    throw new RangeError(`Expected a status from 200 to 999, received ${status}`);
  }
  // These two state the length of a body that they do not carry.
  if (status === 304 || (context.request.method === 'HEAD' && !body.length)) return;
  if (body.length !== undefined && status !== 204) headers['content-length'] = String(body.length);
  else delete headers['content-length'];
}
