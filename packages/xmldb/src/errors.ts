import { CryptError } from '@kit/crypt';
import { anInteger, argumentCheck, optionsCheck } from '@kit/internal';
import { IsamError, type IsamErrorCode } from '@kit/isam';

/** What went wrong. The README says when each occurs. */
export type XmlDbErrorCode =
  | 'BAD_ENCODING'
  | 'DEFINITION_NOT_FOUND'
  | 'DOCUMENT_NOT_FOUND'
  | 'EXTERNAL_ENTITY'
  | 'IN_USE'
  | 'INVALID_DOCUMENT'
  | 'INVALID_STATE'
  | 'MALFORMED_XML'
  | 'PURGED_NAME'
  | 'UNDEFINED_NAME'
  | IsamErrorCode;

/** A place in XML or in a query. Both count from 1. */
export interface Place {
  line: number;
  column: number;
}

interface Details extends ErrorOptions, Partial<Place> {
  attribute?: string;
}

/** The error that this package throws. */
export class XmlDbError extends Error {
  override readonly name = 'XmlDbError';
  readonly code: XmlDbErrorCode;
  /** Where the XML or the query is at fault, if it is. Both count from 1. */
  readonly line: number | undefined;
  readonly column: number | undefined;
  /** The attribute of a definition that is at fault, such as `DictNumber`. */
  readonly attribute: string | undefined;

  constructor(code: XmlDbErrorCode, message: string, details: Details = {}) {
    super(message, details);
    this.code = code;
    this.line = details.line;
    this.column = details.column;
    this.attribute = details.attribute;
  }
}

export function errorAt(
  code: XmlDbErrorCode,
  { line, column }: Place,
  problem: string,
): XmlDbError {
  return new XmlDbError(code, `line ${line}, column ${column}: ${problem}`, { line, column });
}

/** Gives a failure of the store or a cipher as this package's own error, and any other as it is. */
export function asOwnError(cause: unknown): unknown {
  if (cause instanceof IsamError) {
    return new XmlDbError(cause.code, cause.message, { cause });
  }
  if (cause instanceof CryptError) {
    const code = (['WRONG_PASSWORD', 'INVALID_ARGUMENT'] as const).find(
      (one) => one === cause.code,
    );
    return new XmlDbError(code ?? 'CORRUPT', cause.message, { cause });
  }
  return cause;
}

export function guarded<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (cause) {
    throw asOwnError(cause);
  }
}

/** Guards each step of a loop, but not the loop's own body. */
export function* guardedLoop<Item>(items: Iterator<Item>): Generator<Item, void> {
  for (let step = guarded(() => items.next()); !step.done; step = guarded(() => items.next())) {
    yield step.value;
  }
}

export const checkOptions = optionsCheck(XmlDbError);
export const checkArgument = argumentCheck(XmlDbError);

export function checkId(id: unknown): void {
  checkArgument("a document's id", id, anInteger(0));
}
