import type { FileInfo } from '@kit/filehdl';
import { type Steps, unless } from '@kit/internal';
import { appendPath, dirName } from '@kit/path';
import { attempt, refusal } from '../errors.js';
import { statusSteps } from '../status.js';
import * as system from '../system.js';

/** Compares the directories themselves, so no link, mount or letter case can hide one. */
export function* refuseInside(
  action: string,
  from: string,
  source: FileInfo,
  to: string,
): Steps<void> {
  if (yield* attempt('examine', to, isInside(source, yield* nearestDirectory(to)))) {
    throw refusal('INSIDE_ITSELF', action, from, `${to} is the same directory, or inside it`);
  }
}

function* nearestDirectory(path: string): Steps<string> {
  let nearest = path;
  while (nearest !== dirName(nearest) && (yield* statusSteps(nearest)) !== 'directory') {
    nearest = dirName(nearest);
  }
  return nearest || '.';
}

function* isInside(directory: FileInfo, start: string): Steps<boolean> {
  // Windows resolves `..` in the text, before it follows any link.
  let path = process.platform === 'win32' ? yield* system.realPath(start) : start;
  let below: string | undefined;
  for (;;) {
    const identity = (yield* unless(['ACCESS_DENIED'], system.info(path)))?.identity;
    if (identity === undefined || identity === below || identity === directory.identity) {
      return identity === directory.identity;
    }
    below = identity;
    path = appendPath(path, '..');
  }
}
