/** Assembles the bundled file: the stages that our engine runs, and the graphs for other engines. */
import type { Stage } from '../../lib/compiler/file/model';
import { idOf } from '../../lib/compiler/file/write';
import { buildGraph, type Rule, type Tier } from '../../lib/compiler/graph/build';
import { LIKELY_CASES } from '../../lib/compiler/graph/clause';
import { Lists } from '../../lib/compiler/graph/keyed';
import type { Profile, Target } from '../../lib/compiler/graph/node';
import { captureOf } from '../../lib/compiler/pattern/captures';
import { pathsOf } from '../../lib/compiler/pattern/paths';
import { Profiles } from '../../lib/compiler/profiles';
import { BROWSER, CRAWLER, HARDWARE, PAGE, PLATFORM } from '../../lib/compiler/properties';
import {
  alwaysTo,
  byEngine,
  componentGraph,
  patchStages,
  type PatchSection,
} from '../../lib/compiler/stages';
import { encodeIds, encodePlan, type Part } from '../../lib/compiler/steps';
import { withShortcuts } from './shortcuts';
import { realCases } from './real-cases';
import { brandStages } from './brands';
import {
  browserRules,
  crawlerRules,
  deviceRules,
  engineRules,
  listed,
  systemRules,
} from './graphs';
import { forClients } from './neighbours';
import { ownRules, ownSections } from './own-rules';
import { HIGH_ENTROPY_VALUES, iPadProfile, SCREEN_HEIGHT, SCREEN_WIDTH } from './snippets';
import { matomoPackages } from './sources/matomo';

/** Move this on when the rules or their sources change. A fixed date keeps builds repeatable. */
const PUBLISHED = '2026-12-21';
const COPYRIGHT =
  'Compiled from rules under LGPL-3.0-or-later, Apache-2.0, MIT and the Unlicense. ' +
  'The NOTICE file of uagraph names each source.';

const PAGE_VALUES = {
  screenPixelsWidthJavaScript: SCREEN_WIDTH,
  screenPixelsHeightJavaScript: SCREEN_HEIGHT,
  javascriptGetHighEntropyValues: HIGH_ENTROPY_VALUES,
  'setHeaderBrowserAccept-CH': 'Sec-CH-UA,Sec-CH-UA-Full-Version-List',
  'setHeaderPlatformAccept-CH': 'Sec-CH-UA-Platform,Sec-CH-UA-Platform-Version',
  'setHeaderHardwareAccept-CH': 'Sec-CH-UA-Model,Sec-CH-UA-Mobile',
};

/** Sec-CH-UA-Model as it would stand in a user agent, so that the same rules know it. */
const MODEL_AS_USER_AGENT: Part[] = [
  '(Linux; Android ',
  { property: 'platformVersion' },
  '; ',
  captureOf(pathsOf('([^"]+)', true)[0], 1, true),
  ')',
];

/** Gives the Mac's rule the script that finds iPads and iPhones among Macs. */
function addTouchTest(profiles: Profiles): Profile[] {
  const asMac = (deviceType: string, hardwareName: string, platformName: string): Profile[] => [
    profiles.whole(HARDWARE, {
      deviceType,
      hardwareVendor: 'Apple',
      hardwareName,
      hardwareModel: hardwareName,
    }),
    profiles.whole(PLATFORM, { platformName }),
  ];
  const [iPad, iPhone] = [asMac('Tablet', 'iPad', 'iPadOS'), asMac('SmartPhone', 'iPhone', 'iOS')];
  for (const { values } of ['computer', 'apple'].flatMap((name) => ownRules('devices', name))) {
    if (values.hardwareName === 'Mac')
      values.javascriptHardwareProfile = iPadProfile(iPad.map(idOf), iPhone.map(idOf));
  }
  return [...iPad, ...iPhone];
}

