import { execFile } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import ts from 'typescript';
import { monty } from './command.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** The fenced blocks of one language on a page, such as `docs/meshes.md`, in order. */
export function examplesIn(page, language) {
  const text = readFileSync(join(ROOT, page), 'utf8').replaceAll('\r\n', '\n');
  const blocks = [...text.matchAll(/^```(\w*)\n(.*?)^```$/gms)];
  const wanted = blocks.filter((block) => block[1] === language).map((block) => block[2]);
  if (wanted.length === 0) throw new Error(`${page} has no ${language} example.`);
  return wanted;
}

/** Runs each `monty …` line of a block in a folder, and returns what each printed. A failure throws. */
export async function runCommandExample(block, cwd, env = {}) {
  const lines = block.replaceAll('\\\n', ' ').split('\n');
  const printed = [];
  for (const line of lines.filter((each) => /^(npx )?monty /.test(each))) {
    const [command, saveAs] = line.replace(/\s+#.*/, '').split(' > ');
    const words = command.match(/"[^"]*"|\S+/g).map((word) => word.replace(/^"(.*)"$/, '$1'));
    const result = await monty(words.slice(words.indexOf('monty') + 1), { cwd, env });
    if (result.code !== 0) throw new Error(`${line}\nexited ${result.code}: ${result.stderr}`);
    if (saveAs) writeFileSync(join(cwd, saveAs.trim()), result.stdout);
    printed.push(result.stdout);
  }
  if (printed.length === 0) throw new Error(`There is no command in:\n${block}`);
  return printed;
}

/** Makes the built package importable by name from a folder. */
export function linkPackage(cwd) {
  const link = join(cwd, 'node_modules', 'monty-ts');
  mkdirSync(join(cwd, 'node_modules'), { recursive: true });
  if (!existsSync(link)) symlinkSync(ROOT, link, 'junction');
}

/** Runs a TypeScript block with plain Node, as a user of the package. Returns what it printed. */
export async function runScriptExample(block, cwd, env = {}) {
  linkPackage(cwd);
  const compilerOptions = { target: 'es2023', module: 'esnext' };
  writeFileSync(
    join(cwd, 'example.mjs'),
    ts.transpileModule(block, { compilerOptions }).outputText,
  );
  const options = { cwd, env: { ...process.env, ...env } };
  return (await promisify(execFile)(process.execPath, ['example.mjs'], options)).stdout;
}
