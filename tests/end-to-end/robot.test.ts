import { expect, it } from 'vitest';
import { monty } from '../support/command.js';
import { examplesIn, runCommandExample } from '../support/doc-examples.js';
import { scratchFolder } from '../support/files.js';

it('recognises objects on the table, and their poses, by moving the arm', async () => {
  const line = examplesIn('docs/robots.md', 'sh')[0]
    .split('\n')[0]
    .replace(/\s+#.*/, '');
  const [printed] = await runCommandExample(
    `${line} --objects mug,cup,box --episodes 0-2 --workers 1 --json`,
    scratchFolder(),
  );
  const summary = JSON.parse(printed);
  expect(summary).toMatchObject({ episodes: 3, correct_percent: 100 });
  expect(summary.rotation_error_median).toBeLessThan(5);
});

it('refuses a setting that the robot would ignore', async () => {
  const { code, stderr } = await monty(['run', 'robot_demo', '--set', 'episodes.distractors=2'], {
    cwd: scratchFolder(),
  });
  expect([code, stderr]).toEqual([
    2,
    expect.stringContaining('"episodes.distractors" does not apply'),
  ]);
});
