import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, it } from 'vitest';
import { expectClose } from '../frameworks/geometry/close.js';
import { monty } from '../support/command.js';
import { examplesIn, runScriptExample } from '../support/doc-examples.js';
import { scratchFolder } from '../support/files.js';

const numbersIn = (line) => line.match(/-?\d[\d.e-]*/g).map(Number);

it("runs a user's own loop, by touch and then by sight, and it type-checks", async () => {
  const cwd = scratchFolder();
  const [probe, camera, robot] = examplesIn('docs/your-own-robot.md', 'ts');
  const compilerOptions = { target: 'es2023', module: 'esnext' };
  writeFileSync(join(cwd, 'package.json'), '{ "type": "module" }');
  writeFileSync(join(cwd, 'robot.js'), ts.transpileModule(robot, { compilerOptions }).outputText);

  const [, place, effort] = /^match tile at ([^\]]*)\]\n(.*)/.exec(
    await runScriptExample(probe, cwd),
  );
  expectClose(numbersIn(place), [0.4, 0.1, 0], 0.003);
  const [steps, misses] = numbersIn(effort);
  expect(steps).toBeLessThan(100);
  expect(misses).toBeGreaterThan(0);
  const [, seen] = /^match brick at ([^\]]*)\]/.exec(await runScriptExample(camera, cwd));
  expectClose(numbersIn(seen), [0.3, 0, 0.1], 0.003);

  const files = [probe, camera, robot, ...examplesIn('docs/extending.md', 'ts')].map((code) => {
    const path = join(cwd, /^\/\/ (\S+)/.exec(code)[1]);
    writeFileSync(path, code);
    return path;
  });
  const program = ts.createProgram(files, {
    ...{ strict: true, noEmit: true, skipLibCheck: true, types: [] },
    ...{ target: ts.ScriptTarget.ES2023, module: ts.ModuleKind.NodeNext },
  });
  const errors = ts.getPreEmitDiagnostics(program);
  expect(errors.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText))).toEqual([]);
});

it('keeps votes through a one-method plug-in, and warns once of a plug-in that loses them', async () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'cautious.ts'), examplesIn('docs/extending.md', 'ts')[0]);
  writeFileSync(
    join(cwd, 'mute.mjs'),
    'export default ({ builtIn }) => ({ ...builtIn(), sendVote: undefined });',
  );
  const run = (plugin) =>
    monty(
      `run demo --objects can,box --lms 2 --workers 2 --set episodes.epochs=1 --set learning.plugin.path=${plugin} --out ${plugin}.run`.split(
        ' ',
      ),
      { cwd },
    );
  const cautious = await run('cautious.ts');
  expect(cautious.stdout).toContain('100.0% correct');
  expect(cautious.stderr).not.toContain('Warning');
  expect((await run('mute.mjs')).stderr.match(/"\w+" has no \w+/g)).toEqual([
    '"LM_0" has no sendVote',
    '"LM_1" has no sendVote',
  ]);
});
