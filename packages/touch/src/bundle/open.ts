import { describeValue, type Rule } from '@kit/internal';
import { checkArgument } from '../errors.js';
import { BundleContents, fold } from './contents.js';
import { CONFIG, MANIFEST, readSettings, type Settings, usualSettings } from './settings.js';
import type { Bundle } from './types.js';
import { Allowance, badBundle, readZip } from './zip.js';

/** What file managers leave behind. */
export const LITTER = /(^|\/)(__MACOSX\/|\.[^/.]|thumbs\.db$|desktop\.ini$)/i;
// biome-ignore lint/suspicious/noControlCharactersInRegex: no file may have them in its name.
const UNSAFE_PART = /^$|[\x00-\x1f:]|[. ]$|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;

const aSource: Rule = {
  expected: "a .takx file's bytes, or a Map from paths to bytes",
  accepts: (value) =>
    value instanceof Uint8Array ||
    value instanceof ArrayBuffer ||
    (value instanceof Map &&
      [...value].every(([path, bytes]) => typeof path === 'string' && bytes instanceof Uint8Array)),
};

/** Each path stays inside its folder, and names a file of its own, on every system. */
export function safeFiles(entries: Iterable<[string, Uint8Array]>): Map<string, Uint8Array> {
  const files = new Map<string, Uint8Array>();
  const folded = new Set<string>();
  const allowance = new Allowance();
  for (const [name, bytes] of entries) {
    const path = name.replaceAll('\\', '/').replace(/^(\.\/)+/, '');
    if (path.split('/').some((part) => UNSAFE_PART.test(part))) {
      throw badBundle(`the path ${describeValue(name)} leads outside it, or is not a safe name`);
    }
    if (LITTER.test(path)) {
      continue;
    }
    if (folded.has(fold(path))) {
      throw badBundle(`it has ${describeValue(path)} twice, if case is ignored`);
    }
    allowance.take(path, bytes.length);
    folded.add(fold(path));
    files.set(path, bytes);
  }
  return files;
}

/** Zipping a folder puts its name before every path. */
function withoutOuterFolder(files: Map<string, Uint8Array>): Map<string, Uint8Array> {
  const paths = [...files.keys()];
  const outer = /^[^/]+\//.exec(paths[0] ?? '')?.[0];
  const isWrapped =
    outer !== undefined &&
    fold(outer) !== 'layouts/' &&
    paths.every((path) => path.startsWith(outer));
  return isWrapped
    ? new Map([...files].map(([path, bytes]) => [path.slice(outer.length), bytes]))
    : files;
}

function settingsOf(files: Map<string, Uint8Array>): Settings {
  const find = (name: string): Uint8Array | undefined =>
    [...files].find(([path]) => fold(path) === name)?.[1];
  for (const name of [MANIFEST, CONFIG] as const) {
    const bytes = find(name);
    if (bytes) {
      return readSettings(name, bytes);
    }
  }
  return usualSettings(find('context.json') !== undefined);
}

export function bundleOf(files: Map<string, Uint8Array>, settings: Settings): BundleContents {
  const bundle = new BundleContents(files, settings);
  if (bundle.layouts.size === 0) {
    throw badBundle(
      `it has no layout. Put one in ${settings.layouts || '.'}/neutral, as a .json file`,
    );
  }
  return bundle;
}

/** Opens a .takx file, or a folder's files by their paths. It works in a browser too. */
export function openBundle(
  source: Uint8Array | ArrayBuffer | ReadonlyMap<string, Uint8Array>,
): Bundle {
  checkArgument('the bundle', source, aSource);
  const entries =
    source instanceof Map
      ? source
      : readZip(source instanceof ArrayBuffer ? new Uint8Array(source) : (source as Uint8Array));
  const files = withoutOuterFolder(safeFiles(entries));
  return bundleOf(files, settingsOf(files));
}
