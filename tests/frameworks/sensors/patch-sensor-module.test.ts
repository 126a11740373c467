import { Color } from 'three';
import { expect, test, vi } from 'vitest';
import { Random } from '../../../frameworks/geometry/random.js';
import { fromEuler, NO_ROTATION } from '../../../frameworks/geometry/rotation.js';
import { range } from '../../../frameworks/geometry/scalar.js';
import { InputError } from '../../../frameworks/input/input-error.js';
import { rgbToHsv } from '../../../frameworks/sensors/color.js';
import { deriveFeatures, FEATURE_NAMES } from '../../../frameworks/sensors/features.js';
import {
  distantSensorModule,
  surfaceSensorModule,
} from '../../../frameworks/sensors/patch-sensor-module.js';
import { expectClose } from '../geometry/close.js';
import {
  ADDRESS,
  ball,
  CAMERA,
  cylinder,
  perceptOf,
  place,
  PLANE,
  render,
  saddle,
  SENSING,
} from './scenes.js';

const OPTIONS = { id: 'patch', address: ADDRESS, features: FEATURE_NAMES };
const distant = (options = {}) => distantSensorModule({ ...OPTIONS, ...options });
const surface = (options = {}) => surfaceSensorModule({ ...OPTIONS, ...options });
const sense = (module, observation, agent?) => module.step(perceptOf(observation, agent), SENSING);
const headOn = (shape) => render(place(shape, 0.025, 0, new Random('head on')).depthAt);

test('reports every feature', () => {
  const state = sense(distant(), headOn(saddle(40, -10)));
  const expected = {
    rgba: [200, 100, 50, 255],
    hsv: [1 / 18, 0.75, 200 / 255],
    objectCoverage: 1,
    minDepth: 0.0249,
    meanDepth: 0.025,
    principalCurvatures: [40, -10],
    principalCurvaturesLog: [Math.log(41), -Math.log(11)],
    gaussianCurvature: -400,
    meanCurvature: 15,
    gaussianCurvatureSc: -20,
    meanCurvatureSc: Math.sqrt(15),
  };
  expect(Object.keys(state.nonMorphologicalFeatures)).toEqual(Object.keys(expected));
  for (const [name, value] of Object.entries(expected)) {
    const ratios = [state.feature(name)].flat().map((part, at) => part / [value].flat()[at]);
    expectClose(ratios, [value].flat().fill(1), 0.01);
  }
  expect(state).toMatchObject({
    useState: true,
    confidence: 1,
    senderId: 'patch',
    senderType: 'SM',
  });
});

test('scaled curvatures are clamped', () => {
  const features = deriveFeatures(['gaussianCurvatureSc', 'meanCurvatureSc'], {
    curvatures: [-500, -900],
  });
  expect(features).toEqual({ gaussianCurvatureSc: 64, meanCurvatureSc: -16 });
});

test('least and mean depth match brute force on a slope', () => {
  const observation = render(place(PLANE, 0.025, 30, new Random('slope')).depthAt);
  const { depth } = observation.depthImage();
  const { minDepth, meanDepth } = sense(distant(), observation).nonMorphologicalFeatures;
  expectClose(
    [minDepth, meanDepth],
    [Math.min(...depth), depth.reduce((a, b) => a + b) / 4096],
    2.5e-4,
  );
});

test.each([
  ['plane', PLANE, 10, false],
  ['ball', ball(0.02), 10, false],
  ['wide cylinder', cylinder(0.12), 10, false],
  ['wide cylinder', cylinder(0.12), 5, true],
  ['narrow cylinder', cylinder(0.08), undefined, true],
])(
  'whether a %s defines the pose depends on the threshold (%j, %s)',
  (_, shape, pc1IsPc2Threshold, defined) => {
    expect(sense(distant({ pc1IsPc2Threshold }), headOn(shape)).feature('poseFullyDefined')).toBe(
      defined,
    );
  },
);

test('shades only what is asked for, and then only nine pixels', () => {
  const observation = headOn(PLANE);
  const color = vi.spyOn(observation, 'color');
  expect(sense(distant({ features: [] }), observation).nonMorphologicalFeatures).toEqual({});
  expect(color).not.toHaveBeenCalled();
  sense(distant({ features: ['rgba', 'hsv'] }), observation);
  expect(color).toHaveBeenCalledTimes(9);
});

test.each([0.025, 0.2, 1])('colour at %d m comes from within about a millimetre', (depth) => {
  const radius = 0.001 + CAMERA.pixelPitch * depth;
  const colorAt = (a, b) => (Math.hypot(a, b) * depth < radius ? [0, 90, 0] : [255, 0, 0]);
  expect(
    sense(
      distant(),
      render(() => depth, { colorAt }),
    ).feature('rgba'),
  ).toEqual([0, 90, 0, 255]);
});

