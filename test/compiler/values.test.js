'use strict';
const { detectorOf } = require('./support');

describe('a capture', () => {
  test.each([
    ['App/([\\d.]+)', 'browserVersion', '$1', 'x App/3.20.1 y', '3.20.1'],
    ['App/([\\d.]+)', 'browserVersion', '$1', 'App/x App/4.', '4'],
    ['App/(\\d+(?:\\.\\d+)*)', 'browserVersion', '$1', 'App/1.2.3-beta', '1.2.3'],
    ['App/(\\d+)', 'browserVersion', '$1', 'App/12.5', '12'],
    ['App/(\\d+\\.\\d+)', 'browserVersion', '$1', 'App/12.5', '12.5'],
    ['App/(\\d+)\\.(\\d+)', 'browserVersion', '$1.$2', 'Other/9.8 App/12.5.7', '12.5'],
    ['App/(\\S+)', 'browserVersion', '$1', 'App/2.0-rc1 (x)', '2.0-rc1'],
    ['App/(?<version>[\\d.]+)', 'browserVersion', '$1', 'App/7.1', '7.1'],
    ['App/v?(\\d[\\d.]*)', 'browserVersion', '$1', 'App/v7.1', '7.1'],
    ['App(?:/([\\d.]+))?', 'browserVersion', '$1', 'App/7.1', '7.1'],
    ['App(?:/([\\d.]+))?', 'browserVersion', '$1', 'App (x)', null],
    ['App OS ([\\d_]+)', 'platformVersion', '$1', 'App OS 17_4_1 like', '17.4.1'],
    ['App.*build (\\d+)', 'browserVersion', '$1', 'App for tills, build 77', '77'],
    ['App (Lite|Pro)', 'browserName', 'App $1', 'App Pro', 'App Pro'],
    ['App \\(([^;)]+)', 'hardwareName', '$1', 'App (Till_Two; x)', ['Till Two']],
    ['App \\((.+)\\)', 'hardwareModel', '$1', 'App (T 2) more', 'T 2'],
    ['(TILL-\\d+)', 'hardwareModel', '$1', 'x; TILL-204)', 'TILL-204'],
    ['(TILL-\\d{3}[A-Z])', 'hardwareModel', '$1', 'x; TILL-204B)', 'TILL-204B'],
    ['([\\w-]+)/probe', 'crawlerName', '$1', 'x (Site-Watch/probe)', 'Site-Watch'],
    ['(\\w+Probe)/', 'crawlerName', '$1', 'x DiskProbe/1', 'DiskProbe'],
    ['(\\w+probe\\w*)', 'crawlerName', '$1', 'x myprobe2/1', 'myprobe2'],
    ['^(\\w+) for Acme', 'browserName', '$1', 'Mail for Acme', 'Mail'],
    ['Gerät=([^;]+)', 'hardwareModel', '$1', 'Gerät=小米 Ünï; x', '小米 Ünï'],
    ['(Café[^;]*)', 'browserName', '$1', 'x Café 😀; y', 'Café 😀'],
    ['Name=([^;]+)', 'browserName', '$1', `Name=a${'é'.repeat(90)}`, `a${'é'.repeat(63)}`],
    ['Price(\\d+)', 'browserName', '$$$1', 'Price5', '$5'],
  ])('%s sets %s to %s', (match, key, value, text, expected) => {
    expect(detectorOf({ rules: [{ match, [key]: value }] }).detect(text)[key]).toEqual(expected);
  });

  test('keeps the case of the request where it is read, and of the pattern where it is listed', () => {
    const rules = [{ match: 'till (Mini|Max) (\\w+)', hardwareName: '$1', hardwareModel: '$2' }];
    const device = detectorOf({ ignoreCase: true, rules }).detect('TILL mini aB3');
    expect(device).toMatchObject({ hardwareName: ['Mini'], hardwareModel: 'aB3' });
  });

  test('that finds nothing does not leave the version of another name', () => {
    const detector = detectorOf(
      { rules: [{ match: 'Base', browserName: 'Base', browserVersion: '9' }] },
      { rules: [{ match: 'App/([\\d.]*)', browserName: 'App', browserVersion: '$1' }] },
    );
    expect(detector.detect('Base App/')).toMatchObject({
      browserName: 'App',
      browserVersion: null,
    });
  });
});

describe('in one section', () => {
  test('the first rule wins for each group of keys', () => {
    const rules = [
      { match: 'App', browserName: 'First' },
      { match: 'Till', browserName: 'Second', browserType: 'app', deviceType: 'Tablet' },
    ];
    expect(detectorOf({ rules }).detect('Till App')).toMatchObject({
      browserName: 'First',
      browserType: null,
      deviceType: 'Tablet',
      isMobile: true,
    });
  });

  const values = {
    hardwareVendor: 'Acme',
    platformName: 'TillOS',
    browserName: 'Till',
    crawlerName: 'T',
  };
  const conditions = [
    { hardwareVendor: null },
    { hardwareVendor: null, browserName: { not: 'Till' } },
  ];
  test.each(conditions)("the condition %j does not see the section's own changes", (when) => {
    const rule = { match: 'Till', ...values };
    expect(detectorOf({ when, rules: [rule] }).detect('Till')).toMatchObject(values);
    expect(detectorOf({ rules: [{ ...rule, when }] }).detect('Till')).toMatchObject(values);
  });
});

test('a later section changes what an earlier one found, if its conditions hold', () => {
  const detector = detectorOf(
    { rules: [{ match: '(Red|Green|Blue)', browserName: '$1', browserVersion: '1' }] },
    { when: { browserName: ['Red', null] }, rules: [{ match: 'new', browserVersion: '2' }] },
    {
      when: { browserName: { not: ['Red', 'Green'] } },
      rules: [{ match: 'old', browserVersion: null }],
    },
  );
  const texts = ['Red new', 'Green new', 'new', 'Green old', 'Blue old'];
  expect(texts.map((text) => detector.detect(text).browserVersion)).toEqual([
    '2',
    '1',
    '2',
    '1',
    null,
  ]);
});

test('a section reads any header, and the last of its list wins', () => {
  const rules = [{ match: '^(\\w+)/app', browserName: '$1' }];
  const detector = detectorOf({ header: ['X-Old', 'X-New'], rules });
  expect(detector.detect({ 'x-old': 'a/app' }).browserName).toBe('a');
  expect(detector.detect({ 'X-NEW': 'b/app', 'x-old': 'a/app' }).browserName).toBe('b');
  expect(detector.detect('a/app').browserName).toBeNull();
});

test('a file with no rules knows nothing', () => {
  expect(new Set(Object.values(detectorOf({ rules: [] }).detect('x')))).toEqual(new Set([null]));
});

test('^ matches every request that has the header', () => {
  const detector = detectorOf({
    rules: [
      { match: 'Till', browserName: 'Till' },
      { match: '^', unless: 'Test', browserName: 'Other', deviceType: 'Desktop' },
    ],
  });
  const names = ['Till', 'é', 'Test', ''].map((text) => detector.detect(text).browserName);
  expect(names).toEqual(['Till', 'Other', null, null]);
  expect(detector.detect('x').deviceType).toBe('Desktop');
});

test.each([
  ['^(.+)$', 'Till 7', 'Till 7'],
  ['^(.*)', 'Till 7', 'Till 7'],
  ['^([^/]+)', 'Till 7/2', 'Till 7'],
  ['^(\\w+)$', 'Till', 'Till'],
])('%s reads a whole header, or its start', (match, text, name) => {
  expect(detectorOf({ rules: [{ match, browserName: '$1' }] }).detect(text).browserName).toBe(name);
});
