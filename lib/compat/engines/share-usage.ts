import { splitKey } from '../../pipeline/evidence';
import { readOptions } from '../../pipeline/options';
import { QUEUE_OPTIONS, ShareQueue } from '../../pipeline/sharing/share-queue';
import { CREDENTIAL_HEADERS } from '../../pipeline/sharing/usage-sharing';
import { toXml, type Dialect } from '../../pipeline/sharing/xml';
import { textEntries } from '../core/evidence';
import type { FlowData } from '../core/flow-data';
import { EvidenceKeyFilter } from '../core/key-filters';
import { sessionIn } from '../core/web-elements';
import { Engine } from './engine';

export interface ShareUsageOptions {
  /** Evidence seen again within this many milliseconds is not shared again. Default: 1200000. */
  interval?: number;
  /** Requests per POST. Default: 10. */
  requestedPackageSize?: number;
  /** The fraction of requests to share. Default: 1. */
  sharePercentage?: number;
  /** A cookie to share, besides those starting `51D_`. */
  cookie?: string;
  /** Query fields to share, besides those starting `51D_`. */
  queryWhitelist?: string[];
  /** Headers never to share, besides those that hold credentials. */
  headerBlacklist?: string[];
  /** A URL; with no scheme, it is https. Default: the vendor's. */
  endpoint?: string;
}

const DIALECT: Dialect = {
  rootAttributes: ' version="1.1"',
  marker: 'replaced',
  repair: () => '\ufffd',
  tag: (prefix) => prefix,
};

class SharedKeys extends EvidenceKeyFilter {
  /** The keys that the options name, and whether each is shared. */
  readonly #named = new Map<string, boolean>();

  constructor({ cookie, queryWhitelist = [], headerBlacklist = [] }: ShareUsageOptions) {
    super();
    const name = (key: string, shared: boolean) => this.#named.set(key.toLowerCase(), shared);
    if (cookie) name(`cookie.${cookie}`, true);
    for (const field of queryWhitelist) name(`query.${field}`, true);
    for (const header of [...CREDENTIAL_HEADERS, ...headerBlacklist])
      name(`header.${header}`, false);
  }

  override filterEvidenceKey(key: string): boolean {
    const lowerCase = key.toLowerCase();
    const [prefix, field] = splitKey(lowerCase);
    const byDefault = prefix === 'header' || prefix === 'server' || field.startsWith('51d_');
    return this.#named.get(lowerCase) ?? byDefault;
  }
}

/** Sends evidence to a data vendor, in the background. */
export class ShareUsage extends Engine {
  sharePercentage: number;
  readonly #queue: ShareQueue;

  constructor(options: ShareUsageOptions = {}) {
    super({ dataKey: 'shareUsage', evidenceKeyFilter: new SharedKeys(options) });
    const { interval = 1_200_000, requestedPackageSize = 10, endpoint } = options;
    const settings = readOptions('ShareUsage', QUEUE_OPTIONS, {
      url: endpoint?.replace(/^(?!\w+:\/\/)/, 'https://'),
      batchSize: requestedPackageSize,
      repeatWindowSeconds: interval / 1000,
    });
    this.sharePercentage = options.sharePercentage ?? 1;
    this.#queue = new ShareQueue(settings, (batch) => toXml(batch, DIALECT));
  }

  override processInternal({ evidence, pipeline }: FlowData): void {
    if (Math.random() >= this.sharePercentage) return;
    const { 'session-id': sessionId, sequence } = sessionIn(evidence);
    const shared = textEntries(this.evidenceKeyFilter.filterEvidence(evidence.getAll()));
    const dataKeys = Object.keys(pipeline.flowElements);
    const record = { evidence: shared, sessionId, sequence, time: Date.now(), dataKeys };
    this.#queue.add(record, pipeline.backgroundLog);
  }

  override close(): Promise<void> {
    return this.#queue.close();
  }
}
