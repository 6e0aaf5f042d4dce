import { release, type } from 'node:os';
import { splitKey } from '../evidence';

/** One request to share. Its evidence has been filtered. */
export interface UsageRecord {
  readonly evidence: readonly (readonly [key: string, value: string])[];
  readonly sessionId: string;
  readonly sequence: number;
  readonly time: number;
  readonly dataKeys: readonly string[];
}

const MAX_VALUE_LENGTH = 512;
/** What XML 1.0 cannot carry, even as a character reference. */
const FORBIDDEN = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;
const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

function escape(text: string): string {
  return text.replace(/[&<>"\t\n\r]/g, (found) => ENTITIES[found] ?? `&#${found.charCodeAt(0)};`);
}

function spellForbidden(text: string): string {
  const spell = (found: string): string => found.charCodeAt(0).toString(16).padStart(4, '0');
  return text.replace(FORBIDDEN, (found) => `\\u${spell(found)}`);
}

/** `<tag Name="name">value</tag>`, marked if the value had to be changed. */
function xmlElement(tag: string, value: string, name?: string): string {
  const cut = value.slice(0, MAX_VALUE_LENGTH);
  const legal = spellForbidden(cut);
  const attributes =
    (name === undefined
      ? ''
      : ` Name="${escape(spellForbidden(name.slice(0, MAX_VALUE_LENGTH)))}"`) +
    (legal === cut ? '' : ' escaped="true"') +
    (cut === value ? '' : ' truncated="true"');
  return `<${tag}${attributes}>${escape(legal)}</${tag}>`;
}

/** The tag for an evidence prefix: `Header` for `header`. */
function prefixTag(prefix: string): string {
  const name = prefix.replace(/[^\w-]/g, '_').replace(/^(?![a-z_])/i, '_');
  return name[0].toUpperCase() + name.slice(1);
}

function recordToXml({ evidence, sessionId, sequence, time, dataKeys }: UsageRecord): string {
  const { version } = require('../../../../package.json') as { version: string };
  const given = new Map(evidence);
  const fields = [
    ['SessionId', sessionId],
    ['Sequence', String(sequence)],
    ['DateSent', new Date(time).toISOString().slice(0, 19)],
    ['Version', version],
    ['Product', 'uagraph'],
    ...dataKeys.map((dataKey) => ['FlowElement', dataKey]),
    ['Language', 'Node.js'],
    ['LanguageVersion', process.versions.node],
    ['ClientIP', given.get('server.client-ip') ?? ''],
    ['ServerIP', given.get('server.host-ip') ?? ''],
    ['Platform', `${type()} ${release()}`],
  ].map(([tag, value]) => xmlElement(tag, value));
  const entries = evidence.map(([key, value]) => {
    const [prefix, field] = splitKey(key);
    return xmlElement(prefixTag(prefix), value, field);
  });
  return `<Device>${fields.join('')}${entries.join('')}</Device>`;
}

export function toXml(batch: readonly UsageRecord[]): string {
  const records = batch.map(recordToXml).join('');
  return `<?xml version="1.0" encoding="UTF-8"?><Devices>${records}</Devices>`;
}
