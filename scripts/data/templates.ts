import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { rulesPath } from './own-rules';

/** The range of a version's first number; none for an Android model or build. */
export type Blank = [least: number, most: number] | undefined;

/** A user agent with blanks: `fixed` has the texts before, between and after them. */
export class Template {
  readonly fixed: string[];
  readonly blanks: Blank[];

  constructor(readonly text: string) {
    this.fixed = text.split(/\{[^}]+\}/);
    this.blanks = [...text.matchAll(/\{(?:(\d+)-(\d+)|\*)\}/g)].map(([, least, most]) =>
      least ? [+least, +most] : undefined,
    );
  }

  /** What to put in the blanks, each unlike the others. `place`, from 0 to 1, picks from the ranges. */
  fillings(place: number): string[] {
    return this.blanks.map((range, index) => {
      if (!range) return `Zq${index}j`;
      const separator = / OS [\d_]*$/.test(this.fixed[index]) ? '_' : '.';
      return [Math.round(range[0] + place * (range[1] - range[0])), index + 1, 7].join(separator);
    });
  }

  filled(fillings: string[]): string {
    return this.fixed.map((text, index) => text + (fillings[index] ?? '')).join('');
  }
}

export function readTemplates(): Template[] {
  const groups = parse(readFileSync(rulesPath('templates'), 'utf8')) as Record<
    'starts' | 'ends',
    string[]
  >[];
  return groups.flatMap(({ starts, ends }) =>
    starts.flatMap((start) => ends.map((end) => new Template(`${start} ${end}`))),
  );
}
