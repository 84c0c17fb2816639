import { explainSystemError } from '@kit/internal';
import { TouchError } from '../errors.js';

/** Runs calls to the file system, and words their failure as "cannot `action`: reason". */
export async function attempt<Result>(
  action: string,
  work: () => Promise<Result>,
): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof TouchError) {
      throw error;
    }
    // @kit/dir and @kit/filehdl keep the system's own error as the cause.
    const { code, reason } = explainSystemError((error as Error).cause ?? error);
    const own = (error as { code?: string }).code;
    const shared = (['NOT_FOUND', 'ALREADY_EXISTS'] as const).find(
      (one) => one === code || one === own,
    );
    throw new TouchError(shared ?? 'IO_ERROR', `cannot ${action}: ${reason}`, { cause: error });
  }
}
