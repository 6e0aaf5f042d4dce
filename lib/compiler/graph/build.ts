import { union } from '../pattern/char-set';
import type { Term } from '../pattern/terms';
import type { Values } from '../profiles';
import type { Condition } from '../steps';
import { spell, type Clause, type Spelling } from './clause';
import { firstListed } from './listed';
import { longestFirst } from './longest';
import type { Target } from './node';
import { Nodes } from './nodes';

export interface Rule {
  terms: Term[];
  values: Values;
  /** The rule is passed over if any of these holds. */
  unless?: Term[];
  /** Once chosen, the rule changes nothing unless these hold. */
  when?: Condition[];
  /** Tried once the rule has matched; its own values stand if none of them does. */
  narrower?: Tier[];
}

/** Rules that beat those of all later tiers. */
export interface Tier {
  order: 'listed' | 'longest';
  rules: Rule[];
  /** Adjusts the graph's spelling for this tier. */
  respell?(spelling: Spelling): Spelling;
}

export type LeafOf = (rule: Rule, term: Term) => Target;

/** Clauses that differ only in what may follow their one literal become one; repeats are dropped. */
function merge(clauses: Clause[], nodes: Nodes): Clause[] {
  const seen = new Set<string>();
  const kept: Clause[] = [];
  let previousName = '';
  for (const clause of clauses) {
    const { literals, forbidden, target, unless } = clause;
    const shape = literals.map(({ texts, before }) => `${texts[0]}\0${before}`).join('\0');
    const name = `${shape}\0${forbidden.join('\0')}\0${unless.length && nodes.idOf(target)}`;
    const whole = `${name}\0${literals.map(({ after }) => after).join('\0')}`;
    if (seen.has(whole)) continue;
    seen.add(whole);
    const previous = kept.at(-1);
    if (previous?.target === target && name === previousName && literals.length === 1) {
      const [first] = previous.literals;
      first.after = first.after && literals[0].after && union(first.after, literals[0].after);
    } else {
      kept.push(clause);
      previousName = name;
    }
  }
  return kept;
}

export function clausesOf(
  rule: Rule,
  spelling: Spelling,
  targetOf: (term: Term) => Target,
): Clause[] {
  const unless = (rule.unless ?? []).map((term) => spell(term, spelling));
  return rule.terms.map((term) => ({ ...spell(term, spelling), unless, target: targetOf(term) }));
}

export function buildGraph(
  tiers: Tier[],
  spelling: Spelling,
  leafOf: LeafOf,
  otherwise: Target,
): Target {
  const nodes = new Nodes();

  function build(list: Tier[], miss: Target): Target {
    return list.reduceRight((next, tier) => {
      const spelled = tier.respell?.(spelling) ?? spelling;
      const clauses = tier.rules.flatMap((rule) => {
        const narrowed = new Map<Target, Target>();
        return clausesOf(rule, spelled, (term) => {
          const leaf = leafOf(rule, term);
          if (!narrowed.has(leaf)) narrowed.set(leaf, build(rule.narrower ?? [], leaf));
          return narrowed.get(leaf) as Target;
        });
      });
      return (tier.order === 'listed' ? firstListed : longestFirst)(
        merge(clauses, nodes),
        next,
        nodes,
      );
    }, miss);
  }

  return build(tiers, otherwise);
}
