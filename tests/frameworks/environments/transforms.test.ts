import { expect, test, vi } from 'vitest';
import { createCamera } from '../../../frameworks/embodiment/camera.js';
import {
  clipDepth,
  depthNoise,
  depthTo3DLocations,
  gaussianSmoothing,
  missingToMaxDepth,
  rgbBlur,
} from '../../../frameworks/environments/transforms.js';
import { Random } from '../../../frameworks/geometry/random.js';
import { fromEuler } from '../../../frameworks/geometry/rotation.js';
import { range } from '../../../frameworks/geometry/scalar.js';
import { InputError } from '../../../frameworks/input/input-error.js';
import { expectClose } from '../geometry/close.js';
import { average, correlation, deviation, shareOf } from '../geometry/statistics.js';
import { ADDRESS, render } from '../sensors/scenes.js';

const [WIDTH, HEIGHT] = [9, 6];
const contextFor = (sensorId = 'patch') => ({
  address: { ...ADDRESS, sensorId },
  random: new Random(sensorId),
});
const snapshot = (observation) => structuredClone(observation.depthImage());

/** Random depths and colours, with holes. */
function speckled(seed = 0) {
  const random = new Random('speckled', seed);
  const camera = createCamera({ width: WIDTH, height: HEIGHT });
  const colors = range(WIDTH * HEIGHT).map(() => range(3).map(() => random.index(256)));
  const image = render(() => (random.chance(0.8) ? random.uniform(0.01, 0.1) : NaN), { camera });
  return { ...image, color: (pixel) => colors[pixel] };
}

/** The Gaussian-weighted mean round a pixel of the values that are defined. */
function weightedMean(valueAt, pixel, sigma, reach) {
  let [sum, total] = [0, 0];
  for (let down = -reach; down <= reach; down++) {
    for (let right = -reach; right <= reach; right++) {
      const row = Math.min(HEIGHT - 1, Math.max(0, Math.floor(pixel / WIDTH) + down));
      const value = valueAt(
        row * WIDTH + Math.min(WIDTH - 1, Math.max(0, (pixel % WIDTH) + right)),
      );
      const weight = Math.exp(-(down ** 2 + right ** 2) / (2 * sigma ** 2));
      if (value !== undefined) [sum, total] = [sum + weight * value, total + weight];
    }
  }
  return sum / total;
}

const TRANSFORMS = [
  ['depthNoise', () => depthNoise(0.001)],
  ['gaussianSmoothing', gaussianSmoothing],
  ['rgbBlur', rgbBlur],
  ['missingToMaxDepth', missingToMaxDepth],
  ['clipDepth', () => clipDepth(0.05)],
];

test.each(TRANSFORMS)('%s is lazy, repeatable, and leaves its input alone', (_, make) => {
  const input = speckled();
  const before = snapshot(input);
  const spies = [vi.spyOn(input, 'depthImage'), vi.spyOn(input, 'color')];
  const output = make()(input, contextFor());
  for (const spy of spies) expect(spy).not.toHaveBeenCalled();
  expect([snapshot(output), output.color(7)]).toEqual([snapshot(output), output.color(7)]);
  expect(snapshot(input)).toEqual(before);
});

test.each(TRANSFORMS)('%s keeps sensors, frames and repeats of itself apart', (_, make) => {
  const transform = make();
  const fresh = (input, id?) => snapshot(make()(input, contextFor(id)));
  const first = transform(speckled(1), contextFor()).depthImage();
  transform(speckled(2), contextFor('other')).depthImage();
  expect(first).toEqual(fresh(speckled(1)));
  const next = transform(speckled(3), contextFor());
  expect(snapshot(transform(next, contextFor()))).toEqual(fresh(make()(speckled(3), contextFor())));
  expect(snapshot(next)).toEqual(fresh(speckled(3)));
});

test('depth noise is Gaussian, and independent between pixels and frames', () => {
  const [flat, context, transform] = [render(() => 0.25), contextFor(), depthNoise(0.001)];
  const frames = range(16).map(() => Array.from(transform(flat, context).depthImage().depth));
  const errors = frames.flat().map((depth) => (depth - 0.25) / 0.001);
  expectClose([average(errors), deviation(errors)], [0, 1], 0.015);
  const tails = [1, 2, 3].map((sigmas) => shareOf(errors, (error) => Math.abs(error) > sigmas));
  expectClose(tails, [0.3173, 0.0455, 0.0027], 0.008);
  for (const lag of [1, 2, 64, 4096]) {
    expect(Math.abs(correlation(errors.slice(lag), errors.slice(0, -lag)))).toBeLessThan(0.015);
  }
});

