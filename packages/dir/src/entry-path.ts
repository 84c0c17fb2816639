import { fileName, removeSlash } from '@kit/path';
import { checkPath, refusal } from './errors.js';

/**
 * The path as the name of an entry that can be removed or renamed. A trailing slash goes, since
 * with one the system would follow a link.
 */
export function entryPath(action: string, path: string): string {
  checkPath(path);
  if (['', '.', '..'].includes(fileName(path))) {
    throw refusal('INVALID_ARGUMENT', action, path, 'it is a root, or ends in "." or ".."');
  }
  return removeSlash(path);
}
