import type { Evidence } from '../evidence';
import type { FlowData } from '../flow-data';
import { type DataOf, FlowElement, type PropertyDefinitions } from '../flow-element';

/** The client script stops gathering evidence at this call. */
export const MAX_SEQUENCE = 10;

export interface Session {
  'session-id': string;
  sequence: number;
}

/** The given id, or a new one, and the number after the given one, or 1. */
export function nextInSession(evidence: Pick<Evidence, 'get'>): Session {
  const previous = evidence.get('query.sequence') ?? '';
  return {
    'session-id': evidence.get('query.session-id') || crypto.randomUUID(),
    sequence: /^\d{1,9}$/.test(previous) ? Number(previous) + 1 : 1,
  };
}

/** What the pipeline's SequenceElement gave, or would have. */
export function sessionOf(flowData: FlowData): Session {
  const element = flowData.pipeline.getElement(SequenceElement);
  return element && flowData.has(element)
    ? flowData.get(element)
    : nextInSession(flowData.evidence);
}

/** Numbers the calls that one page's client script makes. */
export class SequenceElement extends FlowElement {
  static readonly options = {};

  readonly dataKey = 'sequence';
  override readonly evidenceKeys: readonly string[] = ['query.session-id', 'query.sequence'];
  override readonly properties: PropertyDefinitions = {
    'session-id': { type: 'string', description: 'Shared by the calls of one client script' },
    sequence: { type: 'integer', description: 'The number of this call, from 1' },
  };

  process(flowData: FlowData): Session {
    return nextInSession(flowData.evidence);
  }
}

declare module '../flow-data' {
  interface DataByKey {
    sequence: DataOf<SequenceElement>;
  }
}
