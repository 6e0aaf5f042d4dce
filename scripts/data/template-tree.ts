/** Joins templates in the tree of pieces that native/core/refine/template.c fits a user agent to. */
import { groupBy } from '../../lib/compiler/graph/nodes';
import { encodeNumber, encodeText } from '../../lib/compiler/steps';
import type { Template } from './templates';

/** A piece's kind, and then what that kind needs: for a text, one character. */
type Token = string;
const [TEXT, END] = ['T', '$'];

/** A template, and the part of it that is still to be matched. */
interface Rest {
  template: Template;
  tokens: Token[];
}

function tokensOf({ fixed, blanks }: Template): Token[] {
  const after = [
    ...blanks.map((range) => (range ? `v${range.map(encodeNumber).join('')}` : '*')),
    END,
  ];
  return fixed.flatMap((text, index) => [...[...text].map((one) => TEXT + one), after[index]]);
}

/** The encoded pieces, and the templates in the order in which the pieces number them. */
export function templateTree(templates: Template[]): { pieces: string[]; ordered: Template[] } {
  const numbers = new Map<string, number>();
  const ordered: Template[] = [];

  /** Takes the next piece off templates that start alike. A text runs on until they differ. */
  function takePiece(group: Rest[]): [kind: string, detail: string, rests: Rest[]] {
    const { tokens } = group[0];
    const isShared = (at: number): boolean =>
      tokens[at][0] === TEXT && group.every((rest) => rest.tokens[at] === tokens[at]);
    let length = 0;
    while (isShared(length)) length++;
    const detail = tokens
      .slice(0, length || 1)
      .map((token) => token.slice(1))
      .join('');
    const rests = group.map((rest) => ({ ...rest, tokens: rest.tokens.slice(length || 1) }));
    return [tokens[0][0], length ? encodeText(detail) : detail, rests];
  }

  /** The number of the first of the alternatives that the templates start with. */
  function alternatives(rests: Rest[]): number {
    const branches = [...groupBy(rests, ({ tokens }) => tokens[0]).values()].map((group) => {
      const [kind, detail, following] = takePiece(group);
      const before = ordered.length;
      if (kind === END) ordered.push(group[0].template);
      const next = kind === END ? 0 : alternatives(following);
      return { kind, detail, next, count: ordered.length - before };
    });
    return branches.reduceRight((other, { kind, detail, next, count }) => {
      const piece = kind + [next, other, count].map(encodeNumber).join('') + detail;
      if (!numbers.has(piece)) numbers.set(piece, numbers.size + 1);
      return numbers.get(piece) as number;
    }, 0);
  }

  alternatives(templates.map((template) => ({ template, tokens: tokensOf(template) })));
  return { pieces: [...numbers.keys()], ordered };
}
