// Makes `import text from './file.ts?script'` give that file and its imports as one script.
// With `?page-script` it is built for a browser, as is a style sheet with `?page-style`. Code for
// another thread or a page is written and checked like any other, and shipped as a string.
import { resolve } from 'node:path';
import { build } from 'esbuild';

const SUFFIX = /\?(script|page-script|page-style)$/;

async function bundle(path) {
  const { outputFiles } = await build({
    entryPoints: [path.replace(SUFFIX, '')],
    bundle: true,
    format: 'iife',
    ...(path.endsWith('?script')
      ? { platform: 'node', target: 'node20' }
      : { platform: 'browser', target: 'es2022', minify: true }),
    write: false,
  });
  return outputFiles[0].text;
}

export const esbuildScriptImports = {
  name: 'script-imports',
  setup(bundler) {
    // The path shows in the output, so it stays relative.
    bundler.onResolve({ filter: SUFFIX }, ({ path, resolveDir }) => ({
      path,
      namespace: 'script',
      pluginData: resolve(resolveDir, path),
    }));
    bundler.onLoad({ filter: SUFFIX, namespace: 'script' }, async ({ pluginData }) => ({
      contents: await bundle(pluginData),
      loader: 'text',
    }));
  },
};

export const viteScriptImports = {
  name: 'script-imports',
  enforce: 'pre',
  async load(id) {
    return SUFFIX.test(id) ? `export default ${JSON.stringify(await bundle(id))};` : undefined;
  },
};
