// Compiles stages of rules to the block that native/core/rules runs.
import type { OriginRun } from '../../detector/explain/origins';
import { PatternError, PatternLimitError, ruleErrorOf } from '../errors';
import { Bytes } from '../file/bytes';
import type { Condition, Rule, Stage, Values } from '../rule';
import { actionsOf } from '../values';
import { linkFirstVersion } from '../version1/link';
import { branchesOf, keysAnywhereOf } from './branches';
import { BranchFlag, writeCode, type CodeOptions } from './code';
import { MAX_CODE_SIZE, writeKeyTable, type Nominee } from './key-table';
import { KeyChooser } from './keys';
import { IS_FIELD, RecordFlag, writeActions, writeConditions } from './records';
import { EDGE, NOTHING, WORD, type UnitSet } from './sets';
import { Linker, type Step } from './steps';
import { oneCharacterOf, setOf, treeOf, withoutSharedRuns, type Tree } from './syntax';
import { Tables } from './tables';

/** The blocks that hold compiled rules. */
export interface CompiledRules {
  rules: Buffer;
  origins: OriginRun[];
}

const FEW_RULES = 12;
/** Bounds the time that compiling takes, and that any request can. */
const MAX_COST = 2_000_000;

/** The groups that a rule's values read. */
export function groupsOf(rule: Rule): Set<number> {
  const pieces = actionsOf(rule).flatMap((action) => action.pieces);
  return new Set(
    pieces.flatMap((piece) =>
      typeof piece === 'string' || 'key' in piece ? [] : 'group' in piece ? piece.group : 0,
    ),
  );
}

interface List {
  code: Bytes;
  /** Undefined if the rules are to be tried in turn. */
  chooser: KeyChooser | undefined;
  nominees: Nominee[];
  /** Where the code of each `and` and `unless` lies. Many rules may share one. */
  tests: Map<string, number[]>;
}

interface PlacedList {
  offset: number;
  /** Of each section, in the list's code. */
  ends: number[];
}

export class Program {
  readonly tables: Tables;
  private readonly origins: OriginRun[];
  private lastRecord = 0;
  private cost = 0;
  private readonly lists = new Map<object, PlacedList>();
  private readonly boundaries = new Map<string, { number: number; followsBreak: boolean }>();

  constructor(earlier?: CompiledRules) {
    this.tables = new Tables(earlier?.rules);
    this.origins = [...(earlier?.origins ?? [])];
  }

  /** The values that every answer starts with. */
  startWith(values: Values): void {
    const actions = new Bytes();
    writeActions(actions, actionsOf({ values }), this.tables);
    this.tables.directory.firstActions = this.place(actions);
  }

  /** `templates` is the offset of their graph. */
  add({ subject, sections }: Stage, templates = 0): void {
    const { tables } = this;
    const { offset, ends } = this.list(
      sections,
      sections.map(({ rules }) => rules),
    );
    const rows = new Bytes();
    sections.forEach(({ when }, index) => rows.int(4, ends[index], this.conditions(when)));
    const [name, decodes] =
      'part' in subject
        ? [IS_FIELD + tables.numberOfField(subject.part), 0]
        : [tables.numberOfString(subject.header), +!!subject.decodes];
    tables.rows.stages.int(4, name, decodes, templates, offset, this.place(rows), sections.length);
  }

  finish(): CompiledRules {
    return { rules: this.tables.finish(), origins: this.origins };
  }

  /** Adds bytes to the body, and gives their offset. */
  place(bytes: Bytes): number {
    return this.tables.body.raw(bytes.bytes()).length - bytes.length;
  }

  private codeOptions(ignoreCase: boolean): CodeOptions {
    return { ignoreCase, numberOf: (set) => this.tables.numberOfSet(set) };
  }

  private conditions(when: Condition[]): number {
    if (when.length === 0) return 0;
    const bytes = new Bytes();
    writeConditions(bytes, when, this.tables);
    return this.place(bytes);
  }

  /** Whatever has the same `identity` shares one list. */
  private list(identity: object, sections: Rule[][]): PlacedList {
    if (!this.lists.has(identity)) this.lists.set(identity, this.newList(sections));
    return this.lists.get(identity) as PlacedList;
  }

