'use strict';
const { noValue } = require('uagraph/pipeline');

/** The sign of a YYYY-MM-DD date. `signs` maps the first day of each sign to its name. */
module.exports = function signOf(date = '', signs = require('./signs.json')) {
  const day = /^\d{4}-((?:0[1-9]|1[0-2])-[0-3]\d)$/.exec(date)?.[1];
  const sign = Object.entries(signs).findLast(([first]) => first <= day);
  return sign?.[1] ?? noValue('Give a date of birth as YYYY-MM-DD');
};
