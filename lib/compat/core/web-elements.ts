import { headerSetBy, UNSENDABLE } from '../../pipeline/standard/headers';
import type { JsonDocument } from '../../pipeline/standard/json';
import { renderScript } from '../../pipeline/standard/script';
import { nextInSession, type Session } from '../../pipeline/standard/sequence';
import { isWrapped } from './aspect-property-value';
import { LazyData } from './element-data';
import { type Evidence, textEntries } from './evidence';
import type { FlowData } from './flow-data';
import { FlowElement } from './flow-element';
import { BasicListEvidenceKeyFilter, EvidenceKeyFilter } from './key-filters';
import { tryGet } from './named-access';

export const Constants = {
  evidenceEnableCookies: 'query.fod-js-enable-cookies',
  evidenceObjectName: 'query.fod-js-object-name',
};

/** The session as the evidence has it, or a new one. */
export function sessionIn(evidence: Evidence): Session {
  const id = evidence.get('query.session-id');
  return {
    'session-id': typeof id === 'string' ? id : crypto.randomUUID(),
    sequence: Number(evidence.get('query.sequence')) || 1,
  };
}

/** Numbers the calls of one client script, in the evidence. It adds no data. */
export class SequenceElement extends FlowElement {
  constructor() {
    super({ dataKey: 'sequence', evidenceKeyFilter: new BasicListEvidenceKeyFilter([]) });
  }

  override processInternal({ evidence }: FlowData): void {
    const isNew = !evidence.get('query.session-id');
    const session = nextInSession({ get: (key) => (isNew ? '' : `${evidence.get(key)}`) });
    if (isNew) evidence.add('query.session-id', session['session-id'].replaceAll('-', ''));
    evidence.add('query.sequence', session.sequence);
  }
}

export interface JavascriptBuilderSettings {
  /** Default: `fod`. */
  objName?: string;
  protocol?: string;
  host?: string;
  endPoint?: string;
  /** Default: true. */
  enableCookies?: boolean;
  /** Default: false. */
  minify?: boolean;
}

class HeadersAndQuery extends EvidenceKeyFilter {
  override filterEvidenceKey(key: string): boolean {
    return key.startsWith('header.') || key.startsWith('query.');
  }
}

/** Gives `flowData.javascriptbuilder.javascript`, the client script. It follows a JsonBundler. */
export class JavascriptBuilder extends FlowElement {
  settings: Required<JavascriptBuilderSettings>;

  constructor(settings: JavascriptBuilderSettings = {}) {
    super({ dataKey: 'javascriptbuilder', evidenceKeyFilter: new HeadersAndQuery() });
    const { objName = 'fod', protocol = '', host = '', endPoint = '' } = settings;
    const { enableCookies = true, minify = false } = settings;
    this.settings = { objName, protocol, host, endPoint, enableCookies, minify };
  }

  override processInternal(flowData: FlowData): void {
    const bundler = flowData.get('jsonbundler');
    const { evidence } = flowData;
    const render = (): string => {
      const { objName: objectName, endPoint: endpoint, ...rest } = this.settings;
      const json = bundler.get('json') as JsonDocument;
      const settings = { ...rest, objectName, endpoint };
      return renderScript(json, sessionIn(evidence), textEntries(evidence.getAll()), settings);
    };
    flowData.setElementData(new LazyData(this, () => ({ javascript: render() })));
  }
}

/** Gathers the response headers that properties named `SetHeader...` ask for. */
export class SetHeadersElement extends FlowElement {
  constructor() {
    const responseheadersdictionary = { name: 'ResponseHeadersDictionary', type: 'object' };
    super({ dataKey: 'set-headers', properties: { responseheadersdictionary } });
  }

  override processInternal(flowData: FlowData): void {
    const compute = () => ({ responseheadersdictionary: responseHeaders(flowData) });
    flowData.setElementData(new LazyData(this, compute));
  }
}

type HeaderSources = [header: string, dataKey: string, property: string][];

/** Found once for each index of names, which a pipeline replaces when its properties change. */
const headerSources = new WeakMap<object, HeaderSources>();

function findHeaderSources({ pipeline }: FlowData): HeaderSources {
  const index = pipeline.propertiesBy('name');
  let sources = headerSources.get(index);
  if (sources) return sources;
  sources = Object.entries(pipeline.flowElements).flatMap(([dataKey, element]) =>
    Object.entries(element.getProperties()).flatMap(([property, { name }]): HeaderSources => {
      const header = headerSetBy(name ?? '');
      return header ? [[header, dataKey, property]] : [];
    }),
  );
  headerSources.set(index, sources);
  return sources;
}

/** Items keep their spaces and are joined with bare commas, unlike the native element's. */
function responseHeaders(flowData: FlowData): Record<string, string> {
  const headers: Record<string, string> = {};
  for (const [header, dataKey, property] of findHeaderSources(flowData)) {
    const found = tryGet(flowData.data[dataKey], property);
    const value = isWrapped(found) ? found.hasValue && found.value : found;
    if (!value || value === 'Unknown') continue;
    const items = [headers[header] ?? [], `${value}`].flat().join().split(',');
    headers[header] = [...new Set(items)].filter((item) => !UNSENDABLE.test(item)).join();
  }
  return headers;
}

interface Response {
  getHeader(name: string): unknown;
  setHeader(name: string, value: string): unknown;
}

export class Helpers {
  /** Sets the headers that the elements ask for, after any values that are already set. */
  static setResponseHeaders(response: Response, flowData: FlowData): void {
    const headers = flowData.get('set-headers').get('responseheadersdictionary') as object;
    for (const [name, value] of Object.entries(headers)) {
      const existing = response.getHeader(name);
      response.setHeader(name, existing ? `${existing},${value}` : value);
    }
  }
}
