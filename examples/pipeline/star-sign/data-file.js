'use strict';
// An engine with a data file, which it watches, and a cache of its results.
//   node examples/pipeline/star-sign/data-file.js [YYYY-MM-DD] [SIGNS.json]
const { readFileSync } = require('node:fs');
const { DataUpdater, Engine, option, PipelineBuilder } = require('uagraph/pipeline');
const signOf = require('./sign-of');

const read = (path) => JSON.parse(readFileSync(path, 'utf8'));

class StarSignEngine extends Engine {
  static options = { ...Engine.options, dataFile: option.path() };

  dataKey = 'starsign';
  evidenceKeys = ['query.date-of-birth'];
  properties = { starSign: { type: 'string', description: 'The sign of the zodiac' } };
  computed = 0;
  #signs;
  #updater;

  constructor(options) {
    super(options);
    const target = {
      name: 'StarSignEngine',
      path: options.dataFile,
      current: () => this.#signs,
      load: async (path) => read(path),
      use: (signs) => {
        this.#signs = signs;
        this.invalidateCache();
      },
    };
    this.#updater = new DataUpdater(target, { watch: true });
    this.#signs = read(options.dataFile);
  }

  attach(pipeline) {
    this.#updater.start(pipeline.log);
  }

  compute({ evidence }) {
    this.computed++;
    return { starSign: signOf(evidence.get('query.date-of-birth'), this.#signs) };
  }

  close() {
    return this.#updater.close();
  }
}

const [date = '1992-08-01', dataFile = require.resolve('./signs.json')] = process.argv.slice(2);
const engine = new StarSignEngine({ dataFile, cache: true });
const pipeline = new PipelineBuilder().add(engine).build();

for (let request = 1; request <= 3; request++) {
  const flowData = pipeline.createFlowData();
  flowData.evidence.add('query.date-of-birth', date);
  const { starSign } = flowData.processSync().get(engine);
  console.log(`${starSign} (requests: ${request}, computed: ${engine.computed})`);
  flowData.dispose();
}
pipeline.close();
