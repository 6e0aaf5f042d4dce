'use strict';
// Custom engines, caches and data file descriptions.

module.exports = async (api, { show, run }) => {
  let runs = 0;
  class Counting extends api.Engine {
    constructor(options) {
      super(options);
      this.dataKey = 'engine';
      this.properties = { a: { type: 'int' }, b: { type: 'int' }, c: { type: 'int' } };
      this.evidenceKeyFilter = new api.BasicListEvidenceKeyFilter(['header.a']);
    }
    async processInternal(flowData) {
      const contents = { a: ++runs, b: 2 };
      flowData.setElementData(new api.AspectDataDictionary({ flowElement: this, contents }));
    }
  }
  const build = (options) => new api.PipelineBuilder().add(new Counting(options)).build();

  for (const restrictedProperties of [undefined, ['a', 'c'], ['A']]) {
    const flowData = await run(build({ restrictedProperties }));
    for (const name of 'abcd')
      await show(`${restrictedProperties}: ${name}`, () => flowData.engine[name]);
    await show('  listed', () => [
      flowData.jsonbundler.json,
      flowData.getWhere('type', 'int'),
      [...flowData.engine],
    ]);
  }

  const calls = [];
  class Recording extends api.DataKeyedCache {
    entries = new Map();
    get(key) {
      calls.push(`get ${key}`);
      return this.entries.get(key);
    }
    put(key, data) {
      calls.push(`put ${key} ${data.a}`);
      this.entries.set(key, data);
    }
  }
  for (const cache of [new Recording(), new api.LruCache({ size: 2 })]) {
    const pipeline = build({ cache });
    const answers = [];
    for (const value of '1121341') {
      answers.push((await run(pipeline, { 'header.A': value, 'header.b': `${runs}` })).engine.a);
    }
    await show('cached', () => [answers, calls.splice(0)]);
  }

  await show('keys by content', () => {
    const cache = new api.LruCache({});
    cache.put({ x: 1 }, 0);
    return [cache.get({ x: 1 }), cache.get({ x: 2 }), new api.DataKeyedCache().get('a')];
  });
  await show('Lru', () => {
    const lru = new api.Lru(3);
    for (const key of 'abcd') lru.write(key, key.toUpperCase());
    const seen = [lru.read('a'), lru.read('b'), lru.size, lru.limit, new api.Lru().limit];
    lru.remove('c');
    lru.forEach(({ key, value }, index) => seen.push([key, value, index]));
    seen.push([...lru].map(({ key }) => key));
    lru.clear();
    return [seen, lru.size];
  });
  await show('Tracker', () => {
    class Stale extends api.Tracker {
      get = (key) => ({ old: 1, recent: 9 })[key];
      match = (_key, time) => time < 5;
    }
    return ['new', 'old', 'recent'].map((key) => new Stale().track(key));
  });

  class Forgiving extends api.MissingPropertyService {
    check(name, flowElement) {
      return `${flowElement.dataKey} lacks ${name}`;
    }
  }
  const flowElement = new Counting();
  await show(
    'own missing property service',
    () => new api.AspectData({ flowElement, missingPropertyService: new Forgiving() }).x,
  );
  await show('default service', () => new api.MissingPropertyService().check('x', flowElement));

  const fields = [
    'path',
    'identifier',
    'autoUpdate',
    'fileSystemWatcher',
    'updateOnStart',
    'pollingInterval',
    'updateTimeMaximumRandomisation',
    'verifyMD5',
    'decompress',
    'verifyIfModifiedSince',
    'updateUrl',
  ];
  const described = {
    flowElement,
    identifier: 'id',
    path: 'a.json',
    updateURLParams: { url: 'http://127.0.0.1/a' },
  };
  await show('DataFile', () => fields.map((field) => new api.DataFile(described)[field]));
  await show('DataFile refresh', () => {
    const refreshed = [];
    flowElement.refresh = (...args) => refreshed.push(args);
    new api.DataFile(described).refresh('id');
    return refreshed;
  });
  await show('statuses', () => api.AutoUpdateStatus);
  await show('update service', () => {
    const dataFile = new api.DataFile({
      ...described,
      autoUpdate: false,
      fileSystemWatcher: false,
    });
    const dataFileUpdateService = new api.DataFileUpdateService();
    return [
      build({ dataFile }).dataFileUpdateService instanceof api.DataFileUpdateService,
      new api.PipelineBuilder({ dataFileUpdateService }).build().dataFileUpdateService ===
        dataFileUpdateService,
    ];
  });
};
