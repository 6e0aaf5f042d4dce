'use strict';

const BLINK = 'AppleWebKit/537.36 (KHTML, like Gecko)';
const WEBKIT = 'AppleWebKit/605.1.15 (KHTML, like Gecko)';

const android = (field, chrome = '120.0.6099.144') =>
  `Mozilla/5.0 (Linux; Android ${field}) ${BLINK} Chrome/${chrome} Mobile Safari/537.36`;
const desktop = (system, chrome = '131.0.0.0') =>
  `Mozilla/5.0 (${system}) ${BLINK} Chrome/${chrome} Safari/537.36`;
const iPhone = (system, safari) =>
  `Mozilla/5.0 (iPhone; CPU iPhone OS ${system} like Mac OS X) ${WEBKIT} Version/${safari} Mobile/15E148 Safari/604.1`;

const USER_AGENTS = {
  galaxy: android('13; SM-G991B'),
  reduced: android('10; K', '131.0.0.0'),
  unknownPhone: android('15; Zq 9'),
  webView: `Mozilla/5.0 (Linux; Android 14; Pixel 8 Build/AP2A.240905.003; wv) ${BLINK} Version/4.0 Chrome/131.0.6778.81 Mobile Safari/537.36`,
  windows: desktop('Windows NT 10.0; Win64; x64'),
  edge: `${desktop('Windows NT 10.0; Win64; x64')} Edg/131.0.2903.70`,
  mac: desktop('Macintosh; Intel Mac OS X 10_15_7'),
  linux: desktop('X11; Linux x86_64'),
  iPhone: iPhone('17_6_1', '17.6'),
  firefox: 'Mozilla/5.0 (Windows NT 10.0; Win64; x64; rv:133.0) Gecko/20100101 Firefox/133.0',
  crawler: 'Mozilla/5.0 (compatible; Googlebot/2.1; +http://www.google.com/bot.html)',
  library: 'curl/8.5.0',
};

/** What Chrome sends beside the reduced user agent. */
const PHONE_HINTS = {
  'sec-ch-ua': '"Not_A Brand";v="24", "Google Chrome";v="131", "Chromium";v="131"',
  'sec-ch-ua-full-version-list':
    '"Not_A Brand";v="24.0.0.0", "Google Chrome";v="131.0.6778.81", "Chromium";v="131.0.6778.81"',
  'sec-ch-ua-platform': '"Android"',
  'sec-ch-ua-platform-version': '"14.0.0"',
  'sec-ch-ua-model': '"SM-S928B"',
  'sec-ch-ua-mobile': '?1',
  'sec-ch-ua-form-factors': '"Mobile"',
};

module.exports = { android, BLINK, desktop, iPhone, PHONE_HINTS, USER_AGENTS, WEBKIT };