  private newList(sections: Rule[][]): PlacedList {
    const all = sections.flat();
    const list: List = {
      code: new Bytes(),
      chooser: isWorthSweeping(all) ? new KeyChooser(all.map((rule) => rule.pattern)) : undefined,
      nominees: [],
      tests: new Map(),
    };
    const { code, nominees } = list;
    const records: [rule: Rule, offset: number][] = [];
    const tests: [rule: Rule, at: number][] = [];
    const ends = sections.map((rules) => {
      for (const rule of rules) {
        blaming(rule, () => {
          const narrower = rule.narrower?.length
            ? this.list(rule.narrower, [rule.narrower]).offset
            : 0;
          this.pattern(list, rule, groupsOf(rule));
          records.push([rule, code.length]);
          tests.push([rule, this.record(code, rule, narrower)]);
        });
      }
      return code.length;
    });
    const rulesSize = code.length;
    for (const [rule, at] of tests) blaming(rule, () => this.tests(list, rule, at));
    const out = new Bytes().int(4, rulesSize);
    this.tables.need('mostKeys', writeKeyTable(out, nominees));
    const offset = this.place(out.raw(code.bytes()));
    for (const [rule, at] of records) this.noteOrigin(rule, offset + out.length - code.length + at);
    return { offset, ends };
  }

  private pattern(
    { code, chooser, nominees }: List,
    rule: Pick<Rule, 'pattern' | 'ignoreCase' | 'boundary' | 'isFirstVersion' | 'and'>,
    groups?: Set<number>,
  ): void {
    const { pattern, ignoreCase } = rule;
    const end: Step = { op: 'match' };
    const link = (tree: Tree): [Linker, Step] => {
      const linker = new Linker(ignoreCase);
      return [linker, linker.pattern(withoutSharedRuns(tree, ignoreCase), end)];
    };
    const tree = treeOf(pattern, ignoreCase, groups);
    const [linker, start] = rule.isFirstVersion
      ? linkFirstVersion(tree, ignoreCase, link)
      : link(tree);
    if ((this.cost += linker.cost) > MAX_COST)
      throw new PatternLimitError(`the patterns take over ${MAX_COST} steps in all`);
    const boundary = rule.boundary ? this.boundary(rule.boundary, ignoreCase) : undefined;
    const branches = branchesOf(start, !!boundary?.followsBreak, chooser);
    const entries = branches.map(({ start: first, isAnchored }) => {
      const opening = first.op === 'mark' ? first.next : first;
      const run = opening.op === 'set' ? opening.next : opening;
      const startsWithRun =
        run.op === 'run' && run.max === Infinity && 'set' in opening && opening.set === run.set;
      const flags =
        (ignoreCase ? BranchFlag.IgnoresCase : 0) |
        (isAnchored ? BranchFlag.Anchored : 0) |
        (startsWithRun ? BranchFlag.StartsWithRun : 0) |
        ((boundary?.number ?? 0) << BranchFlag.BoundaryShift);
      return { start: first, flags };
    });
    const { offsets, choiceCount } = writeCode(code, entries, {
      ...this.codeOptions(ignoreCase),
      end,
    });
    if (code.length >= MAX_CODE_SIZE)
      throw new PatternLimitError(`a section takes over ${MAX_CODE_SIZE} bytes`);
    const [needed] = rule.isFirstVersion ? [] : (rule.and ?? []);
    branches.forEach(({ keys, isAnchored }, index) => {
      if (needed && chooser) keys ??= keysAnywhereOf(link(treeOf(needed, ignoreCase))[1], chooser);
      nominees.push({ offset: offsets[index], keys, isAnchored });
    });
    this.tables.need('choiceCount', choiceCount);
    this.tables.need('frameCount', linker.frameCount);
  }

  /** Gives the offset of its tests, whose patterns are filled in later. */
  private record(code: Bytes, rule: Rule, narrower: number): number {
    const { conditions = [], and = [], unless = [] } = rule;
    const testCount = and.length + unless.length;
    code.int(
      1,
      (groupsOf(rule).size ? RecordFlag.ReadsMarks : 0) |
        (conditions.length ? RecordFlag.HasConditions : 0) |
        (testCount ? RecordFlag.HasTests : 0) |
        (narrower ? RecordFlag.HasNarrower : 0),
    );
    if (narrower) code.int(4, narrower);
    if (conditions.length) writeConditions(code, conditions, this.tables);
    if (testCount) code.int(2, testCount);
    const tests = code.length;
    for (let index = 0; index < testCount; index++)
      code.int(1, +(index >= and.length)).int(3, 0, 0);
    writeActions(code, actionsOf(rule), this.tables);
    return tests;
  }

