import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import ts from 'typescript-eslint';

export default defineConfig(
  { ignores: ['dist', 'runs', 'tests/fixtures'] },
  js.configs.recommended,
  ts.configs.recommended,
  {
    files: ['{frameworks,configs,loggers,experiments}/**/*.{ts,mts}'],
    extends: [ts.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/explicit-function-return-type': 'error',
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
    },
  },
  {
    files: ['{loggers/report,experiments/apps/viewer}/page/**/*.ts'],
    languageOptions: {
      parserOptions: { projectService: false, project: '.scripts/tsconfig.json' },
    },
  },
  {
    files: ['frameworks/**/*.ts'],
    rules: {
      // The core runs in browsers, and every random number comes from a seeded generator.
      'no-restricted-globals': ['error', 'process', 'Buffer', 'console'],
      'no-restricted-properties': ['error', { object: 'Math', property: 'random' }],
    },
  },
  {
    files: ['.scripts/*.mjs', '*.cjs', 'tests/**/*.{js,mjs}'],
    languageOptions: {
      globals: { process: 'readonly', console: 'readonly', URL: 'readonly', module: 'writable' },
    },
  },
);
