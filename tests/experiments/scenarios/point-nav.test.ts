import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  EpisodeIterator,
  loadPointNavDataset,
  PointNavTask,
  randomPointNavEpisode,
} from '../../../experiments/navigation.js';
import { Random } from '../../../frameworks/geometry/random.js';
import { NO_ROTATION } from '../../../frameworks/geometry/rotation.js';
import { range } from '../../../frameworks/geometry/scalar.js';
import { InputError } from '../../../frameworks/input/input-error.js';
import { scratchFolder } from '../../support/files.js';
import { COURTYARD, navMeshOf } from '../../frameworks/simulator/navigation/floors.js';

describe('EpisodeIterator', () => {
  const listed = (ids) =>
    Object.freeze(ids.split(' ').map((episodeId) => ({ episodeId, sceneId: episodeId[0] })));
  const EPISODES = listed('a1 b1 a2 c1 a3 b2');
  const take = (iterator, count) =>
    range(count)
      .map(() => iterator.next().value?.episodeId ?? '-')
      .join(' ');

  test.each([
    [{}, 'a1 a2 a3 b1 b2 c1 a1 a2'],
    [{ cycle: false }, 'a1 a2 a3 b1 b2 c1 - -'],
    [{ groupByScene: false }, 'a1 b1 a2 c1 a3 b2 a1 b1'],
    [{ maxSceneRepeatEpisodes: 1 }, 'a1 b1 c1 a2 b2 a3 b1 c1'],
    [{ maxSceneRepeatEpisodes: 2, cycle: false }, 'a1 a2 b1 b2 c1 a3 - -'],
    [{ maxSceneRepeatEpisodes: 0, numEpisodeSample: 0 }, '- - - - - - - -'],
  ])('with %j gives %s', (options, order) => {
    expect(take(new EpisodeIterator(EPISODES, options), 8)).toBe(order);
  });

  test('leaves a scene after a number of steps that is drawn within its range', () => {
    const long = listed(
      `${range(200)
        .map((k) => `a${k}`)
        .join(' ')} b1`,
    );
    const stay = (options) => {
      const iterator = new EpisodeIterator(long, { maxSceneRepeatSteps: 10, ...options });
      let steps = 0;
      for (; iterator.next().value.sceneId === 'a'; steps++) iterator.stepTaken();
      return steps;
    };
    expect(stay({ stepRepetitionRange: 0 })).toBe(10);
    expect(new Set(range(60).map((seed) => stay({ seed })))).toEqual(new Set([8, 9, 10, 11, 12]));
  });

  test('gives each episode of its sample once a cycle, whatever the options, and the same for a seed', () => {
    const options = fc.record({
      shuffle: fc.boolean(),
      groupByScene: fc.boolean(),
      maxSceneRepeatEpisodes: fc.integer({ min: -1, max: 3 }),
      numEpisodeSample: fc.integer({ min: 1, max: 6 }),
      seed: fc.nat(5),
    });
    fc.assert(
      fc.property(options, (each) => {
        const [iterator, twin] = [0, 1].map(() => new EpisodeIterator(EPISODES, each));
        const sample = new Set(iterator.episodes.map(({ episodeId }) => episodeId));
        expect(sample.size).toBe(each.numEpisodeSample);
        for (let cycle = 0; cycle < 3; cycle++) {
          const order = take(iterator, sample.size);
          expect(new Set(order.split(' '))).toEqual(sample);
          expect(take(twin, sample.size)).toBe(order);
        }
      }),
      { seed: 1 },
    );
  });

  test('shuffles anew for each cycle, and keeps scenes together', () => {
    const iterator = new EpisodeIterator(EPISODES, { shuffle: true, seed: 0 });
    const cycles = range(10).map(() => take(iterator, 6));
    expect(new Set(cycles).size).toBeGreaterThan(5);
    for (const cycle of cycles) expect(cycle).toMatch(/a. a. a./);
  });

  test('goes to a chosen episode, even when a switch is due', () => {
    const iterator = new EpisodeIterator(EPISODES, { cycle: false, maxSceneRepeatEpisodes: 1 });
    iterator.next();
    iterator.setNextEpisodeById('a3');
    expect(take(iterator, 5)).toBe('a3 b1 c1 b2 -');
    iterator.setNextEpisodeByIndex(1);
    expect(take(iterator, 2)).toBe('a2 -');
    expect(() => iterator.setNextEpisodeByIndex(6)).toThrow('no episode 6');
    expect(() => iterator.setNextEpisodeById('z')).toThrow('"z"');
    expect(() => new EpisodeIterator(EPISODES, { numEpisodeSample: 7 })).toThrow('up to 6');
  });
});