  private tests(
    list: List,
    { and = [], unless = [], ignoreCase, isFirstVersion }: Rule,
    at: number,
  ): void {
    [...and, ...unless].forEach((pattern, index) => {
      const name = `${ignoreCase} ${isFirstVersion} ${pattern}`;
      if (!list.tests.has(name)) {
        const start = list.code.length;
        this.pattern(list, { pattern, ignoreCase, isFirstVersion });
        list.tests.set(name, [start, list.code.length]);
      }
      const [start, end] = list.tests.get(name) as number[];
      list.code.set(at + 7 * index + 1, 3, start);
      list.code.set(at + 7 * index + 4, 3, end);
    });
  }

  /** The matcher runs its body only after a character that ends one of its longer alternatives. */
  private boundary(
    pattern: string,
    ignoreCase: boolean,
  ): { number: number; followsBreak: boolean } {
    const known = this.boundaries.get(pattern);
    if (known) return known;
    const tree = treeOf(pattern, ignoreCase);
    let [sure, possible] = [NOTHING, NOTHING];
    for (const item of tree.kind === 'choice' ? tree.items : [tree]) {
      const set =
        item.kind === 'beside' && item.set === EDGE ? EDGE : oneCharacterOf(item, ignoreCase);
      if (set) sure = sure.with(set);
      else possible = possible.with(lastCharacterOf(item, ignoreCase));
    }
    const body = new Bytes();
    writeCode(
      body,
      [{ start: new Linker(ignoreCase).body(tree, true) }],
      this.codeOptions(ignoreCase),
    );
    const { tables } = this;
    tables.rows.boundaries
      .int(2, tables.numberOfSet(sure), tables.numberOfSet(possible))
      .int(4, this.place(body));
    const letters = WORD.others.with(setOf('_', false)).others;
    const boundary = {
      number: tables.countOf('boundaries'),
      followsBreak: !sure.with(possible).meets(letters),
    };
    this.boundaries.set(pattern, boundary);
    return boundary;
  }

  private noteOrigin(rule: Rule, record: number): void {
    const { source, file, place, pattern = rule.pattern } = rule.origin;
    let run = this.origins.at(-1);
    if (run?.[0] !== source || run[1] !== file || this.lastRecord === 0) {
      this.origins.push((run = [source, file, []]));
      this.lastRecord = 0;
    }
    run[2].push([record - this.lastRecord, place, pattern]);
    this.lastRecord = record;
  }
}

function isAnchored(tree: Tree): boolean {
  if (tree.kind === 'sequence') return tree.items.length > 0 && isAnchored(tree.items[0]);
  if (tree.kind === 'choice') return tree.items.every(isAnchored);
  return tree.kind === 'beside' && tree.behind && tree.set === EDGE;
}

/** A few patterns that can only match at the start are tried sooner than a text is swept. */
function isWorthSweeping(rules: Rule[]): boolean {
  const needsSearch = (rule: Rule): boolean =>
    !!(rule.and?.length || rule.unless?.length) ||
    !blaming(rule, () => isAnchored(treeOf(rule.pattern, rule.ignoreCase)));
  return rules.length > FEW_RULES || rules.some(needsSearch);
}

function lastCharacterOf(tree: Tree, ignoreCase: boolean): UnitSet {
  if (tree.kind === 'sequence') return lastCharacterOf(tree.items.at(-1) as Tree, ignoreCase);
  if (tree.kind === 'text') return setOf(tree.text.slice(-1), ignoreCase);
  if (tree.kind === 'set') return tree.set;
  throw new PatternError('each alternative of a boundary must end with a character');
}

function blaming<T>({ origin }: Rule, compile: () => T): T {
  try {
    return compile();
  } catch (error) {
    throw ruleErrorOf(error, { file: origin.file, line: Number(origin.place) || 1 });
  }
}
