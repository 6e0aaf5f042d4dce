'use strict';
const vm = require('node:vm');
const { Linter } = require('eslint');
const { browser } = require('globals');
const {
  JavaScriptBuilderElement,
  JsonBuilderElement,
  noValue,
  PipelineBuilder,
  SequenceElement,
  SetHeadersElement,
} = require('uagraph/pipeline');
const { element } = require('./servers');

function run(elements, evidence = {}) {
  const builder = new PipelineBuilder({ suppressProcessExceptions: true, logLevel: 'silent' });
  const flowData = elements
    .reduce((b, each) => b.add(each), builder)
    .build()
    .createFlowData();
  flowData.evidence.addObject(evidence);
  return flowData.processSync();
}

const giving = (dataKey, values, properties) =>
  element({ dataKey, properties, process: () => values });

describe('SequenceElement', () => {
  const next = (evidence) => run([new SequenceElement()], evidence).get('sequence').toJSON();

  test('starts a session, or continues the given one', () => {
    expect(next()).toEqual({ 'session-id': expect.stringMatching(/^[\da-f-]{36}$/), sequence: 1 });
    expect(next()['session-id']).not.toBe(next()['session-id']);
    expect(next({ 'query.session-id': 'a', 'query.sequence': 3 })).toEqual({
      'session-id': 'a',
      sequence: 4,
    });
  });

  test.each(['', 'x', '-5', '1.5', '1e999', '9'.repeat(20)])('starts again after %p', (given) => {
    expect(next({ 'query.sequence': given }).sequence).toBe(1);
  });
});

test('SetHeadersElement merges the values of each header', () => {
  const declare = (dataKey, values) =>
    giving(
      dataKey,
      values,
      Object.fromEntries(Object.keys(values).map((name) => [name, { type: 'string' }])),
    );
  const flowData = run([
    declare('a', {
      'SetHeaderBrowserAccept-CH': 'Sec-CH-UA,Sec-CH-UA-Model',
      'SetHeaderPlatformAccept-CH': 'Unknown',
      'SetHeaderHardwareCritical-CH': noValue('none'),
      'SetHeaderAPermissions-Policy': 'x=("https://a,a"), y=("https://a,a")',
      SetHeaderOnlyid2: 'no header is named',
      SetHeaders: 'not one',
    }),
    declare('b', { 'setHeaderOtherAccept-ch': ['sec-ch-ua', 'Sec-CH-DPR'] }),
    new SetHeadersElement(),
  ]);
  expect(flowData.get('set-headers')['response-header-dictionary']).toEqual({
    'Accept-CH': 'Sec-CH-UA, Sec-CH-UA-Model, Sec-CH-DPR',
    'Permissions-Policy': 'x=("https://a,a"), y=("https://a,a")',
  });
});

describe('JsonBuilderElement', () => {
  const place = giving(
    'Place',
    { Town: noValue('Not asked yet'), Zone: 'UTC', Ask: 'ask()', Now: 'now()', Done: '' },
    {
      Town: { type: 'string', evidenceProperties: ['Ask', 'Now'] },
      Ask: { type: 'javascript', delayExecution: true },
      Now: { type: 'javascript' },
      Done: { type: 'javascript' },
    },
  );
  const jsonOf = (elements, evidence, options) =>
    JSON.parse(
      run([...elements, new JsonBuilderElement(options)], evidence).get('json-builder').json,
    );

  test('writes values, reasons and scripts under lower-case names', () => {
    expect(jsonOf([place])).toEqual({
      place: {
        town: null,
        townnullreason: 'Not asked yet',
        townevidenceproperties: ['place.ask'],
        zone: 'UTC',
        ask: 'ask()',
        askdelayexecution: true,
        now: 'now()',
        done: '',
      },
      javascriptProperties: ['place.ask', 'place.now'],
    });
  });

  test('lists no scripts from the tenth call on', () => {
    const listed = (sequence) =>
      jsonOf([new SequenceElement(), place], { 'query.sequence': sequence }).javascriptProperties;
    expect([listed(8), listed(9)]).toEqual([['place.ask', 'place.now'], []]);
  });

  test('keeps scripts when limited to some properties', () => {
    const json = jsonOf(
      [place, giving('other', { secret: 1 })],
      {},
      { properties: ['place.ZONE'] },
    );
    expect(json.other).toEqual({});
    expect(json.place).toMatchObject({ zone: 'UTC', now: 'now()', askdelayexecution: true });
    expect(json.place).not.toHaveProperty('town');
  });

  test("leaves out the server's own elements, and lists errors", () => {
    const failing = element({ dataKey: 'x', process: () => JSON.parse('{') });
    const hidden = [
      giving('cloud', { a: 1 }),
      giving('usage-sharing', { a: 1 }),
      new SetHeadersElement(),
    ];
    expect(jsonOf([...hidden, failing])).toEqual({
      javascriptProperties: [],
      errors: [expect.stringContaining('JSON')],
    });
  });

  test('writes nested lists, and loses nothing to a value that JSON cannot hold', () => {
    const item = run([giving('item', { Name: 'A', Year: noValue('Unreleased') })]).get('item');
    const loop = {};
    loop.self = loop;
    const values = { list: [item, { Name: 'B' }], big: 10n, loop, ['__proto__']: 'kept' };
    const { x } = jsonOf([giving('x', values)]);
    expect(Object.entries(x)).toEqual([
      ['list', [{ name: 'A', year: null, yearnullreason: 'Unreleased' }, { name: 'B' }]],
      ['big', '10'],
      ['loop', null],
      ['loopnullreason', expect.stringContaining('circular')],
      ['__proto__', 'kept'],
    ]);
  });
});

