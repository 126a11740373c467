import { expect, test } from 'vitest';
import { constantSampler, uniformSampler } from '../../../frameworks/embodiment/action-samplers.js';
import { ACTION_SPACES } from '../../../frameworks/embodiment/actions.js';
import { applyAction } from '../../../frameworks/embodiment/kinematics.js';
import { IDENTITY } from '../../../frameworks/geometry/pose.js';
import { Random } from '../../../frameworks/geometry/random.js';
import { range } from '../../../frameworks/geometry/scalar.js';
import { expectClose } from '../geometry/close.js';
import { shareOf } from '../geometry/statistics.js';

const ALL = [...new Set(Object.values(ACTION_SPACES).flat())];

function sample(sampler, count = 1) {
  const random = new Random('actions');
  return range(count).map(() => sampler('agent', random));
}

test.each([constantSampler, uniformSampler])('%o draws all 14 actions evenly and whole', (make) => {
  const actions = sample(make(ALL), 5000);
  const shares = ALL.map((name) => shareOf(actions, ({ action }) => action === name));
  expectClose(shares, Array(14).fill(1 / 14), 0.015);
  // A missing field would leave NaN, which JSON writes as null.
  const end = (action) => applyAction({ ...IDENTITY, sensors: { patch: IDENTITY } }, action);
  expect(JSON.stringify(actions.map(end))).not.toContain('null');
  expect(() => make([])).toThrow('at least one action');
});

test('constant amounts are 5° and 4 mm unless given', () => {
  expect(sample(constantSampler(['orient_vertical']))).toEqual([
    {
      action: 'orient_vertical',
      agentId: 'agent',
      rotationDegrees: 5,
      downDistance: 0.004,
      forwardDistance: 0.004,
    },
  ]);
  expect(sample(constantSampler(['look_up'], { rotationDegrees: 3 }))[0].rotationDegrees).toBe(3);
});

test.each([
  ['turn_left', 'rotationDegrees', {}, [0, 20]],
  ['set_yaw', 'rotationDegrees', {}, [0, 360]],
  ['set_sensor_pitch', 'pitchDegrees', { absoluteDegrees: [-10, 10] }, [-10, 10]],
  ['move_forward', 'distance', {}, [0.05, 0.05]],
  ['move_forward', 'distance', { distance: [1, 2] }, [1, 2]],
])('uniform %s fills the interval of its %s: %j', (action, field, options, [low, high]) => {
  const values = sample(uniformSampler([action], options), 1000).map((drawn) => drawn[field]);
  expectClose([Math.min(...values), Math.max(...values)], [low, high], (high - low) / 100);
});
