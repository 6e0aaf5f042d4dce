import type { IncomingHttpHeaders } from 'node:http';
import { UagraphError } from '../../detector/errors';
import { CLIENT_OPTIONS, CloudClient, toFields } from '../../pipeline/cloud/client';
import type { CloudRequestError as NativeError } from '../../pipeline/cloud/errors';
import { Evidence } from '../../pipeline/evidence';
import { isRecord, readOptions } from '../../pipeline/options';
import { AspectPropertyValue, engineValue } from '../core/aspect-property-value';
import { textEntries } from '../core/evidence';
import type { FlowData } from '../core/flow-data';
import { type PropertyMetadata, RUN } from '../core/flow-element';
import { BasicListEvidenceKeyFilter } from '../core/key-filters';
import type { Pipeline } from '../core/pipeline';
import { configurationError } from '../errors';
import { AspectDataDictionary } from './aspect-data';
import { Engine, type EngineOptions } from './engine';

/** Replaces HTTP. Both methods resolve to the body of the reply. */
export interface RequestClient {
  get(url: string, origin?: string): Promise<string>;
  post(url: string, fields: Record<string, string>, origin?: string): Promise<string>;
}

export interface CloudRequestEngineOptions extends EngineOptions {
  resourceKey: string;
  licenseKey?: string | null;
  /** Default: FOD_CLOUD_API_URL in the environment, or else the vendor's service. */
  baseURL?: string | null;
  cloudRequestOrigin?: string | null;
  requestClient?: RequestClient;
}

/** Generous, as programs written for the official client have had no limit. */
const TIMEOUT_SECONDS = 10;
const NEVER_ABORTED = new AbortController().signal;

/** A failed call rejects with an array of these, one for each message from the service. */
export class CloudRequestError extends UagraphError<'ERR_CLOUD_REQUEST'> {
  readonly errorMessage: string;
  readonly responseHeaders: IncomingHttpHeaders | undefined;
  readonly httpStatusCode: number | undefined;

  /** @internal */
  constructor(message: string, cause: NativeError) {
    super('ERR_CLOUD_REQUEST', message, { cause });
    this.errorMessage = message;
    this.responseHeaders = cause.headers;
    this.httpStatusCode = cause.status;
  }
}

function rejectAsList(error: NativeError): never {
  const messages = error.errors?.length ? error.errors : [error.message];
  throw messages.map((message) => new CloudRequestError(message, error));
}

/** The service's list of properties, with names and fields in lower case. */
function toProperties(list: unknown): Record<string, PropertyMetadata> {
  const toField = ([field, value]: [string, unknown]): [string, unknown] => [
    field.toLowerCase(),
    field === 'ItemProperties' ? toProperties(value) : value,
  ];
  const named = (Array.isArray(list) ? list : []).filter((item) => typeof item?.Name === 'string');
  return Object.fromEntries(
    named.map((item) => [
      item.Name.toLowerCase(),
      Object.fromEntries(Object.entries(item).map(toField)),
    ]),
  );
}

/** Makes one call to the cloud service per run. The cloud engines after it read the reply. */
export class CloudRequestEngine extends Engine {
  readonly resourceKey: string;
  readonly baseURL: string;
  /** By data key, once `ready()` or the first run has fetched them. */
  flowElementProperties: Record<string, Record<string, PropertyMetadata>> = {};
  readonly #client: CloudClient;
  #isReady = false;

