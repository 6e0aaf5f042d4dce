'use strict';

// Tests run against the built package, through the same entry points as users.
module.exports = {
  testMatch: ['<rootDir>/test/**/*.test.js'],
  roots: ['<rootDir>/test'],
  transform: {},
  testTimeout: 60_000,
};
