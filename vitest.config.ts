import { defineConfig } from 'vitest/config';
import { viteScriptImports } from './scripts/script-imports.js';

export default defineConfig({
  plugins: [viteScriptImports],
  test: {
    include: ['test/**/*.test.ts'],
    // Only a guard against hangs: tests sync real files and start real processes.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
