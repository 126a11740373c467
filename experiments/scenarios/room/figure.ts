import { unproject } from '../../../frameworks/embodiment/camera.js';
import type { SensorObservation } from '../../../frameworks/embodiment/observation.js';
import { transformPoint, type Pose } from '../../../frameworks/geometry/pose.js';
import type { Random } from '../../../frameworks/geometry/random.js';
import { best, range } from '../../../frameworks/geometry/scalar.js';
import {
  cross,
  distance,
  dot,
  normalize,
  scale,
  subtract,
  type Vec3,
} from '../../../frameworks/geometry/vector.js';

/** Metres from the given position: all of the object is this near, and some of it a third as near. */
const SURROUNDINGS = 0.3;
/** Metres. What is this far above the furniture is not furniture. */
const RELIEF = 0.004;
/** Neighbouring pixels more than this many of their widths apart see different surfaces. */
const BREAK = 4;
/** Scanned furniture swells above its plane, by up to this many metres, but only at a gentle slope. */
const MAX_SWELL = 0.02;
const GENTLE_SLOPE = 0.15;
const PLANES_TRIED = 60;

/** A view finder's points in the world, by pixel: only those near the object. */
type Cloud = ReadonlyMap<number, Vec3>;

/**
 * Places to look at, found from depth alone: the surface that stands out from the furniture nearest
 * to a position. It only steers the patch, which still sees the room round the object.
 */
export function findFigure(
  view: SensorObservation,
  cameraToWorld: Pose,
  position: Vec3,
  random: Random,
): Vec3[] {
  const { camera } = view;
  const { depth } = view.depthImage();
  const cloud = cloudNear(view, cameraToWorld, position);
  const beside = (pixel: number): number[] =>
    [pixel - 1, pixel + 1, pixel - camera.width, pixel + camera.width].filter((next) =>
      cloud.has(next),
    );
  const at = (pixel: number): Vec3 => cloud.get(pixel) as Vec3;
  const heightOf = furnitureUnder(cloud, position, random);
  const furniture = new Set([...cloud.keys()].filter((pixel) => heightOf(at(pixel)) <= RELIEF));
  const isSwell = (from: Vec3, to: Vec3): boolean =>
    heightOf(to) < MAX_SWELL && Math.abs(to[1] - from[1]) < GENTLE_SLOPE * distance(from, to);
  for (const pixel of furniture) {
    for (const next of beside(pixel)) if (isSwell(at(pixel), at(next))) furniture.add(next);
  }
  const raised = [...cloud.keys()].filter((pixel) => !furniture.has(pixel));
  const seed = best(raised, (pixel) => -distance(at(pixel), position));
  if (seed === undefined || distance(at(seed), position) > SURROUNDINGS / 3) return [];
  const gap = BREAK * camera.pixelPitch * depth[seed];
  const joined = (pixel: number): number[] =>
    beside(pixel).filter((next) => !furniture.has(next) && distance(at(next), at(pixel)) < gap);
  const figure = new Set([seed]);
  for (const pixel of figure) for (const next of joined(pixel)) figure.add(next);
  const inner = [...figure].filter((pixel) => joined(pixel).length === 4);
  return (inner.length > 0 ? inner : [...figure]).map(at);
}

function cloudNear(view: SensorObservation, cameraToWorld: Pose, position: Vec3): Cloud {
  const { depth, valid } = view.depthImage();
  const cloud = new Map<number, Vec3>();
  valid.forEach((seen, pixel) => {
    const point =
      seen && transformPoint(cameraToWorld, unproject(view.camera, pixel, depth[pixel]));
    if (point && distance(point, position) < SURROUNDINGS) cloud.set(pixel, point);
  });
  return cloud;
}

/** Heights above the nearly level plane, under the position, that holds the most points. */
function furnitureUnder(cloud: Cloud, position: Vec3, random: Random): (point: Vec3) => number {
  const below = [...cloud.values()].filter((point) => point[1] < position[1]);
  if (below.length === 0) return () => Infinity;
  const sample = range(300).map(() => random.pick(below));
  const planes = range(PLANES_TRIED).flatMap(() => {
    const [a, b, c] = range(3).map(() => random.pick(below));
    const across = normalize(cross(subtract(b, a), subtract(c, a)));
    const up = scale(across, Math.sign(across[1]));
    return up[1] > 0.97 ? [(point: Vec3): number => dot(subtract(point, a), up)] : [];
  });
  const worth = (heightOf: (point: Vec3) => number): number =>
    sample.filter((point) => Math.abs(heightOf(point)) < RELIEF / 2).length;
  return best(planes, worth) ?? ((): number => Infinity);
}
