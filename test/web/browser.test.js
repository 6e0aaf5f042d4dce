'use strict';
/* global document, fod, window */
const express = require('express');
const { chromium } = require('playwright-core');
const { noValue, PipelineBuilder } = require('uagraph/pipeline');
const { middleware } = require('uagraph/web');
const { describeWithProgram, findProgram } = require('../support/environment');
const { element, listen, startExample, USER_AGENTS } = require('./servers');

const TABLET = {
  userAgent: USER_AGENTS.mac,
  viewport: { width: 820, height: 1180 },
  deviceScaleFactor: 2,
};
const GALAXY = {
  userAgent: USER_AGENTS.android,
  userAgentMetadata: {
    brands: [{ brand: 'Google Chrome', version: '126' }],
    fullVersionList: [{ brand: 'Google Chrome', version: '126.0.6478.122' }],
    platform: 'Android',
    platformVersion: '14.0.0',
    architecture: '',
    model: 'SM-S928B',
    mobile: true,
  },
};

describeWithProgram('chromium')('in Chromium', () => {
  let browser;
  let problems;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: findProgram('chromium') });
  });
  afterAll(() => browser?.close());
  afterEach(async () => {
    await Promise.all(browser.contexts().map((context) => context.close()));
    expect(problems).toEqual([]);
  });

  async function newPage({ userAgentMetadata, ...options } = {}) {
    const page = await (await browser.newContext(userAgentMetadata ? {} : options)).newPage();
    if (userAgentMetadata) {
      const session = await page.context().newCDPSession(page);
      await session.send('Emulation.setUserAgentOverride', { ...options, userAgentMetadata });
    }
    problems = [];
    page.on('pageerror', (error) => problems.push(error.message));
    return page;
  }

  /** A site under /shop whose pages have one script tag. `seen` lists what its server is asked. */
  async function site(options, { query = '', policy = "default-src 'self'" } = {}) {
    const seen = { devices: [], posts: 0 };
    const app = express();
    app.use((req, res, next) => ((seen.posts += req.method === 'POST'), next()));
    app.use('/shop', middleware({ clientScript: true, ...options }));
    app.get('/shop/:folder/page', (req, res) => {
      seen.devices.push(req.device);
      res.set('Content-Security-Policy', policy);
      res.send(`<!doctype html><script src="/shop/51Degrees.core.js${query}"></script>`);
    });
    const origin = await listen(app);
    const visit = async (page, folder = 'a') => {
      await page.goto(`${origin}/shop/${folder}/page`);
      return page.evaluate(() =>
        fod.promise.then((results) => JSON.parse(JSON.stringify(results))),
      );
    };
    return { seen, visit };
  }

  test('one script tag tells an iPad from a Mac, for the page and for later requests', async () => {
    const { seen, visit } = await site();
    const iPad = await newPage({ ...TABLET, hasTouch: true });
    const found = await visit(iPad);
    expect(found.errors).toBeUndefined();
    expect(found.device).toMatchObject({
      devicetype: 'Tablet',
      screenpixelswidth: 1640,
      screenpixelsheight: 2360,
    });
    await visit(iPad, 'elsewhere');
    expect(seen.devices).toMatchObject([
      { deviceType: 'Desktop', screenPixelsWidth: null },
      {
        deviceType: 'Tablet',
        hardwareName: ['iPad'],
        browserName: 'Safari',
        screenPixelsWidth: 1640,
      },
    ]);

    const mac = await newPage({ ...TABLET, hasTouch: false });
    expect((await visit(mac)).device).toMatchObject({
      devicetype: 'Desktop',
      screenpixelswidth: 1640,
    });
    await visit(mac);
    expect(seen.devices.at(-1)).toMatchObject({ deviceType: 'Desktop', hardwareVendor: 'Apple' });
  });

  test('the script supplies high-entropy hints that no header carries', async () => {
    const { seen, visit } = await site({ clientHints: false });
    const page = await newPage(GALAXY);
    expect((await visit(page)).device).toMatchObject({
      hardwaremodel: 'SM-S928B',
      browserversion: '126.0.6478.122',
    });
    await visit(page);
    expect(seen.devices.map(({ hardwareModel }) => hardwareModel)).toEqual([null, 'SM-S928B']);
    expect(seen.devices[1].platformVersion).toMatch(/^14/);
    expect(seen.posts).toBe(1);
  });

  test('Accept-CH brings the hints from the second request, and Critical-CH repeats the first', async () => {
    const models = async (clientHints, visits) => {
      const seen = [];
      const app = express().use(middleware({ clientHints }));
      const origin = await listen(
        app.get('/', (req, res) => (seen.push(req.device.hardwareModel), res.send('.'))),
      );
      const page = await newPage(GALAXY);
      for (let visit = 0; visit < visits; visit++) await page.goto(origin);
      return seen;
    };
    expect(await models(true, 2)).toEqual([null, 'SM-S928B']);
    expect(await models('critical', 1)).toEqual([null, 'SM-S928B']);
  });

  test('with cookies off it sets none, and reuses its reply on the next page', async () => {
    const { seen, visit } = await site({}, { query: '?fod-js-enable-cookies=false' });
    const page = await newPage({ ...TABLET, hasTouch: true });
    expect((await visit(page)).device.devicetype).toBe('Tablet');
    const { posts } = seen;
    expect((await visit(page, 'elsewhere')).device.devicetype).toBe('Tablet');
    expect(await page.context().cookies()).toEqual([]);
    expect([posts > 0, seen.posts]).toEqual([true, posts]);
  });

  test('a delayed snippet runs only when the page asks for what it finds', async () => {
    const place = element({
      dataKey: 'place',
      properties: {
        town: { type: 'string', evidenceProperties: ['ask'] },
        ask: { type: 'javascript', delayExecution: true },
      },
      process: ({ evidence }) => ({
        town: evidence.find('51D_Town') ?? noValue('Not asked yet'),
        ask: `setTimeout(function () {
          document.cookie = "51D_Town=Reading";
          // 51D replace this comment with callback function.
        }, 10);`,
      }),
    });
    const { seen, visit } = await site({ pipeline: new PipelineBuilder().add(place).build() });
    const page = await newPage();
    expect([(await visit(page)).place.town, seen.posts]).toEqual(['Not asked yet', 0]);
    const events = await page.evaluate(async () => {
      const log = [];
      fod.onChange(({ place }) => log.push(`change: ${place.town}`));
      const { place } = await new Promise((resolve) => fod.complete(resolve, 'place.Town'));
      return [...log, `complete: ${place.town}`];
    });
    expect(events).toEqual(['change: Reading', 'complete: Reading']);
  });

  test('it runs snippets that arrive in replies, up to the tenth call', async () => {
    const greedy = element({
      dataKey: 'greedy',
      properties: { ask: { type: 'javascript' } },
      process: (flowData) => ({
        ask: `document.cookie = "51D_N=${flowData.get('sequence').sequence}"`,
      }),
    });
    const pipeline = new PipelineBuilder().add(greedy).build();
    const { seen, visit } = await site({ pipeline }, { policy: "script-src 'self' 'unsafe-eval'" });
    const page = await newPage();
    expect((await visit(page)).sequence.sequence).toBe(10);
    expect([seen.posts, await page.evaluate(() => document.cookie)]).toEqual([9, '51D_N=9']);
  });

  test('it completes with what it has when its call fails', async () => {
    const { visit } = await site({ clientScript: { maxFormSize: 1 } });
    expect(await visit(await newPage(TABLET))).toMatchObject({
      device: { devicetype: 'Desktop' },
      errors: [expect.stringContaining('status 413')],
    });
  });

  test('written into a page, it keeps what the link said as text', async () => {
    const app = express().use(middleware({ clientScript: true, query: true }));
    app.get('/', (req, res) =>
      res.send(`<script>${req.flowData.get('javascript-builder').javascript}</script>`),
    );
    const text = '";window.ran=1;//</script><script>window.ran=1</script>';
    const query = new URLSearchParams({
      'session-id': text,
      '51D_ScreenPixelsWidthJavaScript': 'window.ran=1',
    });
    const page = await newPage(TABLET);
    await page.goto(`${await listen(app)}/?${query}`);
    const outcome = await page.evaluate(() =>
      fod.promise.then(() => [fod.sessionId, fod.device.screenpixelsheight, typeof window.ran]),
    );
    expect(outcome).toEqual([text, 2360, 'undefined']);
  });

  test('the client evidence example', async () => {
    const page = await newPage({ ...TABLET, timezoneId: 'Asia/Tokyo' });
    await page.goto(await startExample('web/client-evidence.js'));
    await page.getByText('1640 by 2360 pixels, in Asia/Tokyo').waitFor();
    await page.getByRole('link').click();
    await page.getByText('"zone":"Asia/Tokyo"').waitFor();
  });

  test('the demo shows the visitor, and traces what is typed, on a narrow screen', async () => {
    const page = await newPage({
      userAgent: USER_AGENTS.iPhone,
      viewport: { width: 320, height: 640 },
    });
    await page.goto(await startExample('demo/server.js'));
    await page.locator('#visitor').getByText('320 × 640').waitFor();
    expect(await page.locator('#visitor .summary').textContent()).toContain('iPhone');

    const typed = `é<img src=x>${'x'.repeat(200)} Googlebot/2.1`;
    await page.getByRole('textbox', { name: 'Try any user agent' }).fill(typed);
    await page.locator('#trial .summary').getByText('Googlebot').waitFor();
    expect(await page.locator('#trial .text').textContent()).toBe(typed);
    expect((await page.locator('#trial mark.crawler').allTextContents()).join('')).toContain(
      'Googlebot',
    );
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
  });
});