test('colour is averaged before it becomes a hue, and on one surface only', () => {
  const colorAt = (a, b) => (a > 0.01 ? [0, 255, 0] : b > 0.01 ? [240, 60, 0] : [240, 0, 30]);
  const state = sense(
    distant(),
    render((a) => (a > 0.01 ? 0.04 : 0.025), { colorAt }),
  );
  expect(state.feature('rgba')).toEqual([240, 20, 20, 255]);
  expect(state.feature('hsv')[0]).toBe(0);
});

test('HSV agrees with the HSL of three', () => {
  const random = new Random('colours');
  const colors = range(200).map(() => range(3).map(() => 51 * random.index(6)));
  for (const rgb of [...colors, [0, 0, 0], [255, 255, 255]]) {
    const { h, s, l } = new Color(...rgb.map((part) => part / 255)).getHSL({});
    const value = l + s * Math.min(l, 1 - l);
    expectClose(rgbToHsv(rgb), [h, value && 2 * (1 - l / value), value]);
  }
});

test('a motor-only State is whole, but not for use', () => {
  const percept = perceptOf(headOn(cylinder(0.03)));
  const state = distant().step(percept, { motorOnly: true, attending: false });
  expect(state).toEqual(distant().step(percept, SENSING).with({ useState: false }));
});

test.each([distant, surface])('seeing nothing gives a State at the sensor (%o)', (make) => {
  const state = sense(
    make(),
    render(() => NaN),
    { position: [1, 2, 3], rotation: NO_ROTATION },
  );
  expect(state).toMatchObject({ onObject: false, useState: false, location: [1, 2, 3] });
  expect(state.nonMorphologicalFeatures).toEqual({ objectCoverage: 0 });
});

test('with the centre off the object, only touch reports depth and colour', () => {
  const observation = render((a) => (a < -0.05 ? 0.03125 : NaN));
  expect(sense(distant(), observation).nonMorphologicalFeatures).toEqual({ objectCoverage: 0.25 });
  const state = sense(surface(), observation);
  expect(state).toMatchObject({ onObject: false, useState: false });
  expect(state.nonMorphologicalFeatures).toEqual({
    objectCoverage: 0.25,
    minDepth: 0.03125,
    meanDepth: 0.03125,
    rgba: [200, 100, 50, 255],
    hsv: expect.any(Array),
  });
});

test('touch notices a single pixel in a corner', () => {
  const state = sense(
    surface(),
    render((a, b) => (a > 0.097 && b < -0.097 ? 0.03125 : NaN)),
  );
  expect(state.feature('objectCoverage')).toBeGreaterThan(0);
  expect(state.feature('minDepth')).toBe(0.03125);
});

test('nothing beyond reach is on the object', () => {
  const onObject = (module, depth) =>
    sense(
      module,
      render(() => depth),
    ).onObject;
  expect([onObject(surface(), 0.049), onObject(surface(), 0.051)]).toEqual([true, false]);
  expect([onObject(distant(), 30), onObject(distant({ reach: 1 }), 1.1)]).toEqual([true, false]);
});

test('a line of pixels is on the object but has no surface', () => {
  const line = render((_, b) => (b < 0 && b > -CAMERA.pixelPitch ? 0.2 : NaN));
  const state = sense(distant(), line, { position: [0, 0, 0], rotation: fromEuler([0, 90, 0]) });
  expect(state).toMatchObject({ onObject: true, useState: false });
  const halfPixel = 0.1 * CAMERA.pixelPitch;
  expectClose(
    [state.location, state.normal],
    [
      [-0.2, -halfPixel, -halfPixel],
      [1, 0, 0],
    ],
    1e-8,
  );
  expect(state.nonMorphologicalFeatures.principalCurvatures).toBeUndefined();
});

test('takes another estimator', () => {
  const fit = {
    location: [0, 0, -1],
    normal: [0, 1, 0],
    curvatures: [3, 1],
    directions: [
      [0, 0, 1],
      [1, 0, 0],
    ],
  };
  const estimator = vi.fn(() => fit);
  const state = sense(distant({ estimator, windowRadius: 0.004 }), headOn(PLANE));
  expect(estimator).toHaveBeenCalledWith(expect.objectContaining({ camera: CAMERA }), 0.004);
  expectClose(
    [state.location, state.normal, state.feature('meanCurvature')],
    [0, 0, -1, 0, 1, 0, 2],
  );
});

test('wrong options are explained', () => {
  expect(() => distant({ features: ['mean_depth'] })).toThrow('Did you mean "meanDepth"?');
  expect(() => surface({ features: ['constructor'] })).toThrow(InputError);
  expect(() => surface({ windowRadius: 0 })).toThrow(InputError);
  const misaddressed = distant({ address: { ...ADDRESS, sensorId: 'pach' } });
  expect(() => sense(misaddressed, headOn(PLANE))).toThrow(
    'unknown sensor, "pach". Did you mean "patch"?',
  );
});