export function bundledData(): Buffer {
  const profiles = new Profiles();
  const extras = addTouchTest(profiles);
  const [browsers, systems, devices, crawlers] = [
    browserRules(),
    systemRules(),
    deviceRules(),
    crawlerRules(),
  ];
  const spelling = realCases();
  const lists = new Lists();
  const human = profiles.whole(CRAWLER, { isCrawler: false });
  const page = profiles.intern(PAGE, PAGE_VALUES, '');

  const graph = (component: number, tiers: Tier[], otherwise: Target = profiles.nothing): Target =>
    componentGraph(component, tiers, spelling, profiles, otherwise, lists);
  // Other engines run one graph for the whole component, so theirs goes on to guess the type.
  const guessedType = componentGraph(
    HARDWARE,
    [listed(ownRules('device-types', 'unknown'))],
    spelling,
    profiles,
    profiles.whole(HARDWARE, {}),
  );
  const unknownDevice = byEngine(profiles.nothing, guessedType);
  const oldDevice = graph(HARDWARE, [devices.old], unknownDevice);
  const isRecent = buildGraph(
    [listed(ownRules('devices', 'recent'))],
    LIKELY_CASES,
    () => unknownDevice,
    oldDevice,
  );
  const hardware = graph(HARDWARE, devices.tiers, isRecent);
  const platform = graph(PLATFORM, [listed(systems)], profiles.whole(PLATFORM, {}));
  const browser = graph(BROWSER, [listed(browsers)], profiles.whole(BROWSER, {}));
  const crawler = alwaysTo(graph(CRAWLER, [listed(crawlers.sure)], human));

  const onUserAgent = (component: number, root: Target): Stage => ({
    header: 'User-Agent',
    plan: encodePlan({ component, ignoreCase: true, covered: true }),
    root,
  });
  const onModelHint = (component: number, root: Target): Stage => ({
    header: 'Sec-CH-UA-Model',
    plan: encodePlan({ component, ignoreCase: true, input: MODEL_AS_USER_AGENT }),
    root,
  });
  // The small sections on hints would not repay a sweep of their header.
  const patching = (section: PatchSection): Stage[] =>
    patchStages(
      section.headers[0] === 'User-Agent' ? { ...section, covered: true, lists } : section,
      profiles,
    );
  const own = (file: string, name: string, rules?: Rule[]): Stage[] =>
    ownSections(file, name).flatMap((section) =>
      patching(rules ? { ...section, rules, respell: forClients } : section),
    );
  const engines: PatchSection = {
    headers: ['User-Agent'],
    ignoreCase: true,
    when: [{ key: 'layoutEngine', values: [''] }],
    rules: engineRules(),
  };
  const packages: PatchSection = {
    headers: ['X-Requested-With'],
    ignoreCase: true,
    when: [],
    rules: matomoPackages(),
    lists,
  };

  const toldByModel = systems.filter(({ values }) =>
    /^(Chrome|Fire|Wear) OS$/.test(`${values.platformName}`),
  );
  const stages = [
    onUserAgent(BROWSER, browser),
    onUserAgent(PLATFORM, platform),
    onUserAgent(HARDWARE, hardware),
    onUserAgent(CRAWLER, crawler),
    ...own('models', 'android', devices.models),
    ...own('hints', 'platform'),
    onModelHint(HARDWARE, hardware),
    onModelHint(PLATFORM, graph(PLATFORM, [listed(toldByModel)])),
    ...own('hints', 'form'),
    ...own('device-types', 'unknown'),
    ...own('hints', 'last'),
    ...patching(engines),
    ...own('crawlers', 'likely', crawlers.likely),
    ...own('crawlers', 'unrecognised'),
    ...own('browsers', 'token'),
    ...own('crawlers', 'naming'),
    ...brandStages(profiles, lists),
    ...patching(packages),
    ...own('hints', 'automation'),
  ];

  const components = [hardware, platform, browser, crawler, alwaysTo(page)].map(
    (root, component) => ({
      root,
      fallback: component === PAGE ? page : profiles.whole(component, {}),
    }),
  );
  const about = { product: 'uagraph', copyright: COPYRIGHT, published: PUBLISHED };
  const model = { ...about, components, stages, listedIds: encodeIds([]), profiles: extras };
  const skipped = [
    browsers,
    systems,
    crawlers.sure,
    ownRules('models', 'android'),
    ownRules('device-types', 'unknown'),
  ];
  return withShortcuts(model, profiles, lists, skipped.flat(), devices.codes);
}
