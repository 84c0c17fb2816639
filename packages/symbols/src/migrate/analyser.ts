import { aFunction, anInteger, oneOf } from '@kit/internal';
import { aSymbolOrName } from '../audit/lists.js';
import { append, remembered } from '../collections.js';
import {
  aListOf,
  checkArgument,
  checkOptions,
  PROGRESS_RULES,
  type ProgressOptions,
  SymbolsError,
  type Warning,
  withProgress,
} from '../errors.js';
import { onlyMatch } from '../table/find.js';
import { type ReferenceRole, ROLES } from '../table/reference.js';
import type { Source } from '../table/source.js';
import type { Store } from '../table/store.js';
import type { CodeSymbol, SymbolNode } from '../table/symbol.js';
import { type SymbolTable, storeOf } from '../table/table.js';
import { applyEdits, type Edit } from './edits.js';
import type { FileChange, Rewriter } from './front-end.js';
import { makePlan, type Plan } from './plan.js';
import { renameEdits } from './renames.js';
import { byPlace, isReachedThrough, notRewritten, otherRoute, siteOf } from './sites.js';
import { surfaceEdits } from './surfaces.js';
import { type Findings, makeUse, type Use } from './use.js';

/** Rewrites one reference through the methods of `use`, or leaves it. It must not be `async`. */
export type Transform = (use: Use) => unknown;

/** The options of `scan`. */
export interface ScanOptions extends ProgressOptions {
  /** The references to visit. Default: the uses, and not declarations, imports or comments. */
  roles?: readonly ReferenceRole[];
}

interface Mark {
  component: number;
  holder?: SymbolNode;
}

const PLAIN_TEXT: Rewriter = {
  join(pieces, imports) {
    if (Object.keys(imports).length > 0) {
      throw new SymbolsError('NO_FRONT_END', "this table's front end cannot add imports");
    }
    return pieces.map(({ text }) => text).join('');
  },
  fit: (_span, text) => text,
  finish: (text) => text,
};

/**
 * Migrates the code of a table.
 *
 * @example
 * const analyser = new Analyser(symbols);
 * analyser.mark(1, ['node:util.isArray']);
 * analyser.scan(1, (use) => use.applyPattern('Array.isArray($1)'));
 * analyser.plan().write();
 */
export class Analyser {
  /** Those of `mark` and `scan`. A plan has these and its own. */
  readonly warnings: Warning[] = [];
  readonly #store: Store;
  readonly #migrations = new Map<number, { size: number; marks: Map<SymbolNode, Mark[]> }>();
  #edits: Edit[] = [];

  /** @throws {SymbolsError} `NO_FRONT_END` for a table of a language that came from a file. */
  constructor(table: SymbolTable) {
    this.#store = storeOf(table);
    if (this.#store.language !== undefined && !this.#store.frontEnd) {
      const message = 'a saved table has no syntax to migrate; load the project itself';
      throw new SymbolsError('NO_FRONT_END', message);
    }
  }

  /**
   * Marks components for a migration, after any that it has, and gives their symbols. One that is
   * not there gives `undefined` and a warning.
   */
  mark(
    migration: number,
    components: readonly (CodeSymbol | string)[],
  ): (CodeSymbol | undefined)[] {
    checkArgument('migration', migration, anInteger(0));
    checkArgument('components', components, aListOf(aSymbolOrName));
    const matches = components.map((component) => onlyMatch(this.#store, component));
    const marked = remembered(this.#migrations, migration, () => ({ size: 0, marks: new Map() }));
    for (const [index, match] of matches.entries()) {
      const component = marked.size++;
      if (match) {
        append(marked.marks, match.symbol, { component, holder: match.holder });
      } else {
        this.warnings.push(unknownSymbol(components[index] as string));
      }
    }
    return matches.map((match) => match?.symbol);
  }

  /**
   * Calls `transform` for each reference to a component of the migration, by file and place, and
   * gives the number of them that it edited. If it throws, none of this scan's edits are kept.
   */
  scan(migration: number, transform: Transform, options: ScanOptions = {}): number {
    checkArgument('transform', transform, aFunction);
    checkOptions('scan', options, { ...PROGRESS_RULES, roles: aListOf(oneOf(ROLES)) });
    const marks = this.#migrations.get(migration)?.marks;
    if (!marks) {
      throw new SymbolsError('INVALID_ARGUMENT', `nothing is marked as migration ${migration}`);
    }
    const references = [...marks.keys()]
      .flatMap((symbol) => symbol.references)
      .filter(({ isUse, role }) => options.roles?.includes(role) ?? isUse);
    const findings: Findings = { edits: [], warnings: [] };
    let edited = 0;
    for (const reference of withProgress(references.sort(byPlace), options)) {
      const site = siteOf(this.#store, reference);
      const candidates = marks.get(reference.symbol) ?? [];
      const mark = candidates.find(({ holder }) => isReachedThrough(site, holder));
      if (!mark) {
        const reason = site.obstacle ?? otherRoute(candidates[0].holder);
        findings.warnings.push(notRewritten(reference, reason));
        continue;
      }
      const before = findings.edits.length;
      const result = transform(makeUse(this.#store, reference, site, mark.component, findings));
      if (result instanceof Promise) {
        result.catch(() => {});
        throw new SymbolsError('INVALID_ARGUMENT', 'a transform must not be async');
      }
      edited += Number(findings.edits.length > before);
    }
    this.#edits = this.#edits.concat(findings.edits);
    for (const warning of findings.warnings) {
      this.warnings.push(warning);
    }
    return edited;
  }

  /**
   * Composes the edits of the scans with the table's patterns and renames. It writes nothing.
   *
   * @throws {SymbolsError} `CONFLICT`, or `BAD_REWRITE` if the result would not be valid code.
   */
  plan(options: ProgressOptions = {}): Plan {
    checkOptions('plan', options, PROGRESS_RULES);
    const store = this.#store;
    const surfaces = surfaceEdits(store);
    const bySource = new Map<Source, Edit[]>();
    for (const edit of this.#edits.concat(surfaces.edits, renameEdits(store))) {
      append(bySource, edit.source, edit);
    }
    const changes: FileChange[] = [];
    const files = [...bySource].sort(([a], [b]) => (a.path < b.path ? -1 : 1));
    for (const [source, edits] of withProgress(files, options)) {
      const { file, path, text: before } = source;
      const after = applyEdits(source, edits, store.frontEnd?.rewriter?.(file) ?? PLAIN_TEXT);
      if (after !== before) {
        changes.push({ file, path, before, after });
      }
    }
    return makePlan(store, changes, this.warnings.concat(surfaces.warnings));
  }
}

export function unknownSymbol(name: string): Warning {
  const message = `${name} is not in the project, or in a library that it imports`;
  return { code: 'UNKNOWN_SYMBOL', message };
}
