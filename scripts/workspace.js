// The packages that are published, and what they need of each other.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

export function manifestIn(folder) {
  return JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
}

/** Each has its `name` without the scope, its `folder` and its `manifest`. */
export const published = ['packages', 'apps']
  .flatMap((parent) =>
    readdirSync(join(root, parent), { withFileTypes: true })
      .filter((entry) => entry.isDirectory())
      .map(({ name }) => ({ name, folder: join(root, parent, name) })),
  )
  .map((found) => ({ ...found, manifest: manifestIn(found.folder) }))
  .filter(({ manifest }) => !manifest.private);

export function packageNamed(name) {
  const found = published.find((one) => [one.name, one.manifest.name].includes(name));
  if (!found) {
    const known = published.map((one) => one.name).join(', ');
    throw new Error(`There is no package ${name}. The packages are: ${known}`);
  }
  return found;
}

/** These packages, and all of kit's that they depend on. */
export function withSiblings(names) {
  const needed = new Set(names.map(packageNamed));
  for (const { manifest } of needed) {
    for (const name of Object.keys(manifest.dependencies ?? {})) {
      if (name.startsWith('@kit/')) {
        needed.add(packageNamed(name));
      }
    }
  }
  return [...needed];
}

export function tarballOf({ name, manifest }) {
  return `kit-${name}-${manifest.version}.tgz`;
}
