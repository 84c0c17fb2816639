import { FileError, type FileErrorCode } from '@kit/filehdl';
import {
  aFunction,
  argumentCheck,
  aSignal,
  describeValue,
  optionsCheck,
  type Rule,
} from '@kit/internal';
import { ResultSetError } from '@kit/resultset';

/** What went wrong. The README says when each occurs. */
export type SymbolsErrorCode =
  | 'AMBIGUOUS_NAME'
  | 'BAD_CONFIG'
  | 'BAD_PATTERN'
  | 'BAD_REWRITE'
  | 'BAD_RULES'
  | 'BAD_TYPE'
  | 'CONFLICT'
  | 'CORRUPT'
  | 'MISSING_DEPENDENCY'
  | 'NO_FRONT_END'
  | 'NOT_A_TABLE'
  | 'SYNTAX_ERROR'
  | 'UNFINISHED_MIGRATION'
  | 'UNKNOWN_SYMBOL'
  | 'UNSUPPORTED_FORMAT'
  | FileErrorCode;

/** The error that this package throws. */
export class SymbolsError extends Error {
  override readonly name = 'SymbolsError';
  readonly code: SymbolsErrorCode;

  constructor(code: SymbolsErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

/** Something that did not stop the work, but that a person should look at. */
export interface Warning {
  code:
    | 'UNKNOWN_SYMBOL'
    | 'NOT_REWRITTEN'
    | 'UNRESOLVED_IMPORT'
    | 'UNKNOWN_ENTRY'
    | 'CONFIG'
    | 'UNFINISHED_MIGRATION';
  /** Starts with the place, if there is one. */
  message: string;
  file?: string;
  line?: number;
}

/** The options of long work. */
export interface ProgressOptions {
  /** Ends the work with the signal's reason. */
  signal?: AbortSignal;
  /** Called after each step. */
  onProgress?: (progress: { done: number; total: number }) => void;
}

export const PROGRESS_RULES = { signal: aSignal, onProgress: aFunction };

/** The items, with a report after each and a look at the signal before each. */
export function* withProgress<Item>(
  items: readonly Item[],
  { signal, onProgress }: ProgressOptions,
): Generator<Item> {
  for (const [index, item] of items.entries()) {
    signal?.throwIfAborted();
    yield item;
    onProgress?.({ done: index + 1, total: items.length });
  }
  signal?.throwIfAborted();
}

/** `file` says which it is, as in "the table a.symbols". */
export function unsupportedVersion(file: string, found: unknown, known: number): SymbolsError {
  const message = `${file} has version ${describeValue(found)}, and this release reads ${known}`;
  return new SymbolsError('UNSUPPORTED_FORMAT', message);
}

/** Gives the failures of the disk this package's class. */
export function onDisk<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof FileError || error instanceof ResultSetError) {
      throw new SymbolsError(error.code as SymbolsErrorCode, error.message, { cause: error });
    }
    throw error;
  }
}

export const aName: Rule = {
  expected: 'a string that is not empty',
  accepts: (value) => typeof value === 'string' && value !== '',
};

export function aListOf(rule: Rule): Rule {
  return {
    expected: `an array, each item ${rule.expected}`,
    accepts: (value) => Array.isArray(value) && value.every(rule.accepts),
  };
}

export function either(first: Rule, second: Rule): Rule {
  return {
    expected: `${first.expected}, or ${second.expected}`,
    accepts: (value) => first.accepts(value) || second.accepts(value),
  };
}

export const checkOptions = optionsCheck(SymbolsError);
export const checkArgument = argumentCheck(SymbolsError);
