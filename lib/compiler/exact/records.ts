// Conditions and actions, as native/core/rules/fields.c reads them.
import { PatternLimitError } from '../errors';
import type { Bytes } from '../file/bytes';
import { TIDYINGS, type Condition } from '../rule';
import { fixedTextOf, type Action, type Piece } from '../values';
import { marksOf } from './syntax';
import type { Tables } from './tables';

export const enum RecordFlag {
  ReadsMarks = 1,
  HasNarrower = 2,
  HasConditions = 4,
  HasTests = 8,
}

/** A place in the subject: a mark, and a distance after it. */
export type Place = [mark: number, distance: number];
export const [SUBJECT_START, SUBJECT_END] = [20, 21];
export const IS_FIELD = 0x80000000;

/** A template's actions say where their captures lie. */
export type PlacedAction = Omit<Action, 'pieces'> & {
  pieces: (Piece | { slice: [Place, Place] })[];
};

const [KEEPS_IF_EMPTY, BUILDS] = [0x40, 0x80];
const [STRING, SLICE, FIELD] = [1, 2, 3];
const [NAMES_FIELDS, NEGATED, NO_VALUE, MAX_PIECES] = [0x40, 0x80, 0xffffffff, 255];

export function writeConditions(out: Bytes, conditions: Condition[], tables: Tables): void {
  out.int(1, conditions.length);
  for (const { key, values, negate } of conditions) {
    const others = values.map((text) => /^\$\{(\w+)\}$/.exec(text)?.[1]);
    const flags = (negate ? NEGATED : 0) | (others.some(Boolean) ? NAMES_FIELDS : 0);
    out.int(1, tables.numberOfField(key) | flags).int(2, values.length);
    for (const [index, text] of values.entries()) {
      const other = others[index];
      if (other) out.int(4, IS_FIELD + tables.numberOfField(other));
      else out.int(4, text ? tables.numberOfValue(key, text.replaceAll('$$', '$')) : NO_VALUE);
    }
  }
}

function writePiece(out: Bytes, piece: PlacedAction['pieces'][number], tables: Tables): void {
  const between = ([start, end]: number[]): Bytes => out.int(1, SLICE, start, 0, end, 0);
  if (typeof piece === 'string') out.int(1, STRING).int(3, tables.numberOfString(piece));
  else if ('key' in piece) out.int(1, FIELD, tables.numberOfField(piece.key));
  else if ('slice' in piece) out.int(1, SLICE, ...piece.slice.flat());
  else if ('group' in piece) between(marksOf(piece.group));
  else between(piece.side === 'before' ? [SUBJECT_START, 0] : [1, SUBJECT_END]);
}

export function writeActions(out: Bytes, actions: PlacedAction[], tables: Tables): void {
  out.int(1, actions.length);
  for (const { key, pieces, tidying, keeps } of actions) {
    const [field, fixed] = [tables.numberOfField(key), fixedTextOf({ pieces: pieces as Piece[] })];
    if (pieces.length > MAX_PIECES) throw new PatternLimitError(`${key} has too many pieces`);
    if (pieces.length === 0) out.int(4, field);
    else if (fixed) out.int(1, field).int(3, 1 + tables.numberOfValue(key, fixed));
    else {
      out.int(
        1,
        BUILDS | (keeps ? KEEPS_IF_EMPTY : 0) | field,
        TIDYINGS.indexOf(tidying),
        pieces.length,
      );
      for (const piece of pieces) writePiece(out, piece, tables);
    }
  }
}
