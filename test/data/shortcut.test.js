'use strict';
const { detect } = require('uagraph');

const CHROME = 'AppleWebKit/537.36 (KHTML, like Gecko) Chrome/120.0.6099.144 Mobile Safari/537.36';

// A suffix that no template has sends the request through the full graphs.
describe.each([
  ['by the shortcut', ''],
  ['by the full graphs', ' Zq/1.0'],
])('%s', (_, suffix) => {
  const android = (field) => `Mozilla/5.0 (Linux; Android 12; ${field}) ${CHROME}${suffix}`;

  test.each([
    ['moto g22', 'Moto G22'],
    ['Zq9 Build/HuaweiZq9', 'Zq9'],
  ])('the name read from "%s" stays inside its field', (field, name) => {
    expect(detect(android(field)).hardwareName).toEqual([name]);
  });

  test('a model hint that gives no kind of device leaves the one in the user agent', () => {
    for (const model of ['"RMX9917"', '"kukui"']) {
      const device = detect({
        'user-agent': android('K').replace('12', '10'),
        'sec-ch-ua-model': model,
      });
      expect(device.deviceType).not.toBeNull();
    }
  });
});
