import { aBoolean, aFunction, aSignal, type Rule } from '@kit/internal';
import type { WalkOptions } from '../walk/options.js';

/** What has been copied. The root is not counted. */
export interface TreeTotals {
  files: number;
  directories: number;
  links: number;
  bytes: number;
}

/** The options of `moveTree`. */
export interface MoveTreeOptions {
  /** Called after each entry that is copied. */
  onProgress?: (totals: TreeTotals) => void;
  /** Ends the work with the signal's reason, and leaves both sides as they were. */
  signal?: AbortSignal;
}

/** The options of `copyTree`. */
export interface CopyTreeOptions
  extends MoveTreeOptions,
    Pick<WalkOptions, 'filter' | 'followLinks' | 'onError'> {
  /** Replace files and links that exist. Default: `false`, which gives `ALREADY_EXISTS`. */
  overwrite?: boolean;
  /** Give the copies the originals' times. Default: `false`. */
  preserveTimes?: boolean;
  /** Give the copies the originals' owners, as far as that is allowed. Default: `false`. */
  preserveOwner?: boolean;
  /** Make names that share a file share its copy. Default: `false`. */
  preserveHardLinks?: boolean;
  /** Have everything on disk before returning. Default: only files that replace others. */
  flush?: boolean;
}

export const MOVE_RULES: Record<keyof MoveTreeOptions, Rule> = {
  onProgress: aFunction,
  signal: aSignal,
};

export const COPY_RULES: Record<keyof CopyTreeOptions, Rule> = {
  overwrite: aBoolean,
  filter: aFunction,
  followLinks: aBoolean,
  preserveTimes: aBoolean,
  preserveOwner: aBoolean,
  preserveHardLinks: aBoolean,
  flush: aBoolean,
  onError: aFunction,
  ...MOVE_RULES,
};
