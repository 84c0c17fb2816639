import type { FileType } from '@kit/filehdl';
import { quietly, type Steps, stagingName } from '@kit/internal';
import { appendPath, dirName, fileName } from '@kit/path';
import { attempt, refusal } from '../errors.js';
import { removeSteps } from '../remove.js';
import * as system from '../system.js';

/** Where one entry of a copy goes. */
export interface Destination {
  /** Its path once the copy is published. */
  final: string;
  /** Its path until then. */
  working: string;
  /**
   * - `merged`: a directory that exists already.
   * - `new`, `replacing`: staged under a name of its own, beside its final one.
   * - `nested`: inside a staged directory, with which it will be renamed.
   */
  kind: 'merged' | 'new' | 'replacing' | 'nested';
}

/**
 * Keeps a copy out of sight until all of it is written, so that a conflict, a full disk or a
 * signal leaves the target as it was.
 */
export class Stage {
  readonly #overwrite: boolean;
  /** By staging name. */
  readonly #staged = new Map<string, Destination>();

  constructor(overwrite: boolean) {
    this.#overwrite = overwrite;
  }

  /** A link, or a target above the source, can lead a walk to the copy in progress. */
  owns(name: string): boolean {
    return this.#staged.has(name);
  }

  *place(final: string, type: FileType, parent?: Destination): Steps<Destination> {
    if (parent && parent.kind !== 'merged') {
      return { final, working: appendPath(parent.working, fileName(final)), kind: 'nested' };
    }
    // Only the root may be a link: one further down would lead the copy out of the target.
    const existing = yield* attempt('examine', final, system.type(final, { followLinks: !parent }));
    if (existing === 'directory' && type === 'directory') {
      return { final, working: final, kind: 'merged' };
    }
    if (existing) {
      this.#checkReplaceable(final, existing, type);
    }
    const staging = stagingName();
    const working = appendPath(dirName(final), staging);
    const destination: Destination = { final, working, kind: existing ? 'replacing' : 'new' };
    this.#staged.set(staging, destination);
    return destination;
  }

  /** For an entry that could not be read, and so was never written. */
  withdraw({ working, kind }: Destination): void {
    if (kind !== 'nested') {
      this.#staged.delete(fileName(working));
    }
  }

  /** Gives the directories whose names changed. */
  *publish(): Steps<Set<string>> {
    const parents = new Set<string>();
    for (const [name, { working, final, kind }] of this.#staged) {
      yield* attempt(
        'write',
        final,
        system.rename(working, final, { overwrite: kind === 'replacing' }),
      );
      this.#staged.delete(name);
      parents.add(dirName(final) || '.');
    }
    return parents;
  }

  *discard(): Steps<void> {
    for (const { working } of this.#staged.values()) {
      yield* quietly(system.deleteFile(working));
      yield* quietly(removeSteps(working, { clear: true, force: true }));
    }
  }

  #checkReplaceable(path: string, existing: FileType, type: FileType): void {
    if (type === 'directory') {
      throw refusal('NOT_A_DIRECTORY', 'copy a directory to', path, 'a file or link has that name');
    }
    if (existing === 'directory' || existing === 'other') {
      throw refusal(
        'NOT_A_FILE',
        'copy a file to',
        path,
        'a directory, pipe or device has that name',
      );
    }
    if (!this.#overwrite) {
      throw refusal('ALREADY_EXISTS', 'copy to', path, 'it already exists');
    }
  }
}
