import type { Steps } from '@kit/internal';
import { splitLayoutSet } from '../bundle/layout-set.js';
import { safeFiles } from '../bundle/open.js';
import { CONFIG, usualSettings } from '../bundle/settings.js';
import { schemaUrl } from '../format/version.js';
import { attemptSteps } from './failures.js';
import { writeNewFolder } from './new-folder.js';
import { jsonBytes } from './pack.js';
import { readWholeFile } from './read.js';
import { configOf } from './unpack.js';

/** Writes a layout set as a project, into a folder that is new or empty. */
export function* convertLayoutSet(file: string, folder: string): Steps<void> {
  const bytes = yield* attemptSteps('read', file, readWholeFile(file));
  const layouts = splitLayoutSet(bytes, file).map(([id, content]): [string, Uint8Array] => [
    `layouts/neutral/${id}.json`,
    jsonBytes({ $schema: schemaUrl('layout', '1'), content }),
  ]);
  const config = configOf(usualSettings(false));
  yield* writeNewFolder(folder, safeFiles([[CONFIG, config], ...layouts]));
}
