// Lists folders, on a worker thread.
import { createHash } from 'node:crypto';
import { type DirError, scanDirSync } from '@kit/dir';
import { type FileInfo, fileInfoSync } from '@kit/filehdl';
import { toWtf8 } from '@kit/internal';
import { fileName } from '@kit/path';
import { CabinetError } from '../errors.js';
import { type Failure, failureOf, hasVanished } from './failure.js';
import { type Ignore, type IgnoreTest, ignoreTest } from './ignore.js';
import { packStamps, type Stamp, stampOf } from './stamp.js';

export interface ListJob {
  path: string;
  /** The device that the folder was seen on. */
  device: number;
  /** Of the listing that the catalogue has. */
  digest: string | null;
  ignore: Ignore;
}

export interface Listing {
  folders: { name: string; device: number }[];
  /** Left out if the digest is the job's, so an unchanged folder costs the catalogue nothing. */
  files: { names: string[]; stamps: Float64Array } | undefined;
  digest: string;
  count: number;
  bytes: number;
  /** Entries that are there, but could not be examined. */
  unreadable: { name: string; message: string }[];
}

/** Throws if a folder has gone with its disk, which must not pass for its files being deleted. */
export function checkStillMounted(path: string, device: number): void {
  if (fileInfoSync(path).device !== device) {
    throw new CabinetError('UNREACHABLE_ROOT', `cannot read ${path}: its disk was unplugged`);
  }
}

function digestOf(names: string[], stamps: Float64Array): string {
  const text = toWtf8(`${names.join('/')}\0`);
  return createHash('sha256').update(text).update(stamps).digest('base64').slice(0, 22);
}

function unreadableOf(errors: DirError[], isIgnored: IgnoreTest): Listing['unreadable'] {
  return errors
    .filter((error) => !hasVanished(error))
    .map((error) => ({ name: fileName(error.path ?? ''), message: error.message }))
    .filter(({ name }) => !isIgnored(name, true));
}

function listFolder({ path, device, digest, ignore }: ListJob, ownFiles: string[]): Listing {
  const errors: DirError[] = [];
  const entries = scanDirSync(path, { stats: true, onError: (error) => errors.push(error) });
  if (entries.length === 0 || errors.length > 0) {
    checkStillMounted(path, device);
  }
  const isIgnored = ignoreTest(ignore, path);
  const folders: Listing['folders'] = [];
  const names: string[] = [];
  const files: Stamp[] = [];
  for (const entry of entries) {
    const { name, type } = entry;
    const info = entry.stats as FileInfo;
    if (type === 'directory' && !isIgnored(name, true)) {
      folders.push({ name, device: info.device });
    } else if (type === 'file' && !isIgnored(name, false) && !ownFiles.includes(entry.path)) {
      names.push(name);
      files.push(stampOf(info));
    }
  }
  const stamps = packStamps(files);
  const found = digestOf(names, stamps);
  return {
    folders,
    files: found === digest ? undefined : { names, stamps },
    digest: found,
    count: files.length,
    bytes: files.reduce((sum, { size }) => sum + size, 0),
    unreadable: errors.length > 0 ? unreadableOf(errors, isIgnored) : [],
  };
}

/** `ownFiles` are the catalogue's, which are left out. */
export function listFolders(task: { jobs: ListJob[]; ownFiles: string[] }): (Listing | Failure)[] {
  return task.jobs.map((job) => {
    try {
      return listFolder(job, task.ownFiles);
    } catch (error) {
      return failureOf(error);
    }
  });
}
