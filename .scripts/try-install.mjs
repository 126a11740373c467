// Installs the package as a stranger would, from a tarball and from git, and uses each.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'monty-install-'));
const env = { ...process.env, MONTY_CACHE: join(scratch, 'cache') };
const npm = process.env.npm_execpath;
if (!npm) throw new Error('Start this through npm: npm run test:install');

/** @type {(cwd: string, ...words: string[]) => string} */
const node = (cwd, ...words) =>
  execFileSync(process.execPath, words, {
    cwd,
    env,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  });

/**
 * @param {string} name
 * @param {string} source what to give `npm install`
 * @returns {Promise<void>}
 */
async function tryInstalled(name, source) {
  const cwd = join(scratch, name);
  mkdirSync(cwd);
  writeFileSync(join(cwd, 'package.json'), '{ "private": true, "type": "module" }');
  node(
    cwd,
    npm ?? '',
    'install',
    '--no-audit',
    '--no-fund',
    '--prefer-offline',
    source,
    '@types/node@20',
  );
  const installed = join(cwd, 'node_modules', 'monty-ts');
  assert.deepEqual(
    readdirSync(installed)
      .filter((entry) => entry !== 'node_modules')
      .sort(),
    ['LICENSE', 'README.md', 'dist', 'package.json'],
  );
  const demo = node(
    cwd,
    npm ?? '',
    'exec',
    '--no',
    '--',
    'monty',
    'run',
    'demo',
    '--workers',
    '2',
    '--json',
  );
  assert.ok(JSON.parse(demo).correct_percent >= 90);

  const [, example] =
    /```ts\n(.*?)```/s.exec(readFileSync(join(root, 'docs', 'library.md'), 'utf8')) ?? [];
  const entries = ['', '/vision', '/simulator', '/navigation'].map(
    (entry) => `import 'monty-ts${entry}';\n`,
  );
  writeFileSync(join(cwd, 'example.ts'), entries.join('') + example);
  const checking = ['--strict', '--module', 'nodenext', '--target', 'es2023', '--types', 'node'];
  node(cwd, join(root, 'node_modules', 'typescript', 'bin', 'tsc'), ...checking, 'example.ts');
  assert.match(node(cwd, 'example.js'), /^can /);

  const main = join(installed, 'dist', 'experiments', 'apps', 'cli', 'main.js');
  const viewer = spawn(process.execPath, [main, 'view', '--no-open', '--json'], {
    cwd,
    env,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  try {
    const [printed] = await once(viewer.stdout, 'data', {
      signal: globalThis.AbortSignal.timeout(60_000),
    });
    const { url } = JSON.parse(String(printed));
    const page = await (await globalThis.fetch(url)).text();
    const [, script] = /<script[^>]* src="([^"]+)"/.exec(page) ?? [];
    assert.equal((await globalThis.fetch(new URL(script, url))).status, 200);
  } finally {
    viewer.kill();
  }
  console.log(`Installed from ${name}: the demo, the library and the viewer work.`);
}

try {
  const [{ filename }] = JSON.parse(
    node(root, npm, 'pack', '--json', '--pack-destination', scratch),
  );
  await tryInstalled('a-tarball', join(scratch, filename));
  await tryInstalled('git', `git+${pathToFileURL(root).href}`);
} finally {
  rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
}
