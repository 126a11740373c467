// Bundles the code that runs in browsers, which tsc leaves out.
import { buildSync } from 'esbuild';

/** @type {import('esbuild').BuildOptions} */
const common = { bundle: true, format: 'esm', target: 'es2022', minify: true, logLevel: 'warning' };

buildSync({
  ...common,
  entryPoints: ['loggers/report/page/*.ts'],
  outdir: 'dist/loggers/report/page',
});

buildSync({
  ...common,
  entryPoints: ['index.html', 'style.css', 'main.ts'].map(
    (file) => `experiments/apps/viewer/page/${file}`,
  ),
  loader: { '.html': 'copy' },
  outdir: 'dist/experiments/apps/viewer/public',
});
