import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // Only a guard against hangs: tests sync real files and start real processes.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