  constructor(options: CloudRequestEngineOptions) {
    super({ ...options, dataKey: 'cloud' });
    if (!options?.resourceKey) throw configurationError('Cloud engine needs a resourceKey');
    const { resourceKey, licenseKey, baseURL, cloudRequestOrigin, requestClient } = options;
    const base = baseURL || process.env.FOD_CLOUD_API_URL || CLIENT_OPTIONS.baseUrl.fallback;
    this.resourceKey = resourceKey;
    this.baseURL = String(base).replace(/\/?$/, '/');
    this.#client = new CloudClient(
      readOptions('CloudRequestEngine', CLIENT_OPTIONS, {
        resourceKey,
        licenseKey: String(licenseKey ?? '') || undefined,
        baseUrl: this.baseURL,
        dataUrl: `${this.baseURL}${encodeURIComponent(resourceKey)}.json`,
        origin: cloudRequestOrigin || undefined,
        timeoutSeconds: TIMEOUT_SECONDS,
        recoverySeconds: 0,
      }),
    );
    const overHttp = this.#client.transport;
    this.#client.transport = async (call) => {
      const { url, form, origin } = call;
      form?.delete('resource'); // it is in the path
      if (!requestClient) return overHttp(call);
      const reply = form
        ? requestClient.post(url.href, Object.fromEntries(form), origin)
        : requestClient.get(url.href, origin);
      return { status: 200, text: await reply };
    };
  }

  /** Fetches, once, which evidence the service takes and which properties the key gives. */
  override async ready(): Promise<this> {
    await this.#client.loadMetadata().catch(rejectAsList);
    const { metadata } = this.#client;
    if (this.#isReady || !metadata) return this;
    this.#isReady = true;
    this.evidenceKeyFilter = new BasicListEvidenceKeyFilter([...metadata.evidenceKeys]);
    const { Products } = metadata.accessibleProperties as { Products: object };
    this.flowElementProperties = Object.fromEntries(
      Object.entries(Products).map(([key, product]) => [key, toProperties(product?.Properties)]),
    );
    for (const element of this.pipelines.flatMap(({ flowElementsChain }) =>
      flowElementsChain.flat(),
    )) {
      if (element instanceof CloudEngine) element.takeProperties(this);
    }
    return this;
  }

  override async processInternal(flowData: FlowData): Promise<void> {
    const accepted = new Evidence();
    for (const [key, value] of textEntries(flowData.evidence.getAll())) {
      if (this.evidenceKeyFilter.filterEvidenceKey(key)) accepted.values.set(key, value);
    }
    const warn = (message: string): void => flowData.pipeline.log('warn', message);
    const fields = toFields(accepted.entries(), { warn });
    const { text, warnings } = await this.#client.query(fields, NEVER_ABORTED).catch(rejectAsList);
    warnings.forEach(warn);
    const contents = { cloud: text, properties: this.properties };
    flowData.setElementData(new AspectDataDictionary({ flowElement: this, contents }));
  }

  override async close(): Promise<void> {
    this.#client.close();
  }

  /** @internal No evidence is sent or cached before the service has said which it takes. */
  override [RUN](flowData: FlowData): unknown {
    return this.#isReady ? super[RUN](flowData) : this.ready().then(() => super[RUN](flowData));
  }
}

/** Reads the part of the cloud's reply that is named by its `dataKey`. Subclass it to set that. */
export class CloudEngine extends Engine {
  #requestEngine: CloudRequestEngine | undefined;

  override onRegistration(pipeline: Pipeline): void {
    const requestEngine = pipeline.getElement('cloud');
    if (!(requestEngine instanceof CloudRequestEngine)) {
      throw configurationError(`No CloudRequestEngine in Pipeline before "${this.dataKey}"`);
    }
    super.onRegistration(pipeline);
    this.#requestEngine = requestEngine;
    this.takeProperties(requestEngine);
  }

  override async ready(): Promise<this> {
    await this.#requestEngine?.ready();
    return this;
  }

  override processInternal(flowData: FlowData): unknown {
    const values = this.replyIn(flowData);
    const wrapped = Object.entries(values).map(([name, value]) => {
      const reason = values[`${name}nullreason`];
      return [name, reason ? new AspectPropertyValue(String(reason)) : engineValue(value)];
    });
    const contents = Object.fromEntries(wrapped);
    return void flowData.setElementData(new AspectDataDictionary({ flowElement: this, contents }));
  }

  /** @internal */
  replyIn(flowData: FlowData): Record<string, unknown> {
    const values = JSON.parse(flowData.get('cloud').getAsString('cloud'))[this.dataKey];
    return isRecord(values) ? values : {};
  }

  /** @internal */
  takeProperties({ flowElementProperties }: CloudRequestEngine): void {
    this.properties = flowElementProperties[this.dataKey] ?? this.properties;
    void this.updateProperties();
  }

  /** @internal */
  override explainMissing(): string {
    const included = Object.keys(this.properties).join(', ') || 'none';
    return ` Your resource key does not include access to it. Of "${this.dataKey}" it gives: ${included}.`;
  }
}
