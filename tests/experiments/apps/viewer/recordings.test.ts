import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { fromEuler, rotationBetween } from '../../../../frameworks/geometry/rotation.js';
import { distance } from '../../../../frameworks/geometry/vector.js';
import { monty } from '../../../support/command.js';
import { scratchFolder } from '../../../support/files.js';
import { SMALL_DEMO, startViewer, watch } from './viewer.js';

/** Runs the small demo, and opens the viewer on its folder. */
async function viewRun(settings, statistics) {
  const out = join(scratchFolder(), 'run');
  const args = ['run', 'demo', ...SMALL_DEMO, '--set', 'episodes.epochs=2', ...settings];
  const { code, stderr } = await monty([...args, '--out', out]);
  expect(code, stderr).toBe(0);
  const rows = parse(readFileSync(join(out, statistics)), { columns: true });
  return { rows, out, url: await startViewer([out]) };
}

/** Watching must change nothing: the last matching step is the one that the run recorded. */
function expectSameAsRun({ scene, frames, all }, rows) {
  const last = frames.findLast(({ learned }) => !learned);
  expect(last.step).toBe(Number(rows[0].monty_matching_steps));
  expect(
    rotationBetween(
      last.subject.rotation,
      fromEuler(JSON.parse(rows[0].primary_target_rotation_euler)),
    ),
  ).toBeLessThan(0.02);
  for (const [at, row] of rows.entries()) {
    const { leader, evidence } = last.modules[at];
    expect(scene.models[leader.model]).toBe(row.most_likely_object);
    expect(evidence[scene.modules[at].knows.indexOf(leader.model)]).toBeCloseTo(
      row.highest_evidence,
      5,
    );
    expect(distance(leader.position, JSON.parse(row.most_likely_position))).toBeLessThan(2e-5);
  }
  expect(all('notice')).toEqual([]);
}

test('an episode of voting modules is shown as it ran, or is said to differ', async () => {
  const settings = ['--lms', '3', '--set', 'agent.type=distant', '--episodes', '3'];
  const { url, rows, out } = await viewRun(settings, 'eval_stats.csv');
  const recording = await watch(url, 'episode-3');
  expectSameAsRun(recording, rows);
  const voters = recording.frames
    .flatMap(({ modules }) => modules)
    .filter(({ vote }) => vote !== null);
  expect(voters.some(({ heard }) => heard.length === 2)).toBe(true);

  const changed = await startViewer([out, '--set', 'episodes.maxMatchingSteps=2']);
  expect((await watch(changed, 'episode-3')).all('notice')[0].text).toMatch(/this differs/);
});

test("an episode without labels follows those that it builds on, with the user's plug-in", async () => {
  const path = join(scratchFolder(), 'hasty.mjs');
  writeFileSync(
    path,
    `export default ({ builtIn }, { steps }) => {
      const module = builtIn();
      const [step, verdict] = [module.matchingStep.bind(module), module.verdict.bind(module)];
      let taken = 0;
      module.matchingStep = (input) => step(input) && ++taken > 0;
      module.verdict = () => ({ ...verdict(), ...(taken >= steps && { terminalState: 'match' }) });
      return module;
    };`,
  );
  const settings = [
    'task=unsupervised',
    'objects.names=[can]',
    'episodes.exploratorySteps=150',
    `learning.plugin=${JSON.stringify({ path, options: { steps: 9 } })}`,
  ];
  const { url, rows } = await viewRun(
    settings.flatMap((each) => ['--set', each]),
    'train_stats.csv',
  );
  const recording = await watch(url, 'episode-1');
  expect(recording.all('status')).toHaveLength(1);
  expectSameAsRun(recording, [rows[1]]);
  expect(recording.outcome.detail).toMatch(/^After 8 steps/);
  expect(recording.frames.at(-1).observations).toBeGreaterThan(0);
});
