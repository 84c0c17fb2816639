import { readFileSync } from 'node:fs';
import { defineConfig } from 'tsup';
import { esbuildScriptImports } from './scripts/script-imports.js';

interface Manifest {
  exports?: Record<string, string | { default: string }>;
  bin?: Record<string, string>;
  imports?: Record<string, string>;
}

function sourceOf(built: string): string {
  return built.replace('./dist/', 'src/').replace(/\.js$/, '.ts');
}

// tsup runs in each package's folder, so that package's manifest names the entries.
const manifest: Manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const libraries = Object.values(manifest.exports ?? {})
  .filter((target) => typeof target !== 'string')
  .map((target) => sourceOf(target.default));
const commands = Object.values(manifest.bin ?? {}).map(sourceOf);
const workers = Object.values(manifest.imports ?? {}).map(sourceOf);

export default defineConfig({
  entry: [...libraries, ...commands, ...workers],
  // The banner spares a user's tsconfig from having to name the library that `using` needs.
  dts: libraries.length > 0 && {
    entry: libraries,
    banner: '/// <reference lib="esnext.disposable" />',
  },
  format: 'esm',
  target: 'node20',
  removeNodeProtocol: false,
  clean: true,
  esbuildPlugins: [esbuildScriptImports],
});