describe('PointNav', async () => {
  const courtyard = await navMeshOf(COURTYARD);
  const episode = {
    episodeId: '0',
    sceneId: 's',
    start: { position: [1, 0, 9], rotation: NO_ROTATION },
    goals: [[1, 0, 7]],
  };
  const after = (keys, options) => {
    const task = new PointNavTask(courtyard, episode, options);
    for (const key of keys) task.step(key);
    return task;
  };
  const times = (count, key) => new Array(count).fill(key);

  test('success needs a stop near the goal, and SPL weighs it by the way walked', () => {
    const overshoot = [
      ...times(12, 'move_forward'),
      ...times(18, 'turn_left'),
      ...times(4, 'move_forward'),
      'stop',
    ];
    expect(after(overshoot).metrics()).toMatchObject({
      success: true,
      spl: expect.closeTo(0.5, 4),
      steps: 35,
    });
    expect(after(times(8, 'move_forward')).metrics()).toMatchObject({ success: false, spl: 0 });
    expect(after([...times(2, 'move_forward'), 'stop']).metrics()).toMatchObject({
      spl: 0,
      softSpl: expect.closeTo(0.25, 4),
    });
    expect(after([...times(8, 'move_forward'), 'stop'], { maxSteps: 8 }).metrics().success).toBe(
      false,
    );
    expect(
      after([...times(9, 'turn_left'), ...times(6, 'move_forward')]).metrics().collisions,
    ).toBe(2);
    expect(after(times(3, 'turn_right')).pointGoal()).toEqual({
      distance: expect.closeTo(2),
      bearing: expect.closeTo(Math.PI / 6),
    });
    expect(after([], { maxSteps: 3 }).follow()).toContain('the limit is 3');
  });

  test("episodes like Habitat's are at least a metre long, and seldom straight", () => {
    const straightShare = (likeHabitat) => {
      const drawn = range(100).map((k) =>
        randomPointNavEpisode(courtyard, new Random(k), { ...episode, likeHabitat }),
      );
      if (likeHabitat)
        expect(Math.min(...drawn.map((each) => each.geodesicDistance))).toBeGreaterThanOrEqual(1);
      const straight = ({ start, goals }) =>
        courtyard.findPath(start.position, goals).points.length === 2;
      return drawn.filter(straight).length / 100;
    };
    expect(straightShare(true)).toBeLessThan(straightShare(false) / 4);
  });

  const entry = (id, scene) => ({
    episode_id: id,
    scene_id: `data/scene_datasets/set/${scene}.glb`,
    start_position: [1, 0, 9],
    start_rotation: [0, 2, 0, 0],
    goals: [{ position: [1, 0, 7], radius: null }],
  });

  test('a data set is read with its content folder, and its rotations as xyzw', () => {
    const folder = scratchFolder();
    const path = join(folder, 'val.json.gz');
    mkdirSync(join(folder, 'content'));
    writeFileSync(path, gzipSync(JSON.stringify({ episodes: [entry(1, 'Hall')] })));
    writeFileSync(
      join(folder, 'content/loft.json.gz'),
      gzipSync(JSON.stringify({ episodes: [entry('2', 'loft')] })),
    );
    expect(loadPointNavDataset(path, { scenesFolder: 'scenes' })).toMatchObject([
      {
        episodeId: '1',
        sceneId: join('scenes', 'set', 'Hall.glb'),
        start: { rotation: { w: 0, y: 1 } },
      },
      { episodeId: '2' },
    ]);
    expect(loadPointNavDataset(path, { scene: 'maps/hall.navmesh' })).toHaveLength(1);
    expect(() => loadPointNavDataset(path, { scene: 'lofty.glb' })).toThrow('Did you mean "loft"?');
    writeFileSync(
      path,
      JSON.stringify({ episodes: [{ ...entry(1, 'a'), start_position: [1, 2] }] }),
    );
    expect(() => loadPointNavDataset(path)).toThrow(
      'episodes.0.start_position: must be three numbers',
    );
  });

  test('a damaged data set gives episodes or an input error', () => {
    const path = join(scratchFolder(), 'set.json');
    const text = Buffer.from(
      JSON.stringify({
        episodes: [entry(1, 'a')],
        content_scenes_path: '{data_path}/x/{scene}.json',
      }),
    );
    const random = new Random('damage');
    let refused = 0;
    for (let trial = 0; trial < 300; trial++) {
      const damaged = Uint8Array.from(trial % 3 ? text : gzipSync(text));
      damaged[random.index(damaged.length)] = random.index(128);
      writeFileSync(path, damaged);
      try {
        expect(loadPointNavDataset(path)).toHaveLength(1);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
        refused++;
      }
    }
    expect(refused).toBeGreaterThan(100);
  });
});
