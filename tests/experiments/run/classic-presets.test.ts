import { describe, expect, it } from 'vitest';
import { preset, PRESET_NAMES } from '../../../configs/presets.js';
import { configure } from '../../../experiments/apps/cli/configure.js';

const classic = (name, set = []) => configure(preset(name), name, { matcher: 'classic', set });

describe('--matcher classic', () => {
  it.for(PRESET_NAMES)('gives %s a valid config with the same objects and noise', (name) => {
    const [ours, theirs] = [configure(preset(name), name, {}), classic(name)];
    expect([theirs.learning.matcher, theirs.sensor.method]).toEqual(['classic', 'classic']);
    expect([theirs.objects, theirs.sensor.noise]).toEqual([ours.objects, ours.sensor.noise]);
  });

  it("takes the values of Monty's benchmarks", () => {
    expect(classic('base_config_10distinctobj_dist_agent')).toMatchObject({
      episodes: { minMatchingSteps: 21, maxMatchingSteps: 500, maxTotalSteps: 6000 },
      sensor: { filter: { distance: 0.01, nSteps: 20, normalDegrees: 45 } },
      policy: { type: 'salience' },
      learning: {
        model: 'graph',
        graph: { distance: 0.01 },
        classic: { maxNneighbors: 5, minSteps: 20 },
      },
      pretraining: { agent: 'surface', exploratorySteps: 1000, policy: { jumps: false } },
    });
    expect(classic('randrot_noise_10distinctobj_surf_agent')).toMatchObject({
      sensor: { filter: { distance: 0.01, nSteps: null, normalDegrees: null } },
      policy: { type: 'curvature', stepLength: 0.004 },
      learning: { classic: { maxNneighbors: 10 } },
    });
  });

  it('lets --set take the floor away', () => {
    const config = classic('demo', ['episodes.minMatchingSteps=0', 'learning.classic.min_steps=0']);
    expect([config.episodes.minMatchingSteps, config.learning.classic.minSteps]).toEqual([0, 0]);
  });
});
