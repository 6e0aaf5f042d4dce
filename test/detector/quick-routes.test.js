'use strict';
// What `detect` does for a plain object, against the list that it makes of any other input.
const { detect } = require('uagraph');
const { usualDevice } = require('../../dist/lib/detector/usual-device');
const { PHONE_HINTS, USER_AGENTS } = require('../data/requests');

const hinted = { connection: 'close', 'user-agent': USER_AGENTS.reduced, ...PHONE_HINTS };
const asList = (headers) => detect(new Map(Object.entries(headers)));

test.each([
  ['hints', hinted],
  [
    'a name in another case',
    { ...hinted, 'Sec-CH-UA-Arch': '"x86"', 'X-Requested-With': 'com.facebook.katana' },
  ],
  ['a value that is an array', { ...hinted, 'user-agent': [USER_AGENTS.windows, 'curl/8'] }],
  ['a value that is absent', { ...hinted, 'sec-ch-ua-model': undefined }],
  ['hints without a user agent', PHONE_HINTS],
])('an object with %s gives the answer of the list', (_, headers) => {
  expect(asList(headers)).not.toEqual(detect(''));
  expect(detect(headers)).toEqual(asList(headers));
  expect(detect({ headers })).toEqual(asList(headers));
});

test('a getter that detects something else does not disturb the answer', () => {
  const get = () => (detect({ 'user-agent': 'curl/8', 'sec-ch-ua-model': '"Xbox"' }), '"arm"');
  const headers = Object.defineProperty({ ...hinted }, 'sec-ch-ua-arch', { get, enumerable: true });
  expect(detect(headers)).toEqual(asList({ ...hinted, 'sec-ch-ua-arch': '"arm"' }));
});

test('the written-out Device has the keys of the bundled data, in their order', () => {
  expect(Object.keys(usualDevice([]))).toEqual(Object.keys(detect('')));
});
