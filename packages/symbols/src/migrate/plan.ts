import { anInteger } from '@kit/internal';
import {
  checkOptions,
  PROGRESS_RULES,
  type ProgressOptions,
  SymbolsError,
  type Warning,
} from '../errors.js';
import type { Store } from '../table/store.js';
import { unifiedDiff } from './diff.js';
import type { FileChange, Problem } from './front-end.js';
import { writeChanges } from './write.js';

/** What a migration would do. */
export interface Plan {
  /** By path. */
  readonly changes: readonly FileChange[];
  /** The components that were not found, and the references that are left as they are. */
  readonly warnings: readonly Warning[];
  /** A unified diff with `context` lines around each change, 3 by default. */
  diff(options?: { context?: number }): string;
  /** Compiles the migrated code in memory, and gives the errors that the old code did not have. */
  check(): Problem[];
  /**
   * Writes every file, in the encoding that it has, or none of them. If it is killed between two
   * files, `finishMigration` does the rest.
   *
   * @throws {SymbolsError} `SOURCE_CHANGED` if a file is no longer as it was when it was loaded.
   */
  write(options?: ProgressOptions): void;
}

export function makePlan(store: Store, changes: FileChange[], warnings: Warning[]): Plan {
  function diffOf({ file, path, before, after }: FileChange, context: number): string {
    // With the mark, `git apply` finds the first line as it is on disk.
    const mark = store.source(file).hasMark ? '\ufeff' : '';
    return unifiedDiff(path, mark + before, mark + after, context);
  }

  return {
    changes,
    warnings,
    diff(options = {}) {
      checkOptions('diff', options, { context: anInteger(0) });
      return changes.map((change) => diffOf(change, options.context ?? 3)).join('');
    },
    check() {
      if (!store.frontEnd?.check) {
        throw new SymbolsError('NO_FRONT_END', "this table's front end cannot check code");
      }
      return store.frontEnd.check(changes);
    },
    write(options = {}) {
      checkOptions('write', options, PROGRESS_RULES);
      writeChanges(store.root, changes, options);
    },
  };
}
