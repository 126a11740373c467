import { describe, expect, it } from 'vitest';
import {
  environmentDataLoader,
  informedDataLoader,
  perObjectDataLoader,
} from '../../../frameworks/environments/data-loaders.js';
import { EnvironmentDataset } from '../../../frameworks/environments/dataset.js';
import { poseSampler } from '../../../frameworks/environments/pose-samplers.js';
import { Random } from '../../../frameworks/geometry/random.js';
import { mean, range } from '../../../frameworks/geometry/scalar.js';

/** Answers late, as hardware does. Each image, and its proprioception, is the count of frames. */
function recordingEnvironment() {
  const calls = [];
  let frame = 0;
  const observe = async (call) => {
    calls.push(call);
    await Promise.resolve();
    frame++;
    return { left: { eye: frame, finder: frame }, right: { eye: frame } };
  };
  return {
    calls,
    reset: () => observe('reset'),
    step: (actions) => observe(actions.join()),
    proprioception: () => frame,
    addObject: ({ name }) => calls.push(`add ${name}`),
    removeAllObjects: () => calls.push('clear'),
  };
}

describe('EnvironmentDataset', () => {
  it('runs the transforms in order on every image, and tells them whose it is', async () => {
    const dataset = new EnvironmentDataset(recordingEnvironment(), [
      (image) => image + 1,
      (image) => image * 10,
      (image, { address }) => `${address.agentId}.${address.sensorId} ${image}`,
    ]);
    expect(await dataset.reset(new Random())).toEqual({
      observations: {
        left: { eye: 'left.eye 20', finder: 'left.finder 20' },
        right: { eye: 'right.eye 20' },
      },
      proprioception: 1,
    });
    expect(await dataset.step([])).toMatchObject({
      observations: { right: { eye: 'right.eye 30' } },
      proprioception: 2,
    });
  });

  it("draws noise from the episode's own stream, whatever ran before", async () => {
    const dataset = new EnvironmentDataset(recordingEnvironment(), [
      (_, { random }) => random.next(),
    ]);
    const episode = async (seed) =>
      [await dataset.reset(new Random(seed)), await dataset.step([])].map(
        ({ observations }) => observations,
      );
    const first = await episode(1);
    expect(first[1]).not.toEqual(first[0]);
    expect(await episode(2)).not.toEqual(first);
    expect(await episode(1)).toEqual(first);
  });
});

describe('data loaders', () => {
  async function twoEpisodes(build) {
    const environment = recordingEnvironment();
    const loader = build(new EnvironmentDataset(environment));
    const first = await loader.start(new Random());
    const second = await loader.next(['move']);
    await loader.start(new Random());
    return { calls: environment.calls, frames: [first.proprioception, second.proprioception] };
  }

  it('the plain one leaves the scene alone', async () => {
    expect(await twoEpisodes(environmentDataLoader)).toEqual({
      calls: ['reset', 'move', 'reset'],
      frames: [1, 2],
    });
  });

  it('the per-object one refills the scene before each reset', async () => {
    const start = ['clear', 'add mug', 'add can', 'reset'];
    const { calls } = await twoEpisodes((dataset) =>
      perObjectDataLoader(dataset, [{ name: 'mug' }, { name: 'can' }]),
    );
    expect(calls).toEqual([...start, 'move', ...start]);
  });

  it('the informed one positions each agent in turn, on the latest percept', async () => {
    const positioning = (agent, moves) =>
      function* (first) {
        let percept = first;
        for (let move = 0; move < moves; move++)
          percept = yield [`${agent} saw ${percept.proprioception}`];
        return agent !== 'lost';
      };
    const positionings = [positioning('left', 2), positioning('lost', 0), positioning('right', 1)];
    const { calls, frames } = await twoEpisodes((dataset) =>
      informedDataLoader(environmentDataLoader(dataset), positionings),
    );
    expect(calls.slice(0, 7)).toEqual([
      'reset',
      'left saw 1',
      'left saw 2',
      'right saw 3',
      'move',
      'reset',
      'left saw 6',
    ]);
    expect(frames).toEqual([4, 5]);
  });
});

describe('poseSampler', () => {
  const listOf = (count) => range(count).map((at) => [at, at, at]);
  const lists = { rotations: listOf(2), positions: listOf(3), scales: listOf(4) };

  it.each([
    [false, ['000', '000', '111', '111', '022', '022', '103']],
    [true, ['000', '111', '022', '103', '010', '121', '002']],
  ])('moves along its lists together (each episode: %s)', (changeEveryEpisode, expected) => {
    const sample = poseSampler({ ...lists, changeEveryEpisode });
    const poses = range(7).map((episode) => sample({ episode, epoch: episode >> 1 }, new Random()));
    expect(
      poses.map(({ euler, position, scale }) => `${euler[0]}${position[0]}${scale[0]}`),
    ).toEqual(expected);
  });

  it('draws angles evenly and independently, and positions from a metre along X', () => {
    const sample = poseSampler({ ...lists, rotations: 'random', positions: 'random' });
    const draw = (episode) => sample({ epoch: 0, episode }, new Random(episode));
    const poses = range(2000).map(draw);
    const shares = poses.map(({ euler, position }) => [
      ...euler.map((angle) => angle / 360),
      position[0] + 0.5,
    ]);
    for (const column of range(4)) {
      const sorted = shares.map((row) => row[column]).sort((a, b) => a - b);
      expect(Math.max(...sorted.map((value, at) => Math.abs(value - at / 2000)))).toBeLessThan(
        0.045,
      );
      expect(
        Math.abs(mean(shares.map((row) => row[column] * row[(column + 1) % 4])) - 0.25),
      ).toBeLessThan(0.02);
    }
    expect(poses.every(({ position }) => position[1] === 0 && position[2] === 0)).toBe(true);
    expect(draw(7)).toEqual(poses[7]);
  });
});
