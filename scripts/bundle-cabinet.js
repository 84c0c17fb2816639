// An install from git gets only the root package, whose siblings are on no registry. So this puts
// Cabinet and kit's packages into the root's own `dist`. Other packages stay dependencies.
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { manifestIn, packageNamed, root } from './workspace.js';

const { folder, manifest } = packageNamed('cabinet');
const dist = join(root, 'dist');

rmSync(dist, { recursive: true, force: true });
await build({
  entryPoints: ['cli.js', 'worker.js'].map((file) => join(folder, 'dist', file)),
  outdir: join(dist, 'cabinet'),
  external: Object.keys(manifestIn(root).dependencies),
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  logLevel: 'error',
});

// Cabinet finds its version and its worker through the manifest above its code.
const { version, description, type } = manifest;
const imports = { '#worker': './cabinet/worker.js' };
writeFileSync(join(dist, 'package.json'), JSON.stringify({ version, description, type, imports }));
