import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

// From dist/cli.js.
const FOLDER = new URL('../peers/', import.meta.url);

export function loadPeer<Module>(name: string): Module {
  return createRequire(FOLDER)(name);
}

export function installPeers(): void {
  const { dependencies } = JSON.parse(readFileSync(new URL('package.json', FOLDER), 'utf8'));
  const isInstalled = (name: string): boolean =>
    existsSync(new URL(`node_modules/${name}`, FOLDER));
  if (!Object.keys(dependencies).every(isInstalled)) {
    console.error('Installing the peers; better-sqlite3 may take minutes to compile.');
    execSync('npm ci', { cwd: FOLDER, stdio: ['ignore', 2, 2] });
  }
}
