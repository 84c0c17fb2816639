import { attemptWith, explainSystemError } from '@kit/internal';
import { TouchError } from '../errors.js';

/** Words a failure of the system as "cannot `action`: reason". */
function failure(action: string, error: unknown): TouchError {
  if (error instanceof TouchError) {
    return error;
  }
  // @kit/dir and @kit/filehdl keep the system's own error as the cause.
  const { code, reason } = explainSystemError((error as Error).cause ?? error);
  const own = (error as { code?: string }).code;
  const shared = (['NOT_FOUND', 'ALREADY_EXISTS'] as const).find(
    (one) => one === code || one === own,
  );
  return new TouchError(shared ?? 'IO_ERROR', `cannot ${action}: ${reason}`, { cause: error });
}

export async function attempt<Result>(
  action: string,
  work: () => Promise<Result>,
): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw failure(action, error);
  }
}

export const attemptSteps = attemptWith((action, path, error) =>
  failure(`${action} ${path}`, error),
);
