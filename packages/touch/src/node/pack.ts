import { aBoolean, aFunction, aSignal, decodeSavedText, type Rule } from '@kit/internal';
import { zipSync } from 'fflate';
import { type BundleContents, fold, type Member, NEUTRAL } from '../bundle/contents.js';
import { FOUR_NUMBERS, MANIFEST } from '../bundle/settings.js';
import type { Bundle } from '../bundle/types.js';
import { aBundle, verifyBundle } from '../bundle/verify.js';
import { checkArgument, checkOptions } from '../errors.js';
import { refuseErrors } from '../format/diagnostic.js';
import { schemaUrl } from '../format/version.js';
import { quantise } from './quantise.js';

/** The options of `packBundle`. */
export interface PackOptions {
  /** Reduce each PNG to 256 colours, with the optional package sharp. Default: true. */
  optimizeAssets?: boolean;
  /** Refuse a bundle that has errors. Default: true. */
  verify?: boolean;
  /** Four numbers, such as a build's `1.2.0.37`. Default: the bundle's own version. */
  version?: string;
  signal?: AbortSignal;
  onProgress?(progress: { done: number; total: number }): void;
}

/** The same for every file, so that the same project gives the same bytes. */
const FILE_TIME = new Date(2020, 0, 1);

const aVersion: Rule = {
  expected: 'four numbers such as 1.0.0.0',
  accepts: (value) => typeof value === 'string' && FOUR_NUMBERS.test(value),
};

export function jsonBytes(value: unknown): Uint8Array {
  return new TextEncoder().encode(`${JSON.stringify(value, null, 2)}\n`);
}

function manifestOf({ settings, images, context }: BundleContents, version: string): Uint8Array {
  const { layouts, assets, defaultLayout, versionName } = settings;
  return jsonBytes({
    $schema: schemaUrl('manifest', '2.0'),
    assets: images.size > 0 ? assets || '.' : undefined,
    contextFile: context && settings.context?.replaceAll(' ', '%20'),
    defaultLayout,
    layouts: layouts || '.',
    version,
    versionName,
  });
}

/** A listed region needs the files of its language too. */
function isWanted({ language }: Member, languages: string[] | undefined): boolean {
  const wanted = languages?.map(fold).flatMap((tag) => [tag, tag.split('-')[0]]);
  return language === NEUTRAL || wanted === undefined || wanted.includes(language);
}

/** UTF-8 stays as it is, with any mark. Other encodings become UTF-8. */
function asUtf8(bytes: Uint8Array): Uint8Array {
  const { text } = decodeSavedText(bytes);
  return new TextDecoder().decode(bytes) === text ? bytes : new TextEncoder().encode(text);
}

/** Every path to pack, in order: the context, the layouts, and the assets. */
function pathsOf(bundle: BundleContents): string[] {
  const { settings, files } = bundle;
  const pathsIn = (index: Map<string, Member[]>): string[] =>
    [...index.values()]
      .flat()
      .filter((member) => isWanted(member, settings.languages))
      .map(({ path }) => path)
      .sort();
  const byFolded = new Map([...files.keys()].map((path) => [fold(path), path]));
  const ifThere = (path: string): string[] => [byFolded.get(fold(path)) ?? []].flat();
  const images = pathsIn(bundle.images).flatMap((path) => [
    path,
    ...ifThere(path.replace(/png$/i, 'json')),
  ]);
  return [...ifThere(settings.context ?? ''), ...pathsIn(bundle.layouts), ...images];
}

/** Gives the bytes of a .takx file. */
export async function packBundle(bundle: Bundle, options: PackOptions = {}): Promise<Uint8Array> {
  checkArgument('the bundle', bundle, aBundle);
  checkOptions('packBundle', options, {
    optimizeAssets: aBoolean,
    verify: aBoolean,
    version: aVersion,
    signal: aSignal,
    onProgress: aFunction,
  });
  const { optimizeAssets = true, verify = true, signal, onProgress } = options;
  if (verify) {
    refuseErrors('BAD_BUNDLE', 'bundle', verifyBundle(bundle));
  }
  const paths = pathsOf(bundle as BundleContents);
  const version = options.version ?? bundle.version ?? '1.0.0.0';
  const entries: [string, Uint8Array][] = [
    [MANIFEST, manifestOf(bundle as BundleContents, version)],
  ];
  for (const path of paths) {
    signal?.throwIfAborted();
    const bytes = bundle.files.get(path) as Uint8Array;
    if (/\.png$/i.test(path)) {
      entries.push([path, optimizeAssets ? await quantise(path, bytes) : bytes]);
    } else {
      entries.push([path, asUtf8(bytes)]);
    }
    onProgress?.({ done: entries.length - 1, total: paths.length });
  }
  return zipSync(Object.fromEntries(entries), { mtime: FILE_TIME });
}
