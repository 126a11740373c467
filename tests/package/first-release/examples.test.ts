import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, it } from 'vitest';
import { monty } from '../../support/command.js';
import { examplesIn, linkPackage, runScriptExample } from '../../support/doc-examples.js';
import { FROZEN, frozen, project, read, ROOT } from './project.js';

const examples = (page, language = 'ts') => examplesIn(`${FROZEN}/examples/${page}.md`, language);

const BRIEF_TRAINING = ['--set', 'pretraining.exploratorySteps=30'];

function workplace() {
  const cwd = project();
  writeFileSync(join(cwd, 'table.mjs'), examples('simulator', 'js')[0]);
  return cwd;
}

it('type-checks the first release’s examples, and finds each of its exports', async () => {
  const cwd = workplace();
  linkPackage(cwd);
  const scene = "export const scene: import('monty-ts/simulator').Scene;";
  writeFileSync(join(cwd, 'table.d.mts'), scene);
  const imports = Object.entries(frozen('interface.json').exports).map(
    ([entry, names]) => `export type { ${names.join(', ')} } from 'monty-ts${entry.slice(1)}';`,
  );
  const scripts = ['library', 'extending', 'simulator', 'navigation'].flatMap((page) =>
    examples(page),
  );
  const files = [...imports, ...scripts].map((code, at) => {
    writeFileSync(join(cwd, `${at}.mts`), code);
    return join(cwd, `${at}.mts`);
  });
  const program = ts.createProgram(files, {
    ...{ strict: true, skipLibCheck: true, noEmit: true },
    ...{ target: ts.ScriptTarget.ES2023, module: ts.ModuleKind.NodeNext, lib: ['lib.es2023.d.ts'] },
    ...{ types: ['node'], typeRoots: [join(ROOT, 'node_modules/@types')] },
  });
  const errors = ts
    .getPreEmitDiagnostics(program)
    .map(({ file, messageText }) => [
      file?.text.slice(0, 80),
      ts.flattenDiagnosticMessageText(messageText, '\n'),
    ]);
  expect(errors).toEqual([]);
});

it('runs its examples of the library', async () => {
  const [experiment, ownSensor] = examples('library');
  expect(await runScriptExample(experiment, project())).toMatch(/^can \[[^]*^box \[/m);
  expect(await runScriptExample(ownSensor, project())).toBe('orange\n');
});

it.each(['simulator', 'navigation'])('has its %s examples print what they say', async (page) => {
  const cwd = workplace();
  for (const script of examples(page)) {
    const promised = [...script.matchAll(/^console\.log\(.*\s\/\/ (.*)$/gm)].map(
      ([, line]) => line,
    );
    expect((await runScriptExample(script, cwd)).trim().split('\n')).toEqual(promised);
  }
});

it('runs its five plug-ins', async () => {
  const cwd = project();
  for (const code of examples('extending'))
    writeFileSync(join(cwd, /^\/\/ (\S+)/.exec(code)[1]), code);
  writeFileSync(join(cwd, 'plugged.yaml'), examples('extending', 'yaml')[0]);
  const args = ['run', 'plugged.yaml', '--workers', '1', '--trace', '--out', 'plugged', '--json'];
  const { code, stdout, stderr } = await monty([...args, ...BRIEF_TRAINING], { cwd });
  expect(code, stderr).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({ episodes: 2, correct_percent: 100 });
  expect(stderr).toContain('Finished with the ball.');
  const { rows } = JSON.parse(read(cwd, 'plugged', 'episodes.jsonl').split('\n')[0]);
  expect(rows[0]).toMatchObject({ monty_steps: 200, confidence: 0.5 });
  expect(read(cwd, 'plugged', 'trace.jsonl')).toContain('"height"');
});
