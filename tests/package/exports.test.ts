import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, it } from 'vitest';
import { buildProgram } from '../../experiments/apps/cli/program.js';
import { loadConfig } from '../../experiments/index.js';
import { PRESET_NAMES } from '../../configs/presets.js';
import { expectClose } from '../frameworks/geometry/close.js';
import { examplesIn, runScriptExample } from '../support/doc-examples.js';
import { scratchFolder } from '../support/files.js';
import { unexportedTypes } from './public-types.js';

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');
const PROMISED = JSON.parse(read('tests/package/exports.json'));
const PAGES = {
  '.': 'library',
  './node': 'library',
  './vision': 'vision',
  './simulator': 'simulator',
  './navigation': 'navigation',
};

/** Types too. An entry point only re-exports by name. */
function exportsOf(path) {
  const file = fileURLToPath(new URL(`../../${path}`, import.meta.url));
  const { statements } = ts.createSourceFile(file, read(path), ts.ScriptTarget.Latest);
  return statements
    .flatMap((each) => each.exportClause.elements.map(({ name }) => name.text))
    .sort();
}

it('exports exactly what is listed, and documents each', () => {
  const entries = Object.entries(JSON.parse(read('package.json')).exports).filter(
    ([, entry]) => entry.types,
  );
  const exported = Object.fromEntries(entries.map(([name, { types }]) => [name, exportsOf(types)]));
  expect(exported).toEqual(PROMISED.exports);
  for (const [entry, names] of Object.entries(exported)) {
    const page = read(`docs/${PAGES[entry]}.md`);
    expect(names.filter((name) => !new RegExp(`\\b${name}\\b`).test(page))).toEqual([]);
  }
});

it('exports every type that a public signature mentions', () => {
  const root = fileURLToPath(new URL('../..', import.meta.url));
  const entries = Object.values(JSON.parse(read('package.json')).exports).flatMap(({ types }) =>
    types ? join(root, types) : [],
  );
  expect(unexportedTypes(root, entries)).toEqual([]);
  // The root's `Plugin` names a logger, which only another entry point exports.
  expect(unexportedTypes(root, entries.slice(0, 1)).join()).toContain('Logger (');
});

it('keeps every listed command, flag and preset', () => {
  const flags = buildProgram().commands.map((command) => [
    command.name(),
    command.options.map(({ long }) => long).join(' '),
  ]);
  expect(Object.fromEntries(flags)).toEqual(PROMISED.commands);
  expect(PRESET_NAMES).toEqual(PROMISED.presets);
});

it('opens a config of the first release that has every key', async () => {
  const path = fileURLToPath(new URL('../fixtures/config-v1.json', import.meta.url));
  expect(await loadConfig(path)).toMatchObject(JSON.parse(readFileSync(path, 'utf8')));
});

it("runs the library page's examples", async () => {
  const [experiment, ownSensor, patch] = examplesIn('docs/library.md', 'ts');
  expect(await runScriptExample(experiment, scratchFolder())).toMatch(/^can \[[^]*^box \[/m);
  expect(await runScriptExample(ownSensor, scratchFolder())).toBe('orange\n');
  const printed = (await runScriptExample(patch, scratchFolder())).match(/-?\d[\d.e-]*/g);
  expectClose(printed.map(Number), [0.4, 0, 0, 0, 1, 0], 1e-6);
});
