import { describe, expect, it } from 'vitest';
import { rigScale } from '../../configs/assembly/rig-scale.js';
import { resolveConfig } from '../../configs/resolve.js';
import { wiringOf } from '../../configs/wiring.js';
import { mountAgents, sizeRigs } from '../../experiments/scenarios/first-look.js';
import { perObjectDataLoader } from '../../frameworks/environments/data-loaders.js';
import { EnvironmentDataset } from '../../frameworks/environments/dataset.js';
import { Random } from '../../frameworks/geometry/random.js';
import { apparentSize } from '../../frameworks/sensors/apparent-size.js';
import { Simulator } from '../../frameworks/simulator/simulator.js';
import { objectsOf } from '../frameworks/learning/shapes.js';
import { ellipsoid } from '../frameworks/learning/solids.js';
import { block, World } from '../frameworks/motor/world.js';

const AUTO = { scale: 'auto' };
const balls = (...sizes) =>
  objectsOf(Object.fromEntries(sizes.map((d) => [d, ellipsoid([d / 2, d / 2, d / 2], 0, 200)])));
const cube = (side) => block(side, side, side);
const viewOf = (asset, distance) =>
  new World('distant', asset, [0, 0, distance]).percept.observations.agent.finder;

it('measures what a view holds to within a pixel, and nothing that runs out of it', () => {
  // The front face is 0.2 m away, where a pixel is 6.25 mm wide.
  const size = apparentSize(viewOf(block(0.13, 0.05, 0.02), 0.21));
  expect(Math.abs(size - 0.13)).toBeLessThan(0.00625);
  expect(apparentSize(viewOf(block(0.5, 0.05, 0.02), 0.21))).toBeUndefined();
  expect(apparentSize(viewOf(block(0.05, 0.5, 0.02), 0.21))).toBeUndefined();
  expect(apparentSize(viewOf(undefined, 0.21))).toBeUndefined();
});

it('takes the scale from the median model, or from a view within the range of the models', () => {
  const known = balls(0.012, 0.015, 0.1, 0.2, 1);
  expect(rigScale(AUTO, known)).toBe(1);
  expect(rigScale(AUTO, balls(0.012, 0.9, 1))).toBe(4);
  expect(rigScale(AUTO, known, viewOf(cube(0.015), 0.05))).toBe(0.25);
  expect(rigScale(AUTO, known, viewOf(cube(0.5), 1))).toBe(2);
  expect(rigScale(AUTO, known, viewOf(cube(3), 6))).toBe(4);
  expect(rigScale(AUTO, [], viewOf(cube(3), 6))).toBe(16);
  expect(rigScale(AUTO, [])).toBe(1);
  expect(rigScale({ scale: 3 }, known, viewOf(cube(0.015), 0.05))).toBe(3);
});

describe.each(['surface', 'distant'])('the %s agent’s first look', (type) => {
  /** The scorer's truth is one cube, and the world holds another. */
  async function look({ told, shown, expected, distractors = [] }) {
    const { agents } = wiringOf(resolveConfig({ agent: { type } }, 'test'));
    const target = { asset: cube(told), position: [0, 0, 0] };
    const sizing = { agents, expected, target, distractors, random: new Random(1) };
    const [mounted] = mountAgents(sizing);
    const world = new Simulator({ agents: [mounted], assets: () => cube(shown) });
    const placed = perObjectDataLoader(new EnvironmentDataset(world), [{ name: 'cube' }]);
    const { rigs, loader } = await sizeRigs(sizing, placed);
    const { proprioception } = await loader.start(new Random(1));
    expect(proprioception[mounted.id].position).toEqual(mounted.position);
    return { scale: rigs[0].scale, cameras: mounted.sensors };
  }
  const MIXED = balls(0.012, 0.1, 1);

  it('sizes the rig by what it sees, and never by the truth', async () => {
    const large = await look({ told: 0.012, shown: 1, expected: MIXED });
    const small = await look({ told: 0.1, shown: 0.015, expected: MIXED });
    expect([large.scale, small.scale]).toEqual([4, 0.25]);
    expect(large.cameras).toEqual(small.cameras);
  });

  it('goes by memory where that settles it, or other things are in view', async () => {
    expect((await look({ told: 1, shown: 1, expected: balls(0.012) })).scale).toBe(0.25);
    expect((await look({ told: 1, shown: 1, expected: MIXED, distractors: [{}] })).scale).toBe(1);
  });
});
