import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['tests/**/*.test.ts'],
    globalSetup: './tests/support/shared-cache.js',
    maxWorkers: '100%',
    // Generous, because speed is the benchmark's business and a busy machine is no failure.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    reporters: ['default', './tests/support/skip-reporter.js'],
  },
});