test('depth noise spares empty pixels, and does not depend on what else was read', () => {
  const input = speckled();
  const second = (readFirst) => {
    const [context, transform] = [contextFor(), depthNoise(0.001)];
    const first = transform(input, context);
    if (readFirst) first.depthImage();
    return snapshot(transform(input, context));
  };
  const { depth, valid } = input.depthImage();
  expect(second(true)).toEqual(second(false));
  expect(second(true).valid).toEqual(valid);
  expect(Uint8Array.from(second(true).depth, (value, pixel) => value !== depth[pixel])).toEqual(
    valid,
  );
});

test.each([
  [undefined, 2, 1],
  [{ sigma: 1, kernelWidth: 5 }, 1, 2],
  [{ kernelWidth: 1 }, 2, 0],
])('smoothing with %j matches brute force over valid pixels', (options, sigma, reach) => {
  const { depth, valid } = speckled().depthImage();
  const seen = (pixel) => (valid[pixel] ? depth[pixel] : undefined);
  const expected = depth.map((value, pixel) =>
    valid[pixel] ? weightedMean(seen, pixel, sigma, reach) : value,
  );
  const smoothed = gaussianSmoothing(options)(speckled(), contextFor()).depthImage();
  expectClose(smoothed.depth, expected, 1e-8);
  expect(smoothed.valid).toEqual(valid);
});

test.each([
  [undefined, 1, 3],
  [{ sigma: 2, kernelSize: 3 }, 2, 1],
])('colour blur with %j matches brute force', (options, sigma, reach) => {
  const input = speckled();
  const output = rgbBlur(options)(input, contextFor());
  for (const pixel of range(WIDTH * HEIGHT)) {
    const channel = (index) =>
      weightedMean((source) => input.color(source)[index], pixel, sigma, reach);
    expectClose(output.color(pixel), range(3).map(channel));
  }
  expect(output.depthImage()).toEqual(input.depthImage());
});

test.each([
  ['missing depth', missingToMaxDepth(), [1, 0.0125, 0.05, 2], [0, 1, 1, 1]],
  [
    'depth below a threshold',
    missingToMaxDepth({ maxDepth: 9, threshold: 0.02 }),
    [9, 9, 0.05, 2],
    [0, 0, 1, 1],
  ],
  ['depth out of reach', clipDepth(0.05), [0.05, 0.0125, 0.05, 0.05], [0, 1, 0, 0]],
])('%s is filled in and marked invalid', (_, transform, depth, valid) => {
  const depths = [NaN, 0.0125, 0.05, 2];
  const input = render(() => depths.shift(), { camera: createCamera({ width: 2, height: 2 }) });
  expect(transform(input, contextFor()).depthImage()).toEqual({
    depth: Float32Array.from(depth),
    valid: Uint8Array.from(valid),
  });
});

test('depth becomes points in the camera or the world', () => {
  const depths = [2, NaN, NaN, 4];
  const seen = render(() => depths.shift(), { camera: createCamera({ width: 2, height: 2 }) });
  const pose = { position: [10, 0, 0], rotation: fromEuler([0, 90, 0]) };
  expectClose(depthTo3DLocations(seen, pose), [
    [8, 1, 1, 1],
    [6, -2, -2, 1],
  ]);
  const filled = missingToMaxDepth()(seen, contextFor());
  expectClose(depthTo3DLocations(filled, pose, { worldCoord: false, getAllPoints: true }), [
    [-1, 1, -2, 1],
    [0.5, 0.5, -1, 0],
    [-0.5, -0.5, -1, 0],
    [2, -2, -4, 1],
  ]);
});

test.each([
  () => depthNoise(-1),
  () => depthNoise(NaN),
  () => gaussianSmoothing({ kernelWidth: 4 }),
  () => gaussianSmoothing({ sigma: 0 }),
  () => rgbBlur({ kernelSize: 2.5 }),
  () => rgbBlur({ sigma: -1 }),
  () => clipDepth(0),
])('a wrong amount is refused (%#)', (make) => {
  expect(make).toThrow(InputError);
});
