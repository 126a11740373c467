import { expect, it, onTestFinished, vi } from 'vitest';
import { generated, run } from './running.js';

it('warns of a location error in millimetres, and runs', async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => undefined);
  onTestFinished(() => warn.mockRestore());
  const changes = { learning: { locationError: 2 }, episodes: { maxTotalSteps: 5 } };
  const { answers } = await run('demo', generated(['box'], 1), changes);
  expect(answers).toHaveLength(1);
  expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('2 mm, give 0.002'));
});
