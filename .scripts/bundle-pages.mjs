// Bundles the code that runs in browsers, which tsc leaves out.
import { buildSync } from 'esbuild';

buildSync({
  entryPoints: ['loggers/report/page/*.ts'],
  outdir: 'dist/loggers/report/page',
  format: 'esm',
  target: 'es2022',
  minify: true,
  logLevel: 'warning',
});
