import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { pointAt } from '../../../../frameworks/cmp/scene-view.js';
import { checkEnvironment } from '../../../../frameworks/environments/conformance.js';
import { attend } from '../../../../frameworks/sensors/frame/attend.js';
import { SaccadeOnImageEnvironment } from '../../../../frameworks/environments/frames/saccade-environment.js';
import { toDegrees } from '../../../../frameworks/geometry/scalar.js';
import {
  angleBetween,
  distance,
  dot,
  normalize,
  scale,
} from '../../../../frameworks/geometry/vector.js';
import { distantSensorModule } from '../../../../frameworks/sensors/patch-sensor-module.js';

const patch = { agentId: 'agent', sensorId: 'patch' };

describe('the saccade environment', () => {
  const normal = normalize([0.3, 0.5, 1]);
  const intrinsics = { fx: 200, fy: 230, cx: 70, cy: 66 };
  const depthAt = (x, y) => -0.4 / dot(normal, pointAt(intrinsics, x, y, 1));
  const depth = Float32Array.from({ length: 160 * 120 }, (_, at) =>
    depthAt(at % 160, Math.floor(at / 160)),
  );
  const attended = attend({
    width: 160,
    height: 120,
    intrinsics,
    depth,
    rgb: new Uint8Array(160 * 360),
  });
  const open = () => {
    const environment = new SaccadeOnImageEnvironment({ patch });
    environment.show(attended);
    return environment;
  };
  const move = (action, rotationDegrees) => ({ action, agentId: 'agent', rotationDegrees });

  it('keeps the contract of an environment', () =>
    checkEnvironment(open, { actions: [move('turn_left', 9)] }));

  it('moves by whole pixels, and stays in the frame', () => {
    const environment = open();
    for (const action of [
      move('look_up', 20.9),
      move('turn_right', 0.2),
      move('turn_left', 500),
      move('look_down', 3),
    ])
      environment.step([action]);
    expect(environment.path).toEqual([
      [80, 60],
      [80, 40],
      [81, 40],
      [0, 40],
      [0, 43],
    ]);
  });

  it('gives the usual sensor the place and normal of a plane, wherever it looks', () => {
    const sensor = distantSensorModule({
      id: 'patch',
      address: patch,
      features: [],
      windowRadius: 0.015,
    });
    const property = fc.property(
      fc.integer({ min: 1, max: 70 }),
      fc.integer({ min: 1, max: 50 }),
      (right, up) => {
        const environment = open();
        const observations = environment.step([move('turn_right', right), move('look_up', up)]);
        const percept = { observations, proprioception: environment.proprioception() };
        const state = sensor.step(percept, { motorOnly: false, attending: false });
        const [x, y] = [80 + right, 60 - up];
        expect(
          distance(state.location, scale(pointAt(intrinsics, x, y, 1), depthAt(x, y))),
        ).toBeLessThan(0.001);
        expect(toDegrees(angleBetween(state.poseVectors[0], normal))).toBeLessThan(2);
      },
    );
    fc.assert(property, { seed: 2, numRuns: 30 });
  });
});
