import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { buildProgram } from '../../experiments/apps/cli/program.js';
import { monty } from '../support/command.js';
import { writeMeshes } from '../support/obj-files.js';

const cwd = mkdtempSync(join(tmpdir(), 'monty-test-'));
const inFolder = (line) => monty(line.split(' '), { cwd });
const read = (...path) => readFileSync(join(cwd, ...path));
const rowsOf = (run) =>
  parse(read(run, 'eval_stats.csv'), { columns: true, bom: true }).map((row) => ({
    ...row,
    time: '',
  }));

async function json(line) {
  const { code, stdout, stderr } = await inFolder(`${line} --json`);
  expect(code, stderr).toBe(0);
  return JSON.parse(stdout);
}

beforeAll(async () => {
  writeMeshes(cwd);
  await json('learn meshes --out two.monty');
  writeFileSync(join(cwd, 'broken.obj'), 'v 0 0 0\nf 1 2 3\n');
  const model = read('two.monty');
  writeFileSync(join(cwd, 'short.monty'), model.subarray(0, model.length / 2));
  writeFileSync(
    join(cwd, 'altered.monty'),
    model.map((byte, at) => (at === 5000 ? byte ^ 1 : byte)),
  );
  writeFileSync(join(cwd, 'typo.yaml'), 'extends: demo\nepisodes:\n  epocs: 2\n');
});
afterAll(() => rmSync(cwd, { recursive: true, force: true }));

describe('learn and eval', () => {
  it('give the same rows on one worker and on two, and for an episode alone', async () => {
    const line = 'eval meshes --model two.monty --rotations 3 --noise --seed 3';
    const summary = await json(`${line} --workers 1 --out one`);
    await json(`${line} --workers 2 --out two`);
    await json(`${line} --episodes 3 --out alone`);
    expect(summary).toMatchObject({ episodes: 6, correct_percent: 100 });
    expect(summary.rotation_error_median).toBeLessThan(4);
    expect(rowsOf('two')).toEqual(rowsOf('one'));
    expect(rowsOf('alone')).toEqual([rowsOf('one')[3]]);
  });

  it('take an eye with several modules', async () => {
    const summary = await json(
      'eval meshes --model two.monty --rotations 1 --agent distant --lms 3 --out three',
    );
    expect(summary.correct_percent).toBe(100);
    expect(rowsOf('three').map((row) => row.lm_id)).toEqual([
      'LM_0',
      'LM_1',
      'LM_2',
      'LM_0',
      'LM_1',
      'LM_2',
    ]);
  });

  it('forget an object, and learn it again as it was', async () => {
    const { objects } = await json('inspect two.monty');
    expect((await json('learn --model two.monty --forget slab --out less.monty')).objects).toEqual(
      objects.slice(0, 1),
    );
    await json('learn meshes --objects slab --model less.monty');
    expect(read('less.monty').equals(read('two.monty'))).toBe(true);
  });

  it('keep a copy of a model whose other objects they would replace', async () => {
    writeFileSync(join(cwd, 'mine.monty'), read('two.monty'));
    const { stderr } = await inFolder('learn --data meshes --objects slab --out mine.monty');
    expect(stderr).toContain('kept as mine.monty.old');
    expect(read('mine.monty.old').equals(read('two.monty'))).toBe(true);
    expect((await json('inspect mine.monty --quiet --workers 1')).objects).toHaveLength(1);
  });

  it('leave a model as it was when learning fails', async () => {
    const before = read('two.monty');
    expect((await inFolder('learn meshes broken.obj --model two.monty')).code).toBe(2);
    expect(read('two.monty').equals(before)).toBe(true);
  });

  it('replay recorded actions, jumps included, to the same places', async () => {
    const line = 'eval meshes --model two.monty --rotations 1 --noise --trace';
    await json(`${line} --record --out recorded`);
    await json(`${line} --set policy.type=replay --set policy.replay=recorded --out replayed`);
    const outcome = ({ most_likely_rotation, monty_steps, highest_evidence }) => [
      most_likely_rotation,
      monty_steps,
      highest_evidence,
    ];
    expect(Number(rowsOf('recorded')[0].goal_states_attempted)).toBeGreaterThan(0);
    expect(rowsOf('replayed').map(outcome)).toEqual(rowsOf('recorded').map(outcome));
  });
});

it('runs the demo, and says what to try next', async () => {
  const { code, stdout } = await inFolder('run demo');
  expect(code).toBe(0);
  expect(stdout).toMatch(/100\.0% correct in 30 episodes[^]*Try next/);
});

it('prints a config that it accepts back', async () => {
  const { stdout } = await inFolder(
    'config randrot_noise_77obj_5lms_dist_agent --set learning.max_misfit=2',
  );
  writeFileSync(join(cwd, 'printed.yaml'), stdout);
  expect((await inFolder('config printed.yaml')).stdout).toBe(stdout);
  expect(stdout).toContain('maxMisfit: 2\n');
});

it.each([
  ['learn nowhere --out x.monty', /nowhere/],
  ['learn broken.obj --out x.monty', /broken\.obj/],
  ['run demmo', /"demmo".*"demo"/],
  ['run typo.yaml', /typo\.yaml.*epocs.*"epochs"/],
  ['run demo --set policy.jump=false', /jump.*"jumps"/],
  ['run demo --workers none', /--workers.*whole number/],
  ['run demo --episodes 30', /no episode 30.*0 to 29/],
  ['eval meshes --model short.monty', /short\.monty.*cut short/],
  ['eval meshes --model altered.monty', /altered\.monty.*checksum/],
  ['eval meshes --model broken.obj', /broken\.obj is not a model/],
  ['eval meshes --model two.monty --objects brik', /"brik".*"brick"/],
  ['eval meshes --model two.monty --out two.monty', /two\.monty/],
  ['eval --model two.monty', /Give the meshes/],
  ['run demo --set policy.replay=meshes', /policy\.type/],
  ['lern meshes', /learn/],
])('refuses "%s" in a line or two', async (line, message) => {
  const { code, stdout, stderr } = await inFolder(`${line} --quiet`);
  expect([code, stdout]).toEqual([2, '']);
  expect(stderr.replaceAll('\n', ' ')).toMatch(message);
  expect(stderr.trim().split('\n').length).toBeLessThanOrEqual(2);
});

it("gives an example in every command's help, and lists every command and flag in the docs", () => {
  const page = readFileSync(new URL('../../docs/commands.md', import.meta.url), 'utf8');
  for (const command of buildProgram().commands) {
    let help = '';
    command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
    expect(help).toContain(`Example:\n  monty ${command.name()}`);
    expect(page).toContain(`\`monty ${command.name()}`);
    for (const { long } of command.options) expect(page).toContain(`\`${long}`);
  }
});
