import { basename, dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { aString, runAsync, runSync, type Steps, unless } from '@kit/internal';
import { fold } from '../bundle/contents.js';
import { bundleOf, LITTER, openBundle, safeFiles } from '../bundle/open.js';
import {
  CONFIG,
  leadsOutside,
  MANIFEST,
  readSettings,
  type Settings,
  usualSettings,
} from '../bundle/settings.js';
import type { Bundle } from '../bundle/types.js';
import { Allowance, LARGEST_BUNDLE } from '../bundle/zip.js';
import { checkArgument, TouchError } from '../errors.js';
import { attemptSteps } from './failures.js';
import * as system from './system.js';

/** Language, region, scale and file. */
const DEEPEST = 4;

export interface ProjectFile {
  /** Within the bundle. */
  path: string;
  location: string;
  size: number;
  modified: number;
}

/** A bundle's folder, listed but not yet read. */
export interface Project {
  settings: Settings;
  files: ProjectFile[];
}

function* fileAt(path: string, location: string): Steps<ProjectFile | undefined> {
  const status = yield* unless(['ENOENT', 'ENOTDIR', 'ELOOP'], system.stat(location));
  return status?.isFile()
    ? { path, location, size: status.size, modified: status.mtimeMs }
    : undefined;
}

function* ifPossible<Result>(steps: Steps<Result>): Steps<Result | undefined> {
  try {
    return yield* steps;
  } catch {
    return undefined;
  }
}

/** Follows a path whose case may be wrong, as its author's system did. */
function* locate(root: string, path: string): Steps<string> {
  let location = isAbsolute(path) ? resolve(sep) : root;
  for (const part of path.split('/').filter(Boolean)) {
    const names = (yield* ifPossible(system.readdir(location))) ?? [];
    location = resolve(
      location,
      names.includes(part) ? part : (names.find((name) => fold(name) === fold(part)) ?? part),
    );
  }
  return location;
}

function* filesUnder(
  folder: string,
  prefix: string,
  take: (file: ProjectFile | undefined) => void,
): Steps<void> {
  if (!(yield* ifPossible(system.stat(folder)))?.isDirectory()) {
    return;
  }
  yield* system.visitEach(folder, { maxDepth: DEEPEST, followLinks: true }, function* ({ path }) {
    const inner = relative(folder, path).split(sep).join('/');
    if (!LITTER.test(inner)) {
      take(yield* fileAt(prefix ? `${prefix}/${inner}` : inner, path));
    }
  });
}

/** What lies outside the folder gets a place inside the bundle. */
function inside(path: string | undefined, otherwise: string): string | undefined {
  return path !== undefined && leadsOutside(path) ? otherwise : path;
}

function* settingsIn(root: string): Steps<{ settings: Settings; file?: ProjectFile }> {
  // A project's own file comes first, since a manifest is only made from it.
  for (const name of [CONFIG, MANIFEST] as const) {
    const file = yield* fileAt(name, yield* locate(root, name));
    if (file) {
      new Allowance().take(name, file.size);
      return { settings: readSettings(name, yield* system.readFile(file.location)), file };
    }
  }
  return {
    settings: usualSettings((yield* fileAt('', yield* locate(root, 'context.json'))) !== undefined),
  };
}

export function* listProject(root: string): Steps<Project> {
  const { settings: given, file: settingsFile } = yield* settingsIn(root);
  const settings = {
    ...given,
    layouts: inside(given.layouts, 'layouts') as string,
    assets: inside(given.assets, 'assets'),
    context: inside(given.context, basename(given.context ?? '')),
  };
  const files = new Map<string, ProjectFile>();
  const allowance = new Allowance();
  function add(file: ProjectFile | undefined): void {
    if (file && !files.has(file.path)) {
      allowance.take(file.path, file.size);
      files.set(file.path, file);
    }
  }
  add(settingsFile);
  add(
    given.context === undefined
      ? undefined
      : yield* fileAt(settings.context as string, yield* locate(root, given.context)),
  );
  for (const key of ['layouts', 'assets'] as const) {
    const folder = given[key];
    if (folder !== undefined) {
      yield* filesUnder(yield* locate(root, folder), settings[key] as string, add);
    }
  }
  return { settings, files: [...files.values()] };
}

/** A project's folder, if `path` is that or its takxconfig.json. */
export function* folderAt(path: string): Steps<string | undefined> {
  if ((yield* system.stat(path)).isDirectory()) {
    return resolve(path);
  }
  return [CONFIG, MANIFEST].includes(fold(basename(path))) ? resolve(dirname(path)) : undefined;
}

export function* readWholeFile(path: string): Steps<Uint8Array> {
  const status = yield* system.stat(path);
  if (!status.isFile()) {
    throw new TouchError('BAD_BUNDLE', `${path} is not a file`);
  }
  if (status.size > LARGEST_BUNDLE) {
    throw new TouchError('TOO_LARGE', `${path} is larger than the limit of 256 MiB`);
  }
  return yield* system.readFile(path);
}

function* bundleAt(path: string): Steps<Bundle> {
  const root = yield* folderAt(path);
  if (root === undefined) {
    return openBundle(yield* readWholeFile(path));
  }
  const { settings, files } = yield* listProject(root);
  const contents: [string, Uint8Array][] = [];
  for (const { path, location } of files) {
    contents.push([path, yield* attemptSteps('read', location, system.readFile(location))]);
  }
  return bundleOf(safeFiles(contents), settings);
}

function* readSteps(path: string): Steps<Bundle> {
  checkArgument('the path', path, aString);
  return yield* attemptSteps('read', path, bundleAt(path));
}

/** Reads a .takx file, or a folder. In a folder, takxconfig.json says what belongs to the bundle. */
export function readBundle(path: string): Promise<Bundle> {
  return runAsync(readSteps(path));
}

/** The blocking form of {@link readBundle}. */
export function readBundleSync(path: string): Bundle {
  return runSync(readSteps(path));
}
