'use strict';
const { detect, explain } = require('uagraph');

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

  test.each(['arm', 'arm_64'])('a build is no part of the model in Yandex Browser on %s', (cpu) => {
    const chrome = CHROME.replace(' Mobile', ' YaBrowser/24.6.1.82.00 SA/3 Mobile');
    const start = `Mozilla/5.0 (Linux; ${cpu}; Android 14; SM-G532F Build/MMB29T)`;
    expect(detect(`${start} ${chrome}${suffix}`).hardwareModel).toBe('SM-G532F');
  });

  test.each([
    ['Pixel 7 Pro', { hardwareVendor: 'Google', platformName: 'Android' }],
    ['Chromecast', { hardwareVendor: 'Google', deviceType: 'Tv' }],
    ['SM-G991B Build/GooglebotX', { isCrawler: true }],
    ['Ixion ES350 Build/DEXP', { hardwareVendor: 'DEXP' }],
  ])('"%s", which holds a word of some other rule, gives %j', (field, expected) => {
    expect(detect(android(field))).toMatchObject(expected);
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

test.each([
  ['SM-G991B', ['Rules', 'HardwarePlatform']],
  ['Pixel 7 Pro Build/TQ3A.230901.001', ['Rules', 'HardwarePlatform']],
  ['Zq 9', ['Rules', 'HardwarePlatform', 'Rules', 'HardwarePlatform']],
])('the model "%s" needs only the searches %j', (field, components) => {
  const { searches } = explain(`Mozilla/5.0 (Linux; Android 12; ${field}) ${CHROME}`);
  expect(searches.map(({ component }) => component)).toEqual(components);
  expect(searches[0].steps.map(({ match }) => match.text)).toContain('120.0.6099.144');
});

test.each([
  ['11; octopus', { platformName: 'Chrome OS' }],
  ['11; Google Pixelbook', { hardwareVendor: 'Google', hardwareName: ['Pixelbook'] }],
  ['13; NOTE 30', { hardwareName: ['Note 30'] }],
])('"Android %s", whose rules depend on the version, gives %j', (field, expected) => {
  const userAgent = `Mozilla/5.0 (Linux; Android ${field}) ${CHROME.replace(' Mobile', '')}`;
  expect(detect(userAgent)).toMatchObject(expected);
});

test('a user agent that stops anywhere short of a template is left to the graphs', () => {
  const whole = `Mozilla/5.0 (Linux; Android 12; SM-G991B Build/SP1A.210812.016) ${CHROME}`;
  for (let length = 1; length < whole.length; length++) {
    expect(explain(whole.slice(0, length)).searches[0].profileId).toBeNull();
  }
  expect(explain(whole).searches[0].profileId).not.toBeNull();
});
