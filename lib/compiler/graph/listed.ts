/**
 * A graph in which the first clause that holds wins, exactly. Testing each in turn would cost a
 * node per clause, so runs of clauses stand behind gates: tables of one rare window of each. A
 * gate that finds nothing skips its run, save for the few clauses that have no rare window.
 */
import type { Clause, Literal } from './clause';
import { costOfWindows, rarest, type KeyOptions } from './keys';
import type { Target } from './node';
import type { Nodes } from './nodes';
import { isOrdinary, isOrdinaryOnAndroid } from './ordinary';

const FAN_OUT = 6;
const SHORT_RUN = 7;

const KEY_LENGTHS = [8, 5, 4, 3];
/** What counts as common: first in any ordinary user agent, then only in the commonest kind. */
const LEVELS = [isOrdinary, isOrdinaryOnAndroid];

export function gateKeys(literals: Literal[], level: number, lengths = KEY_LENGTHS): KeyOptions {
  const cost = costOfWindows(literals, lengths);
  return { lengths, minAlone: 5, isCommon: LEVELS[level], cost };
}

interface Keyed {
  clause: Clause;
  first?: Literal;
  windows?: string[];
}

export function firstListed(clauses: Clause[], otherwise: Target, nodes: Nodes, level = 0): Target {
  const inTurn = (run: Keyed[], miss: Target): Target =>
    run.reduceRight((next, { clause, first }) => nodes.clause(clause, next, { first }), miss);

  function gated(run: Keyed[], miss: Target): Target {
    const common = run.filter((keyed) => !keyed.windows);
    const passed = (): Target =>
      LEVELS[level + 1]
        ? firstListed(
            common.map(({ clause }) => clause),
            miss,
            nodes,
            level + 1,
          )
        : inTurn(common, miss);
    if (common.length === run.length) return passed();
    if (run.length <= SHORT_RUN) return inTurn(run, miss);
    const size = Math.max(SHORT_RUN, Math.ceil(run.length / FAN_OUT));
    let next = miss;
    for (let start = Math.floor((run.length - 1) / size) * size; start >= 0; start -= size) {
      next = gated(run.slice(start, start + size), next);
    }
    return nodes.anyOf(
      run.flatMap((keyed) => keyed.windows ?? []),
      next,
      passed(),
    );
  }

  const keys = gateKeys(
    clauses.flatMap((clause) => clause.literals),
    level,
  );
  return gated(
    clauses.map((clause) => {
      const found = rarest(clause.literals, keys);
      const windows = found?.keys.flat().map((key) => key.window);
      return { clause, first: found?.literal, windows };
    }),
    otherwise,
  );
}
