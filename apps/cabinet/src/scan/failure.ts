import { isExpected } from '../errors.js';

/** Why one file or folder could not be read. It crosses threads in place of a result. */
export interface Failure {
  code: string;
  message: string;
}

export function failureOf(error: unknown): Failure {
  if (!isExpected(error)) {
    throw error;
  }
  return { code: error.code, message: error.message };
}

export function isFailure(result: object): result is Failure {
  return 'code' in result;
}

export function hasVanished({ code }: Failure): boolean {
  return code === 'NOT_FOUND' || code === 'NOT_A_DIRECTORY' || code === 'NOT_A_FILE';
}
