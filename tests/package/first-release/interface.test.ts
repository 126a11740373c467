import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { PRESET_NAMES } from '../../../configs/presets.js';
import { buildProgram } from '../../../experiments/apps/cli/program.js';
import { monty, startMonty } from '../../support/command.js';
import { layoutOf } from './fields.js';
import { frozen, project, read } from './project.js';

const lacking = (old, now) => old.filter((each) => !now.includes(each));

/** Columns keep their places, and fields their types. More of either may come. */
function expectKept(old, name, text) {
  const now = layoutOf(name, text);
  if (Array.isArray(old)) return expect(now.slice(0, old.length), name).toEqual(old);
  const broken = Object.entries(old).filter(
    ([path, type]) => !(path in now) || (type !== null && now[path] !== type),
  );
  expect(broken, name).toEqual([]);
}

it('has every command, flag and preset of the first release', () => {
  const { commands, presets } = frozen('interface.json');
  const now = buildProgram().commands;
  for (const [name, flags] of Object.entries(commands)) {
    const options = now.find((command) => command.name() === name).options.map(({ long }) => long);
    expect(lacking(flags.split(' '), options), name).toEqual([]);
  }
  expect(lacking(presets, PRESET_NAMES)).toEqual([]);
});

it('prints and writes every field and column that the first release did', async () => {
  const cwd = project();
  for (const { command, prints, writes } of frozen('outputs.json').commands) {
    const { code, stdout, stderr } = await monty([...command.split(' '), '--workers', '1'], {
      cwd,
    });
    expect(code, `${command}: ${stderr}`).toBe(0);
    expectKept(prints, command, stdout);
    for (const [file, layout] of Object.entries(writes)) expectKept(layout, file, read(cwd, file));
  }
});

it('answers on the first release’s routes with its fields', async () => {
  const cwd = project();
  const args = ['serve', '--model', 'things.monty', '--hfov', '54.2', '--port', '0'];
  const { child } = startMonty(args, { cwd, env: { MONTY_TOKEN: '' } });
  onTestFinished(() => void child.kill());
  const [url] = /http:\/\/127\.0\.0\.1:\d+/.exec((await once(child.stderr, 'data'))[0]);
  for (const { method, path, file, status, answers } of frozen('outputs.json').routes) {
    const body = file && readFileSync(join(cwd, file));
    const reply = await fetch(url + path, {
      method,
      body,
      headers: { accept: 'application/json' },
    });
    const text = await reply.text();
    expect(reply.status, path).toBe(status);
    if (answers) expectKept(answers, path, text);
  }
});
