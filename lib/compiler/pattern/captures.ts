import { bothCases, DIGITS, difference, EDGE, upperCase, type CharSet } from './char-set';
import { charsIn, consumes, type Gap, type Path } from './paths';
import { literalsOf } from './terms';

/** Where the engine finds a piece of a value in the request. */
export interface Read {
  /** Found one after the other. The run of characters is beside the last. */
  anchors: string[];
  side: 'after' | 'before' | 'around';
  /** How many bytes of the last anchor belong to the value. */
  keep: number;
  chars: CharSet;
  startsWithDigit: boolean;
  max: number;
  /** Ends a run after the anchor early. */
  stop: string;
}

/** An anchor this long is taken to occur once; a shorter one is sought after those before it. */
const DISTINCT_LENGTH = 5;

const textOf = (path: Path): string => literalsOf(path).join('');

/** What a group captures on a path: a text if it is known already, else how to read it. */
export function captureOf(path: Path, group: number, ignoreCase: boolean): string | Read {
  const open = path.findIndex((atom) => atom.kind === 'open' && atom.group === group);
  const close = path.findIndex((atom) => atom.kind === 'close' && atom.group === group);
  if (open < 0) return '';
  const inside = (atom: Path[number], index: number): boolean =>
    atom.kind === 'gap' && index > open && index < close;
  const start = path.findIndex(inside);
  if (start < 0) return textOf(path.slice(open, close)).replaceAll(EDGE, '');

  const end = path.findLastIndex(inside) + 1;
  const run = path.slice(start, end).filter(consumes);
  const fold = ignoreCase ? upperCase : String;
  const chars = difference(ignoreCase ? bothCases(charsIn(run)) : charsIn(run), EDGE);
  const earlier = literalsOf(path.slice(0, start)).map(fold);
  const left = earlier.pop() ?? '';
  const right = fold(literalsOf(path.slice(end))[0]);
  const prefix = textOf(path.slice(open, start));
  const suffix = textOf(path.slice(end, close));
  const gap = path[start] as Gap;
  const max = run.reduce(
    (sum, atom) => sum + (atom.kind === 'gap' ? atom.max : atom.text.length),
    0,
  );
  const read = { chars, max, startsWithDigit: false, stop: '' };

  const middle = fold(literalsOf(run).reduce((a, b) => (b.length > a.length ? b : a)));
  const runsLeft = !prefix && left.length < 4 && (!left || difference(left, chars) !== '');
  if (runsLeft && middle.length > Math.max(left.length, right.length, 2)) {
    return { ...read, side: 'around', anchors: [middle], keep: 0 };
  }
  if (runsLeft && right.length > left.length && (!earlier.some(Boolean) || right.length > 3)) {
    return { ...read, side: 'before', anchors: [right], keep: Buffer.byteLength(suffix) };
  }
  const anchors = [left];
  while (anchors[0].length < DISTINCT_LENGTH && earlier.length) {
    const anchor = earlier.pop();
    if (anchor) anchors.unshift(anchor);
  }
  const beyond = right.slice(suffix.length);
  const reach = charsIn([{ kind: 'text', text: suffix || gap.chars[0] }]);
  return {
    side: 'after',
    anchors,
    keep: Buffer.byteLength(prefix),
    chars: difference(bothCases(reach), chars + EDGE) && suffix ? bothCases(chars + reach) : chars,
    max: max + suffix.length,
    startsWithDigit: gap.min > 0 && !difference(gap.first, DIGITS),
    stop: beyond && chars.includes(beyond[0]) ? beyond : '',
  };
}
