import { readdir, readFile, stat } from 'node:fs/promises';
import { basename, dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { walk } from '@kit/dir';
import { aString, hasCode } from '@kit/internal';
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
import { attempt } from './failures.js';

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

async function fileAt(path: string, location: string): Promise<ProjectFile | undefined> {
  try {
    const status = await stat(location);
    return status.isFile()
      ? { path, location, size: status.size, modified: status.mtimeMs }
      : undefined;
  } catch (error) {
    return hasCode(error, 'ENOENT', 'ENOTDIR', 'ELOOP') ? undefined : Promise.reject(error);
  }
}

/** Follows a path whose case may be wrong, as its author's system did. */
async function locate(root: string, path: string): Promise<string> {
  let location = isAbsolute(path) ? resolve(sep) : root;
  for (const part of path.split('/').filter(Boolean)) {
    const names: string[] = await readdir(location).catch(() => []);
    location = resolve(
      location,
      names.includes(part) ? part : (names.find((name) => fold(name) === fold(part)) ?? part),
    );
  }
  return location;
}

async function* filesUnder(folder: string, prefix: string): AsyncGenerator<ProjectFile> {
  const isFolder = await stat(folder).then(
    (status) => status.isDirectory(),
    () => false,
  );
  for await (const entry of isFolder
    ? walk(folder, { maxDepth: DEEPEST, followLinks: true })
    : []) {
    const inner = relative(folder, entry.path).split(sep).join('/');
    const file =
      !LITTER.test(inner) && (await fileAt(prefix ? `${prefix}/${inner}` : inner, entry.path));
    if (file) {
      yield file;
    }
  }
}

/** What lies outside the folder gets a place inside the bundle. */
function inside(path: string | undefined, otherwise: string): string | undefined {
  return path !== undefined && leadsOutside(path) ? otherwise : path;
}

async function settingsIn(root: string): Promise<{ settings: Settings; file?: ProjectFile }> {
  // A project's own file comes first, since a manifest is only made from it.
  for (const name of [CONFIG, MANIFEST] as const) {
    const file = await fileAt(name, await locate(root, name));
    if (file) {
      new Allowance().take(name, file.size);
      return { settings: readSettings(name, await readFile(file.location)), file };
    }
  }
  return {
    settings: usualSettings((await fileAt('', await locate(root, 'context.json'))) !== undefined),
  };
}

export async function listProject(root: string): Promise<Project> {
  const { settings: given, file: settingsFile } = await settingsIn(root);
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
      : await fileAt(settings.context as string, await locate(root, given.context)),
  );
  for (const key of ['layouts', 'assets'] as const) {
    const folder = given[key];
    for await (const file of folder === undefined
      ? []
      : filesUnder(await locate(root, folder), settings[key] as string)) {
      add(file);
    }
  }
  return { settings, files: [...files.values()] };
}

/** A project's folder, if `path` is that or its takxconfig.json. */
export async function folderAt(path: string): Promise<string | undefined> {
  if ((await stat(path)).isDirectory()) {
    return resolve(path);
  }
  return [CONFIG, MANIFEST].includes(fold(basename(path))) ? resolve(dirname(path)) : undefined;
}

async function readTakx(path: string): Promise<Uint8Array> {
  const status = await stat(path);
  if (!status.isFile()) {
    throw new TouchError('BAD_BUNDLE', `${path} is not a file`);
  }
  if (status.size > LARGEST_BUNDLE) {
    throw new TouchError('TOO_LARGE', `${path} is larger than the limit of 256 MiB`);
  }
  return readFile(path);
}

/** Reads a .takx file, or a folder. In a folder, takxconfig.json says what belongs to the bundle. */
export async function readBundle(path: string): Promise<Bundle> {
  checkArgument('the path', path, aString);
  return attempt(`read ${path}`, async () => {
    const root = await folderAt(path);
    if (root === undefined) {
      return openBundle(await readTakx(path));
    }
    const { settings, files } = await listProject(root);
    const contents: [string, Uint8Array][] = [];
    for (const file of files) {
      contents.push([
        file.path,
        await attempt(`read ${file.location}`, () => readFile(file.location)),
      ]);
    }
    return bundleOf(safeFiles(contents), settings);
  });
}
