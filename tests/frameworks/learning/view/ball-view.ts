import { pointAt, ROLE } from '../../../../frameworks/cmp/scene-view.js';
import { invert } from '../../../../frameworks/geometry/pose.js';
import { Random } from '../../../../frameworks/geometry/random.js';
import { NO_ROTATION } from '../../../../frameworks/geometry/rotation.js';
import { dot, normalize, scale, subtract } from '../../../../frameworks/geometry/vector.js';
import { Hypotheses } from '../../../../frameworks/registration/hypotheses.js';
import { rgbToHsv } from '../../../../frameworks/sensors/color.js';
import { tableOf } from '../../memory/readings.js';
import { onEllipsoid } from '../solids.js';

export const RADIUS = 0.05;
export const CENTER = [0, 0, -0.5];
const SIDE = 100;
const INTRINSICS = { fx: 230, fy: 230, cx: 49.5, cy: 49.5 };

/** Colours, by the way that the surface faces. */
export const RED = () => [200, 40, 40];
export const BLUE = () => [40, 40, 200];
export const HALVED = ([x]) => (x < 0 ? RED() : BLUE());

/** The exact view of a ball before a wall. `roleOf` is given the normal of each cell on the ball. */
export function ballView(
  paint = RED,
  { wall = 0.8, roleOf = () => ROLE.object, center = CENTER } = {},
) {
  const [depths, roles] = [new Float32Array(SIDE ** 2), new Uint8Array(SIDE ** 2)];
  const [locations, normals, colors] = [0, 1, 2].map(() => new Float32Array(3 * SIDE ** 2));
  for (let cell = 0; cell < SIDE ** 2; cell++) {
    const ray = pointAt(INTRINSICS, cell % SIDE, Math.floor(cell / SIDE), 1);
    const [a, b] = [dot(ray, ray), dot(ray, center)];
    const hit = (b - Math.sqrt(b * b - a * (dot(center, center) - RADIUS ** 2))) / a;
    const normal = hit ? normalize(subtract(scale(ray, hit), center)) : [0, 0, 1];
    depths[cell] = hit || wall;
    roles[cell] = hit ? roleOf(normal) : ROLE.support;
    locations.set(scale(ray, hit || wall), 3 * cell);
    normals.set(normal, 3 * cell);
    colors.set(hit ? paint(normal) : [128, 128, 128], 3 * cell);
  }
  const grid = { columns: SIDE, rows: SIDE, intrinsics: INTRINSICS };
  return { ...grid, depths, locations, normals, colors, roles, outlined: true };
}

const random = new Random(1);
const DIRECTIONS = Array.from({ length: 8000 }, () => random.direction());

export const ballModel = (paint = RED, radius = RADIUS) =>
  tableOf(
    DIRECTIONS.map((direction) => onEllipsoid([radius, radius, radius], direction)).map((state) =>
      state.with({
        nonMorphologicalFeatures: paint ? { hsv: rgbToHsv(paint(state.poseVectors[0])) } : {},
      }),
    ),
  );

export function placedAt(position, rotation = NO_ROTATION) {
  const pose = new Hypotheses(1);
  pose.add(0, invert({ position, rotation }));
  return pose;
}
