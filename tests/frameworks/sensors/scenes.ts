import { createCamera } from '../../../frameworks/embodiment/camera.js';
import { IDENTITY } from '../../../frameworks/geometry/pose.js';
import { aboutAxis, conjugate, multiply, rotate } from '../../../frameworks/geometry/rotation.js';
import { toRadians } from '../../../frameworks/geometry/scalar.js';
import { X_AXIS, Y_AXIS, Z_AXIS } from '../../../frameworks/geometry/vector.js';

export const ADDRESS = { agentId: 'agent', sensorId: 'patch' };
export const SENSING = { motorOnly: false, attending: false };
export const CAMERA = createCamera({ width: 64, height: 64, zoom: 10 });

/**
 * An image of `depthAt(a, b)`, the depth along the ray (a, b, −1); undefined or NaN is a miss.
 * Missed pixels hold a plausible depth, which only the mask gives away.
 */
export function render(depthAt, { camera = CAMERA, colorAt = () => [200, 100, 50] } = {}) {
  const { width, height, pixelPitch } = camera;
  const ray = (pixel) => [
    ((pixel % width) + 0.5 - width / 2) * pixelPitch,
    (height / 2 - Math.floor(pixel / width) - 0.5) * pixelPitch,
  ];
  const depth = new Float32Array(width * height).fill(0.0251);
  const valid = new Uint8Array(width * height);
  for (let pixel = 0; pixel < depth.length; pixel++) {
    const value = depthAt(...ray(pixel));
    if (value > 0) [depth[pixel], valid[pixel]] = [value, 1];
  }
  return {
    camera,
    depthImage: () => ({ depth, valid }),
    color: (pixel) => (valid[pixel] ? colorAt(...ray(pixel)) : [0, 0, 0]),
  };
}

export function perceptOf(observation, agent = IDENTITY, sensor = IDENTITY) {
  return {
    observations: { agent: { patch: observation } },
    proprioception: { agent: { ...agent, sensors: { patch: sensor } } },
  };
}

/** Quadrics 2z = k1·x² + k2·y² + kz·z², whose curvatures at the origin are k1 and k2. */
export const PLANE = { k1: 0, k2: 0, kz: 0 };
export const ball = (radius) => ({ k1: -1 / radius, k2: -1 / radius, kz: -1 / radius });
export const cylinder = (radius) => ({ k1: 0, k2: -1 / radius, kz: -1 / radius });
export const saddle = (k1, k2) => ({ k1, k2, kz: 0 });

/** Puts a quadric's origin on the optical axis, tilted by `slant` degrees in a random direction. */
export function place({ k1, k2, kz }, range, slant, random) {
  const spin = () => aboutAxis(Z_AXIS, random.uniform(0, 2 * Math.PI));
  const rotation = multiply(spin(), multiply(aboutAxis(X_AXIS, toRadians(slant)), spin()));
  const toShape = conjugate(rotation);
  const eye = rotate(toShape, [0, 0, range]);
  const form = (p, q) => k1 * p[0] * q[0] + k2 * p[1] * q[1] + kz * p[2] * q[2];
  const depthAt = (a, b) => {
    const ray = rotate(toShape, [a, b, -1]);
    const [A, B, C] = [form(ray, ray), form(eye, ray) - ray[2], form(eye, eye) - 2 * eye[2]];
    // The root at which the ray enters the solid, in a form that holds for A = 0.
    return -C / (B + Math.sqrt(B * B - A * C));
  };
  const [normal, first, second] = [Z_AXIS, X_AXIS, Y_AXIS].map((axis) => rotate(rotation, axis));
  return { depthAt, normal, first, second };
}

export function noisy(depthAt, sigma, random) {
  return (a, b) => depthAt(a, b) + random.normal(sigma);
}
