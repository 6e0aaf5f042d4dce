'use strict';

const CHROME = 'AppleWebKit/537.36 (KHTML, like Gecko) Chrome/130.0.0.0 Mobile Safari/537.36';
const android = { 'header.user-agent': `Mozilla/5.0 (Linux; Android 10; K) ${CHROME}` };
const gathered = { model: 'SM-S928B', platform: 'Android', platformVersion: '14.0.0' };

/** The evidence of a few requests. The last three are one phone, saying more about itself. */
module.exports = {
  'A desktop': {
    'header.user-agent': 'Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0',
  },
  'A phone': android,
  'With client hints in headers': {
    ...android,
    'header.sec-ch-ua-model': '"SM-S928B"',
    'header.sec-ch-ua-platform': '"Android"',
    'header.sec-ch-ua-platform-version': '"14.0.0"',
  },
  'With client hints that a script gathered': {
    ...android,
    'cookie.51D_GetHighEntropyValues': Buffer.from(JSON.stringify(gathered)).toString('base64'),
  },
};
