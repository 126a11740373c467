import { describe, expect, it } from 'vitest';
import { Random } from '../../../frameworks/geometry/random.js';
import { add, distance } from '../../../frameworks/geometry/vector.js';
import { realData } from '../../support/files.js';
import { generated, run, THREE } from './running.js';

describe.each(['surface', 'distant'])('the %s agent, with noise', (type) => {
  const three = [generated(THREE, 3), { agent: { type } }];

  it('names objects and finds their poses', async () => {
    const { summary, answers } = await run('demo', ...three);
    expect(summary.correct_percent).toBe(100);
    expect(summary.rotation_error_median).toBeLessThan(3);
    for (const answer of answers)
      expect(distance(answer.most_likely_position, answer.primary_target_position)).toBeLessThan(
        0.01,
      );
  });

  it('does as well when object and agent are moved together', async () => {
    const position = add([0, 1.5, 0], new Random(type).normalVector(20));
    const { summary, answers } = await run('demo', ...three, {
      episodes: { positions: [position] },
    });
    expect(summary.correct_percent).toBe(100);
    expect(summary.rotation_error_median).toBeLessThan(3);
    expect(distance(answers[0].most_likely_position, position)).toBeLessThan(0.01);
  });

  it('calls an object that it has not learned unknown, and is sure only of the others', async () => {
    const known = {
      pretraining: { names: ['box', 'bottle'] },
      objects: { names: ['box', 'mug', 'ball'] },
    };
    const { answers } = await run('demo', ...three, known, { episodes: { epochs: 1 } });
    expect(answers.map((each) => each.primary_performance)).toEqual([
      'correct',
      'no_match',
      'no_match',
    ]);
    expect(answers.map((each) => each.confidence >= 0.9)).toEqual([true, false, false]);
  });
});

it('tells a cup from a mug by going where the handle would be', async () => {
  const pair = generated(['cup', 'mug'], 3);
  const seeking = await run('demo', pair);
  const wandering = await run('demo', pair, { policy: { jumps: false } });
  expect(seeking.summary.correct_percent).toBe(100);
  expect(seeking.summary.matching_steps_mean).toBeLessThan(
    wandering.summary.matching_steps_mean / 2,
  );
});

it('follows a swap of objects without a reset, which a matcher that expects none cannot', async () => {
  const swapping = ['unsupervised_inference_distinctobj_surf_agent', generated(THREE, 1)];
  const { summary } = await run(...swapping);
  expect(summary.correct_percent).toBe(100);
  expect(summary.steps_to_lead_median).toBeLessThan(20);
  expect(
    (await run(...swapping, { learning: { world: 'single' } })).summary.correct_percent,
  ).toBeLessThan(100);
});

it('names the object that it starts on among distractors, without masks', async () => {
  const crowded = [
    'base_10multi_distinctobj_dist_agent',
    generated(THREE, 2),
    { episodes: { distractors: 6 } },
  ];
  expect((await run(...crowded)).summary.correct_percent).toBe(100);
});

it.for(['randrot_noise_10distinctobj_surf_agent', 'randrot_noise_10distinctobj_dist_agent'])(
  'keeps its accuracy on YCB: %s',
  async (preset, context) => {
    const { summary } = await run(preset, {
      objects: { paths: [realData(context, 'ycb')] },
      episodes: { epochs: 4 },
    });
    expect(summary.correct_percent).toBe(100);
    expect(summary.matching_steps_mean).toBeLessThan(20);
    expect(summary.rotation_error_median).toBeLessThan(2.5);
  },
);
