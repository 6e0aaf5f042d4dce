'use strict';

/** Runs an example's `main` with the command line's arguments, and prints any failure. */
module.exports = async function run(main) {
  try {
    await main(process.argv.slice(2));
  } catch (error) {
    console.error(error.message);
    process.exitCode = 1;
  }
};
