/** What the device graph makes of the big makers' model codes, worked out once, at build time. */
import type { Model } from '../../lib/compiler/file/model';
import { idOf } from '../../lib/compiler/file/write';
import { hashOf, isNode, type Profile, type Target } from '../../lib/compiler/graph/node';
import { byLength, Nodes } from '../../lib/compiler/graph/nodes';
import { EDGE, upperCase } from '../../lib/compiler/pattern/char-set';
import { HARDWARE } from '../../lib/compiler/properties';
import type { Detector } from '../../lib/detector/detector';
import type { AnyDevice } from '../../lib/detector/types';

export const MAKERS =
  /^(Samsung|Google|Xiaomi|POCO|Motorola|LG|OPPO|Vivo|Realme|OnePlus|Sony|Infinix|Tecno)$/;
const MAX_LENGTH = 18;

/** A code counts only if it means the same whatever the version and the build. */
const SURROUNDINGS = [
  ['5.1', ' Build/LMY47D'],
  ['9', ''],
  ['14', ' Build/UP1A.231005.007'],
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

/** Searches a model code alone: finds its length, then probes the table for that length. */
export function popularModelsGraph(
  codes: string[],
  full: Detector<AnyDevice>,
  model: Model,
  miss: Target,
): Target {
  const profiles = profilesById(model.components[HARDWARE].root);
  const profileOf = (code: string, [version, build]: string[]): Profile | undefined => {
    const userAgent = `Mozilla/5.0 (Linux; Android ${version}; ${code}${build}) AppleWebKit/537.36`;
    return profiles.get(parseInt(full.match({ 'header.user-agent': userAgent }).deviceId));
  };
  const known = [...new Set(codes.map(upperCase))]
    .filter((code) => code.length <= MAX_LENGTH && /^[ -~]+$/.test(code))
    .flatMap((code): [string, Target][] => {
      const profile = profileOf(code, SURROUNDINGS[0]);
      const isFixed = profile && !profile.steps && MAKERS.test(profile.values.hardwareVendor);
      const isSteady =
        isFixed && SURROUNDINGS.slice(1).every((other) => profileOf(code, other) === profile);
      return isSteady ? [[EDGE + code + EDGE, profile]] : [];
    });
  const nodes = new Nodes();
  const tables = byLength(known, ([text]) => text.length);
  // A code is no longer than this if its end comes by that position.
  const within = (from: number, to: number): Target => {
    if (to - from === 1) return nodes.leftmost(tables[from], miss);
    const middle = (from + to) >> 1;
    const last = tables[middle - 1][0][0].length - 2 * EDGE.length;
    return {
      last,
      length: 1,
      branches: new Map([[hashOf(EDGE), within(from, middle)]]),
      otherwise: within(middle, to),
    };
  };
  return within(0, tables.length);
}
