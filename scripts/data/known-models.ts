/** What the device graph makes of the models that the sources spell out, worked out at build time. */
import { idOf } from '../../lib/compiler/file/write';
import { hashOf, isNode, type Profile, type Target } from '../../lib/compiler/graph/node';
import { groupBy } from '../../lib/compiler/graph/nodes';
import { upperCase } from '../../lib/compiler/pattern/char-set';
import { HARDWARE } from '../../lib/compiler/properties';
import { Answer } from '../../lib/detector/addon';
import { Detector } from '../../lib/detector/detector';

/** Their models are well known, so these count even if the build seems to name another. */
export const BIG_MAKERS =
  'Samsung Google Xiaomi POCO Motorola LG OPPO Vivo Realme OnePlus Sony Infinix Tecno'.split(' ');

/** What a template's model blank can hold, in ASCII. */
const MODEL = /^(?! )[ -:<-~]{2,30}$/;

/** These cover every version, and every build of Android's own kind, that a device's rule names. */
export const VERSIONS =
  '2.3.6 3.2 4.0.4 4.4.2 5.1 6.0 7.1.1 8.1.0 9 10 11 12 13 14 15 16 10.0 11.0 12.0'.split(' ');
const BUILDS = ['JOP40D', 'RK2928', 'LMY47D', 'UP1A.231005.007'];

/** A model counts only if it means the same in all of these; a big maker's, in the first three. */
const SURROUNDINGS = [
  ['5.1; ', ' BUILD/LMY47D)'],
  ['9; ', ')'],
  ['14; ', ' BUILD/UP1A.231005.007)'],
  ...VERSIONS.map((version) => [`${version}; `, ')']),
  ...VERSIONS.map((version, index) => [`${version}; `, ` BUILD/${BUILDS[index % BUILDS.length]})`]),
  ['4.2.2; EN-US; ', ' BUILD/JDQ39;'],
];

function profilesById(root: Target): Map<number, Profile> {
  const reached = new Set([root]);
  const profiles = new Map<number, Profile>();
  for (const target of reached) {
    if (!isNode(target)) profiles.set(idOf(target), target);
    else for (const next of [target.otherwise, ...target.branches.values()]) reached.add(next);
  }
  return profiles;
}

/** Each model, in upper case, with its profile. `devices` is the device graph of the file `bytes`. */
export function steadyModels(
  models: string[],
  bytes: Buffer,
  devices: Target,
): Map<string, Profile> {
  const profiles = profilesById(devices);
  const detector = Detector.open(bytes, { properties: ['HardwareVendor'] });
  const { data } = detector;
  const offsetFor = (field: string): number => {
    data.native.detectUserAgent(field);
    return data.answer()[Answer.Profiles + HARDWARE];
  };
  const known = new Map<string, Profile>();
  for (const model of new Set(models.map(upperCase).filter((one) => MODEL.test(one)))) {
    const fields = SURROUNDINGS.map(([before, after]) => `ANDROID ${before}${model}${after}`);
    const offset = offsetFor(fields[0]);
    const profile = profiles.get(data.values.profile(HARDWARE, offset)?.id ?? 0);
    if (!profile) continue;
    // Under some versions a false key hides "Google Pixelbook" from the graph.
    const isSure = !profile.steps && BIG_MAKERS.includes(profile.values.hardwareVendor);
    const tried = isSure ? fields.slice(0, 3) : fields;
    if (tried.every((field) => offsetFor(field) === offset)) known.set(model, profile);
  }
  detector.dispose();
  return known;
}

/** A root that leads, by a model's length, to a table of whole models. */
export function modelTables(known: Map<string, Profile>, otherwise: Target): Target {
  const branches = new Map<number, Target>();
  for (const [length, group] of groupBy(known, ([model]) => model.length)) {
    const table = new Map(group.map(([model, profile]) => [hashOf(model), profile]));
    branches.set(length, { last: 0, length, branches: table, otherwise });
  }
  return { last: 0, length: 1, branches, otherwise };
}
