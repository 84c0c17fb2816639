import { TouchError, type TouchErrorCode } from '../errors.js';

/** One fault in a layout or context file, and where it is. */
export interface Diagnostic {
  severity: 'error' | 'warning';
  /** A JSON pointer. It is empty for the file as a whole. */
  pointer: string;
  /** From 1. `undefined` if the source was an object. */
  line: number | undefined;
  column: number | undefined;
  /** What is wrong, and then what to do about it. */
  message: string;
  /** In a bundle, the file's path. From `validateLayout`, "context" if it is in that. */
  file?: string;
}

/** A diagnostic that has not been given its line. */
export interface Problem {
  pointer: string;
  problem: string;
  fix: string;
  isWarning?: boolean;
}

export function isError({ severity }: Diagnostic): boolean {
  return severity === 'error';
}

export function placeOf({ file, line, column, pointer }: Diagnostic): string {
  const place = [file, line, column].filter((part) => part !== undefined).join(':');
  return [place, pointer].filter(Boolean).join(' ');
}

/** Throws if any of them is an error. */
export function refuseErrors(code: TouchErrorCode, what: string, diagnostics: Diagnostic[]): void {
  const errors = diagnostics.filter(isError);
  if (errors.length > 0) {
    const place = placeOf(errors[0]);
    const more = errors.length > 1 ? ` (and ${errors.length - 1} more)` : '';
    const message = `bad ${what}${place && ` at ${place}`}: ${errors[0].message}${more}`;
    throw new TouchError(code, message, { diagnostics });
  }
}
