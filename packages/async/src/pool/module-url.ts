import { describeValue } from '@kit/internal';
import { AsyncError } from '../errors.js';

/** What `import()` needs, from a URL or an absolute path. */
export function toModuleUrl(module: string | URL): string {
  if (module instanceof URL) {
    return module.href;
  }
  if (typeof module === 'string') {
    if (process.getBuiltinModule('node:path').isAbsolute(module)) {
      return process.getBuiltinModule('node:url').pathToFileURL(module).href;
    }
    if (URL.canParse(module)) {
      return module;
    }
  }
  const expected = "an absolute path or a URL, such as new URL('./work.js', import.meta.url)";
  const message = `The worker module must be ${expected}, got ${describeValue(module)}`;
  throw new AsyncError('INVALID_ARGUMENT', message);
}
