// Installs and builds whatever is missing or stale, so any npm script can be a clone's first command.
import { spawnSync } from 'node:child_process';
import {
  chmodSync,
  existsSync,
  readdirSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const SOURCES = ['frameworks', 'configs', 'loggers', 'experiments', 'tsconfig.json', '.scripts'];
const BUILD_STAMP = 'dist/.built';

/**
 * @param {string} path relative to the package
 * @returns {number} when it, or anything in it, last changed; 0 if it is absent
 */
function changedAt(path) {
  if (!existsSync(join(root, path))) return 0;
  const stats = statSync(join(root, path));
  const children = stats.isDirectory() ? readdirSync(join(root, path)) : [];
  return Math.max(stats.mtimeMs, ...children.map((child) => changedAt(join(path, child))));
}

/**
 * @param {string} announcement
 * @param {string[]} nodeArguments
 * @returns {void}
 */
function runNode(announcement, nodeArguments) {
  console.error(announcement);
  const { status } = spawnSync(process.execPath, nodeArguments, { cwd: root, stdio: [0, 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

const stale = changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json');
if (stale && !process.argv.includes('--installed')) {
  const npm = process.env.npm_execpath;
  if (!npm) throw new Error('Start this through npm: npm run build');
  const flags = ['--include=dev', '--ignore-scripts', '--no-audit', '--no-fund'];
  runNode('Installing packages…', [npm, 'ci', ...flags]);
}

if (
  process.argv.includes('--rebuild') ||
  changedAt(BUILD_STAMP) < Math.max(...SOURCES.map(changedAt))
) {
  const started = new Date();
  rmSync(join(root, 'dist'), { recursive: true, force: true });
  runNode('Building…', ['node_modules/typescript/bin/tsc']);
  runNode('Bundling the pages…', ['.scripts/bundle-pages.mjs']);
  chmodSync(join(root, 'dist/experiments/apps/cli/main.js'), 0o755);
  writeFileSync(join(root, BUILD_STAMP), '');
  // A file saved during the build may not be in it.
  utimesSync(join(root, BUILD_STAMP), started, started);
}
