/**
 * A graph in which the first clause that holds wins, exactly. Testing each in turn would cost a
 * node per clause, so runs of clauses stand behind gates: tables of one rare window of each. A
 * gate that finds nothing skips its run, save for the few clauses that have no rare window.
 */
import type { Clause, Literal } from './clause';
import { rarest } from './keys';
import type { Target } from './node';
import type { Nodes } from './nodes';
import { isOrdinary } from './ordinary';

const FAN_OUT = 4;
const SHORT_RUN = 4;
export const GATE_KEYS = { lengths: [6, 4, 3, 2], minAlone: 4, isCommon: isOrdinary };

interface Keyed {
  clause: Clause;
  first?: Literal;
  windows?: string[];
}

export function firstListed(clauses: Clause[], otherwise: Target, nodes: Nodes): Target {
  const inTurn = (run: Keyed[], miss: Target): Target =>
    run.reduceRight((next, { clause, first }) => nodes.clause(clause, next, { first }), miss);

  function gated(run: Keyed[], miss: Target): Target {
    const windows = run.flatMap((keyed) => keyed.windows ?? []);
    const common = run.filter((keyed) => !keyed.windows);
    if (run.length - common.length <= SHORT_RUN) return inTurn(run, miss);
    const size = Math.max(SHORT_RUN, Math.ceil(run.length / FAN_OUT));
    let next = miss;
    for (let start = Math.floor((run.length - 1) / size) * size; start >= 0; start -= size) {
      next = gated(run.slice(start, start + size), next);
    }
    return nodes.anyOf(windows, next, inTurn(common, miss));
  }

  return gated(
    clauses.map((clause) => {
      const found = rarest(clause.literals, GATE_KEYS);
      const windows = found?.keys.flat().map((key) => key.window);
      return { clause, first: found?.literal, windows };
    }),
    otherwise,
  );
}
