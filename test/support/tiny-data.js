'use strict';
// A Hash file small enough to know by heart. "Fox" in a user agent gives profile 1, "Owl" gives
// profile 2, and "Owl" in the model hint wins over the user agent.
const NONE = 0xffffffff;
const TYPES = { string: 0, int: 1, bool: 3, javascript: 4 };

const u8 = (...values) => Buffer.from(values);
const u16 = (...values) => Buffer.from(Uint16Array.from(values).buffer);
const u32 = (...values) => Buffer.from(Uint32Array.from(values).buffer);
const join = (...parts) => Buffer.concat(parts);
const hash = (text) => [...Buffer.from(text)].reduce((h, byte) => Math.imul(h, 997) + byte, 0);

function date(iso) {
  const [year, month, day] = iso.split('-').map(Number);
  return join(u16(year), u8(month, day));
}

/** `browser` is the name that "Fox" gets, so that one edition can be told from another. */
function tinyData({
  browser = 'Firefox',
  published = '2020-01-01',
  nextUpdate = '2020-01-02',
  hint = 'Sec-CH-UA-Model',
  extraProperty = 'OEM',
} = {}) {
  // Name, type, then the values of each profile.
  const table = [
    ['BrowserName', 'string', [browser], ['Unknown']],
    ['IsMobile', 'bool', ['False'], ['True']],
    ['HardwareName', 'list', ['Desk'], ['Barn', 'Tawny']],
    ['ScreenPixelsWidth', 'int', [], ['390']],
    ['ScreenPixelsWidthJavaScript', 'javascript', ['measure()'], []],
    [extraProperty, 'string', ['Acme'], []],
  ];
  const strings = [];
  const str = (text) => {
    const offset = join(...strings).length;
    strings.push(join(u16(Buffer.byteLength(text) + 1), Buffer.from(`${text}\0`)));
    return offset;
  };
  const values = [];
  const held = [[], []];
  const properties = table.map(([name, type, ...byProfile], index) => {
    const first = values.length;
    byProfile.forEach((texts, profile) => {
      for (const text of texts) {
        held[profile].push(values.push(join(u16(index), u32(str(text), NONE, NONE))) - 1);
      }
    });
    return join(
      u8(0, index, 0, +(type === 'list'), 1, 0, 1, TYPES[type] ?? 0),
      u32(NONE, str(name), str(`About ${name}`), str('Test'), NONE, first, values.length - 1, 1, 0),
    );
  });
  const profiles = held.map((indexes, i) => join(u8(0), u32(i + 1, indexes.length, ...indexes)));
  const offsets = [0, profiles[0].length];
  const records = [hash('Fox'), 0, hash('Owl'), -offsets[1]];
  const node = join(u32(0), u8(0), u16(0, 200), u8(3), u32(2, 0, ...records));
  const keys = u32(str(hint), 0, str('User-Agent'), 0);
  const component = join(u8(1), u32(str('Everything'), 0), u16(2), keys);
  const [product, about] = [str('Tiny'), str('Test data')];

  const collections = [
    strings,
    [component],
    [u32(product)],
    properties,
    values,
    profiles,
    [u32(0, 0)],
    [node],
    offsets.map((offset, i) => u32(i + 1, offset)),
  ];
  const bodies = collections.map((items) => Buffer.concat(items));
  let end = 182;
  const descriptors = bodies.map(({ length }, i) =>
    u32((end += length) - length, length, collections[i].length),
  );
  const head = join(u32(4, 1, 0, 0), Buffer.alloc(32), u32(about), u16(0), u32(0, product, about));
  return join(head, date(published), date(nextUpdate), ...descriptors, ...bodies);
}

module.exports = { tinyData };