describe('JavaScriptBuilderElement', () => {
  const asking = (code) => giving('x', { ask: code }, { ask: { type: 'javascript' } });
  const scriptOf = (options, evidence, source = asking('document.cookie = "51D_A=1"')) => {
    const elements = [new SequenceElement(), source, new JsonBuilderElement()];
    return run([...elements, new JavaScriptBuilderElement(options)], evidence).get(
      'javascript-builder',
    ).javascript;
  };

  /** Runs a script up to its first call, and gives what it defined and sent. */
  function load(script) {
    const sent = {};
    const timers = [];
    class XMLHttpRequest {
      open = (method, url) => (sent.url = url);
      setRequestHeader() {}
      send = (form) => (sent.form = Object.fromEntries(new URLSearchParams(form)));
    }
    const page = { window: {}, document: {}, XMLHttpRequest, clearTimeout() {} };
    vm.runInNewContext(script, { ...page, setTimeout: (callback) => timers.push(callback) });
    timers.shift()();
    return { ...page, ...sent };
  }

  test.each([
    [
      { endpoint: '/json' },
      { 'header.host': 'a.example:8', 'header.protocol': 'http' },
      'http://a.example:8/json',
    ],
    [{ endpoint: 'json' }, { 'header.host': 'a.example' }, 'https://a.example/json'],
    [
      { endpoint: '//json', host: 'b.example/', protocol: 'http' },
      { 'header.host': 'a.example', 'header.protocol': 'https' },
      'http://b.example/json',
    ],
    [
      { endpoint: '/json' },
      { 'header.host': 'a.example', 'header.protocol': 'javascript' },
      'https://a.example/json',
    ],
    [{ endpoint: '/json' }, { 'header.host': 'a.example/@b' }, undefined],
    [{ endpoint: '/json' }, {}, undefined],
    [{}, { 'header.host': 'a.example' }, undefined],
  ])('with %j and %j calls %p', (options, evidence, url) => {
    expect(load(scriptOf(options, evidence)).url).toBe(url);
  });

  test('takes its name and the cookie switch from evidence, then from options', () => {
    const options = { objectName: 'mine', enableCookies: false };
    const outcome = (name, cookies) => {
      const evidence = { 'query.fod-js-object-name': name, 'query.fod-js-enable-cookies': cookies };
      const { window, document } = load(scriptOf(options, evidence));
      return [Object.keys(window), document.cookie];
    };
    expect(outcome('theirs', 'True')).toEqual([['theirs'], '51D_A=1; path=/; SameSite=Lax']);
    expect(outcome(' ', '')).toEqual([['mine'], undefined]);
    expect(outcome('a;alert(1)', 'maybe')).toEqual([['mine'], undefined]);
  });

  test('keeps the text of a request as text', () => {
    const text = `"'\`\\</script><!--\u2028\n$&\${x}é");throw 1;//`;
    const evidence = { 'query.session-id': text, [`query.${text}`]: text, 'query.sequence': text };
    const script = scriptOf({ host: 'a.example', endpoint: '/json' }, evidence);
    expect(script).not.toMatch(/<\/script|<!--|[^\n -~]/);
    const { window, form } = load(script);
    expect(window.fod.sessionId).toBe(text);
    expect(form).toEqual({ [text]: text, '51D_A': '1', 'session-id': text, sequence: '1' });
  });

  test('is not broken by a snippet that is, or that would end a script tag', () => {
    expect(load(scriptOf({}, {}, asking('}); {'))).window.fod.errors).toEqual([
      expect.stringContaining('x.ask: SyntaxError'),
    ]);
    const script = scriptOf({}, {}, asking('document.cookie = "51D_A=</script>"'));
    expect(script).not.toContain('</script');
    expect(load(script).document.cookie).toContain('51D_A=</script>');
  });

  test('runs a snippet whose names have dots', () => {
    const values = { 'b.ask': 'document.cookie = "51D_A=1"' };
    const dotted = giving('x.a', values, { 'b.ask': { type: 'javascript' } });
    expect(load(scriptOf({}, {}, dotted)).document.cookie).toContain('51D_A=1');
  });

  test('is ES5 that uses only what browsers define, and is smaller minified', () => {
    const languageOptions = {
      ecmaVersion: 5,
      sourceType: 'script',
      globals: { ...browser, Promise: false },
    };
    const [minified, full] = [true, false].map((minify) => scriptOf({ minify }));
    for (const script of [minified, full]) {
      expect(new Linter().verify(script, { languageOptions, rules: { 'no-undef': 2 } })).toEqual(
        [],
      );
    }
    expect(minified.length).toBeLessThan(full.length * 0.8);
  });

  test('needs the JSON element', () => {
    expect(() => run([new JavaScriptBuilderElement()])).toThrow('needs a JsonBuilderElement');
  });
});
