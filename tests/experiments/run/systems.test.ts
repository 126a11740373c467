import { describe, expect, it } from 'vitest';
import { mergeLayers } from '../../../configs/layers.js';
import { votingRig } from '../../../configs/voting-rig.js';
import { evaluate, loadConfig } from '../../../experiments/index.js';
import { decodeModel, encodeModel } from '../../../configs/index.js';
import { generated, run, THREE } from './running.js';

const untimed = (rows) => rows.map((row) => ({ ...row, time: 0 }));

describe('many modules', () => {
  const five = ['randrot_noise_10distinctobj_5lms_dist_agent', generated(THREE, 2)];

  it('need fewer steps when they vote than when they are silent', async () => {
    const voting = await run(...five);
    const silent = await run(...five, {
      modules: votingRig(5, true).modules.map((module) => ({ ...module, votesFrom: [] })),
    });
    expect(voting.summary.correct_percent).toBe(100);
    expect(voting.rows).toHaveLength(5 * 6);
    expect(voting.summary.matching_steps_mean).toBeLessThan(
      0.85 * silent.summary.matching_steps_mean,
    );
  });

  it('may be a finger and an eye, each on its own agent', async () => {
    const { summary, rows } = await run(
      'randrot_noise_10distinctobj_finger_and_eye',
      generated(THREE, 1),
    );
    expect(summary.correct_percent).toBe(100);
    expect(rows.map((row) => row.primary_performance)).toEqual(Array(6).fill('correct'));
  });

  it('may know different objects, and the one that knows answers', async () => {
    const { agents } = votingRig(2, true);
    const modules = [
      { id: 'LM_0', inputs: ['patch_0'], votesFrom: ['LM_1'], objects: ['box'] },
      { id: 'LM_1', inputs: ['patch_1'], votesFrom: ['LM_0'], objects: ['bottle'] },
    ];
    const { answers } = await run('demo', generated(['box', 'bottle'], 1), {
      agents,
      modules,
      agent: { type: 'distant' },
    });
    expect(answers.map((each) => [each.primary_performance, each.most_likely_object])).toEqual([
      ['correct', 'box'],
      ['correct', 'bottle'],
    ]);
  });
});

describe('a hierarchy', () => {
  const child = {
    id: 'LM_0',
    inputs: ['patch_0'],
    objects: ['cube', 'sun_flat', 'wave_flat'],
    world: 'composite',
    posePatience: 20,
    objectMargin: 10,
  };
  const parent = { id: 'LM_1', inputs: ['patch_1', 'LM_0'], features: { hsv: null } };
  const cubes = {
    extends: 'base_infer_objects_with_stickers_colorblind_parent',
    objects: { names: ['cube_sun', 'cube_wave'] },
    episodes: { epochs: 8, maxMatchingSteps: 150 },
    modules: [child, parent],
  };
  const runCubes = async (changes = {}, options = {}) =>
    evaluate(await loadConfig(mergeLayers(cubes, changes)), { workers: 1, ...options });
  const sureAndRight = (answers) =>
    answers.filter((each) => each.primary_performance === 'correct').length / answers.length;
  // The child misnames a logo now and then. Chance is half.
  const MOSTLY = 0.75;

  it('tells apart cubes that differ only by logo, through its child alone, also after loading', async () => {
    const { answers, model, rows } = await runCubes();
    expect(sureAndRight(answers)).toBeGreaterThan(MOSTLY);
    const loaded = await runCubes(
      { episodes: { epochs: 2 } },
      { model: decodeModel(encodeModel(model), 'model') },
    );
    expect(untimed(loaded.rows)).toEqual(untimed(rows.slice(0, 8)));
  });

  it('cannot when the child is cut off', async () => {
    const { model } = await runCubes({ episodes: { epochs: 1 } });
    const alone = {
      agents: [{ id: 'agent_id_0', sensors: [{ id: 'patch_1', zoom: 5 }] }],
      modules: [{ ...parent, inputs: ['patch_1'] }],
    };
    const { answers } = await runCubes(alone, { model });
    expect(sureAndRight(answers)).toBeLessThan(0.6);
  });

  it('puts the sensor on a part when it is asked to, and says when the object lacks it', async () => {
    const { answers } = await runCubes({ drivingGoal: { part: 'sun_flat' } });
    const expected = { cube_sun: 'achieved', cube_wave: 'failed' };
    const right = answers.filter(
      (each) => each.driving_goal === expected[each.primary_target_object],
    );
    expect(right.length / answers.length).toBeGreaterThan(MOSTLY);
  });
});

describe('learning without labels', () => {
  it('starts a model for each new object, and a second epoch adds none', async () => {
    const { summary, model, rows } = await run(
      'surf_agent_unsupervised_10distinctobj_noise',
      generated(THREE, 2),
    );
    expect(model.modules[0].objects.map(({ labels }) => labels)).toEqual(
      THREE.map((name) => [name]),
    );
    expect(summary).toMatchObject({ first_epoch_correct_percent: 100, later_correct_percent: 100 });
    expect(rows.slice(3).map((row) => row.learned_as)).toEqual(
      rows.slice(0, 3).map((row) => row.learned_as),
    );
  });

  it("leaves one object's model as it was while it learns another", async () => {
    const learn = async (names, model) =>
      (
        await evaluate(
          await loadConfig({
            extends: 'surf_agent_unsupervised_10distinctobj',
            ...generated(names, 1),
          }),
          { workers: 1, model },
        )
      ).model;
    const first = await learn(['box']);
    const before = encodeModel(first);
    const [{ id, objects }] = (await learn(['bottle'], first)).modules;
    expect(objects).toHaveLength(2);
    expect(encodeModel({ modules: [{ id, objects: objects.slice(0, 1) }] })).toEqual(before);
  });
});
