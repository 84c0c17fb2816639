import { aString, runAsync, runSync, type Steps } from '@kit/internal';
import { type BundleContents, fold } from '../bundle/contents.js';
import { CONFIG, leadsOutside, MANIFEST, type Settings } from '../bundle/settings.js';
import type { Bundle } from '../bundle/types.js';
import { aBundle } from '../bundle/verify.js';
import { checkArgument } from '../errors.js';
import { schemaUrl } from '../format/version.js';
import { writeNewFolder } from './new-folder.js';
import { jsonBytes } from './pack.js';

export function configOf(settings: Settings): Uint8Array {
  const {
    layouts,
    assets,
    context,
    defaultLayout,
    languages,
    version = '1.0.0.0',
    versionName,
  } = settings;
  const at = (path: string | undefined): object | undefined =>
    path === undefined ? undefined : { path: `./${path.replaceAll(' ', '%20')}` };
  return jsonBytes({
    $schema: schemaUrl('takxconfig', '1'),
    layouts: { ...at(layouts), default: defaultLayout },
    assets: at(assets),
    context: at(context),
    languages,
    version,
    versionName,
  });
}

/** A path that leads out would make a later `pack` take in files from elsewhere on the machine. */
function confined(path: string | undefined): string | undefined {
  return path !== undefined && leadsOutside(path) ? undefined : path;
}

function* unpackSteps(bundle: Bundle, folder: string): Steps<void> {
  checkArgument('the bundle', bundle, aBundle);
  checkArgument('the folder', folder, aString);
  const { files, settings } = bundle as BundleContents;
  const own = [...files].filter(([path]) => ![MANIFEST, CONFIG].includes(fold(path)));
  const config = configOf({
    ...settings,
    assets: confined(settings.assets),
    context: confined(settings.context),
  });
  yield* writeNewFolder(folder, [[CONFIG, config], ...own]);
}

/** Writes a bundle as a project, into a folder that is new or empty. */
export function unpackBundle(bundle: Bundle, folder: string): Promise<void> {
  return runAsync(unpackSteps(bundle, folder));
}

/** The blocking form of {@link unpackBundle}. */
export function unpackBundleSync(bundle: Bundle, folder: string): void {
  runSync(unpackSteps(bundle, folder));
}
