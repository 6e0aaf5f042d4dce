import { UagraphError } from '../detector/errors';

type LogErrorCode =
  | 'ERR_LOG_COLUMN'
  | 'ERR_LOG_FORMAT'
  | 'ERR_LOG_INPUT'
  | 'ERR_LOG_OPTION'
  | 'ERR_LOG_OUTPUT'
  | 'ERR_LOG_RECORD';

export class LogError extends UagraphError<LogErrorCode> {}

/** The error for one record. The run goes on without it. */
export function unreadable(reason: string): LogError {
  return new LogError('ERR_LOG_RECORD', reason);
}
