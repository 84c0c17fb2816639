import { aBoolean, aLimit, aSignal, type Rule } from '@kit/internal';
import { LIST_RULES, type ListOptions } from '../selection.js';

/** A directory is entered whether or not its name passes `pattern` and `extensions`. */
export interface WalkOptions extends ListOptions {
  /** How many levels to give; 1 is the root's own entries. Default: all. */
  maxDepth?: number;
  /** Treat a link as what it leads to. A broken or looping link stays a link. Default: `false`. */
  followLinks?: boolean;
  /** Ends the walk with the signal's reason. */
  signal?: AbortSignal;
}

export const WALK_RULES: Record<keyof WalkOptions, Rule> = {
  ...LIST_RULES,
  maxDepth: aLimit(0),
  followLinks: aBoolean,
  signal: aSignal,
};
