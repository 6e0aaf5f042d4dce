// Writes a report of each entry's public API to api/, or with --check fails if one differs.
'use strict';
const fs = require('node:fs');
const os = require('node:os');
const { join } = require('node:path');
const { CompilerState, Extractor, ExtractorConfig } = require('@microsoft/api-extractor');
const manifest = require('../../package.json');
const { ROOT } = require('./sources');

const check = process.argv.includes('--check');
const scratch = fs.mkdtempSync(join(os.tmpdir(), 'uagraph-api-'));
const entries = Object.entries(manifest.exports)
  .filter(([, { types }]) => types)
  .map(([path, { types }]) => ({ name: path.slice(2) || manifest.name, types: join(ROOT, types) }));
const files = entries.map(({ types }) => types);

function configure({ name, types }) {
  const quiet = { default: { logLevel: 'none' } };
  const compilerOptions = { module: 'Node16', strict: true, skipLibCheck: true, types: ['node'] };
  return ExtractorConfig.prepare({
    packageJsonFullPath: join(ROOT, 'package.json'),
    configObject: {
      projectFolder: ROOT,
      mainEntryPointFilePath: types,
      newlineKind: 'lf',
      compiler: { overrideTsconfig: { compilerOptions, files } },
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportFolder: join(ROOT, 'api'),
        reportTempFolder: scratch,
        // A type that is not exported by name is still a promise if a signature uses it.
        includeForgottenExports: true,
      },
      messages: { extractorMessageReporting: quiet, tsdocMessageReporting: quiet },
    },
  });
}

const configs = entries.map(configure);
const compilerState = CompilerState.create(configs[0], { additionalEntryPoints: files });
const results = configs.map((config) =>
  Extractor.invoke(config, { compilerState, localBuild: !check, printApiReportDiff: check }),
);
fs.rmSync(scratch, { recursive: true });
if (results.some(({ succeeded }) => !succeeded)) {
  console.error('The public API differs from api/. If that is intended, run "npm run api".');
  process.exitCode = 1;
}
