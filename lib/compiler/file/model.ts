import type { Profile, Target } from '../graph/node';

/** Names with this prefix are read by our engine alone. The digit is the version of their format. */
export const RESERVED = 'uagraph1.';
export const STAGES_PROPERTY = `${RESERVED}Stages`;
export const SHORTCUT_PROPERTY = `${RESERVED}Shortcut`;
export const stepsProperty = (component: number): string => `${RESERVED}Steps${component}`;

export const HEADER_SIZE = 182;
export const NODE_SIZE = 18;
export const NONE = 0xffffffff;

/** One search that our engine runs. Later stages change what earlier ones found. */
export interface Stage {
  header: string;
  /** Encoded: whether to ignore case, when to run, and what to search if not the header. */
  plan: string;
  root: Target;
}

/** Lets our engine skip the rules that a text has no key of. */
export interface Index {
  bytes: Buffer;
  /** The places in `bytes` that are to say where a target lies in the file. */
  jumps: [at: number, to: Target][];
}

/** Everything in a compiled file. */
export interface Model {
  product: string;
  copyright: string;
  /** YYYY-MM-DD. */
  published: string;
  /** By component: the graph that other engines run on User-Agent, and the default profile. */
  components: { root: Target; fallback: Profile }[];
  stages: Stage[];
  /** Encoded: the ids of the profiles that the shortcut refers to. */
  listedIds: string;
  /** Encoded: the templates that are tried before any stage. */
  shortcut?: string;
  index?: Index;
  /** Profiles to keep even if no graph leads to them. */
  profiles: Profile[];
}
