import type { Random } from '../../../frameworks/geometry/random.js';
import { range } from '../../../frameworks/geometry/scalar.js';
import { add, negate, Y_AXIS, type Vec3 } from '../../../frameworks/geometry/vector.js';
import { InputError } from '../../../frameworks/input/input-error.js';
import { planDistance } from '../../../frameworks/simulator/navigation/ground-plan.js';
import type { ObjectAsset } from '../../../frameworks/simulator/object-asset.js';
import { MAX_VIEW_DISTANCE, viewpointsOf, type Room } from './room.js';

const TRIES = 5000;
/** Metres. Furniture is at least this high, and objects keep this far from its edges and each other. */
const MIN_FURNITURE_HEIGHT = 0.3;
const MARGIN = 0.03;
/** Metres by which the heights under an object may differ, in each round of tries. No scan is level. */
const UNEVENNESS = [0.008, 0.015, 0.025, 0.025];
const MIN_VIEWPOINTS = 3;

/** Where an object stands, and from where it can be seen. */
export interface RoomObject {
  readonly name: string;
  /** Of its centre. */
  readonly position: Vec3;
  readonly euler: Vec3;
  /** Of the circle that it covers. */
  readonly radius: number;
  /** On the floor, the nearest first. */
  readonly viewpoints: readonly Vec3[];
}

/** Stands each object upright, turned at random, on a level piece of furniture that can be walked up to. */
export function arrange(
  room: Room,
  assets: ReadonlyMap<string, ObjectAsset>,
  random: Random,
): RoomObject[] {
  const roomObjects: RoomObject[] = [];
  const largestFirst = [...assets].sort(([, a], [, b]) => radiusOf(b) - radiusOf(a));
  for (const [name, asset] of largestFirst) {
    const place = findPlace(room, asset, roomObjects, random.fork(name));
    if (!place) {
      throw new InputError(
        `${room.name} has no free, level furniture for "${name}" that the agent can walk up to. Check "room.up" and "room.units", or lower "room.objectsAtOnce".`,
      );
    }
    roomObjects.push({ name, ...place });
  }
  return roomObjects;
}

function radiusOf({ surface: { vertices } }: ObjectAsset): number {
  let radius = 0;
  for (let at = 0; at < vertices.length; at += 3) {
    radius = Math.max(radius, vertices[at] ** 2 + vertices[at + 2] ** 2);
  }
  return Math.sqrt(radius);
}

function findPlace(
  room: Room,
  asset: ObjectAsset,
  others: readonly RoomObject[],
  random: Random,
): Omit<RoomObject, 'name'> | undefined {
  const radius = radiusOf(asset);
  const { min, max } = asset.bounds;
  for (let tries = 0; tries < TRIES * UNEVENNESS.length; tries++) {
    const floor = room.pathFinder.randomNavigablePoint(random, room.island);
    const aside = (): number => random.uniform(-MAX_VIEW_DISTANCE, MAX_VIEW_DISTANCE);
    const above = add(floor, [aside(), room.eyeHeight, aside()]);
    if (
      others.some(
        (other) => planDistance(other.position, above) < radius + other.radius + 2 * MARGIN,
      )
    )
      continue;
    const unevenness = UNEVENNESS[Math.floor(tries / TRIES)];
    const top = levelTop(room, above, radius + MARGIN, floor[1] + MIN_FURNITURE_HEIGHT, unevenness);
    if (top === undefined || top + max[1] - min[1] > above[1] - MARGIN) continue;
    const position: Vec3 = [above[0], top - min[1], above[2]];
    const viewpoints = viewpointsOf(room, position, random);
    if (viewpoints.length < MIN_VIEWPOINTS) continue;
    return { position, euler: [0, random.uniform(0, 360), 0], radius, viewpoints };
  }
  return undefined;
}

/** The height of a level disc under a point, if there is one that is no lower than `lowest`. */
function levelTop(
  { physics }: Room,
  above: Vec3,
  radius: number,
  lowest: number,
  unevenness: number,
): number | undefined {
  let [low, high] = [Infinity, -Infinity];
  // A sunflower's pattern covers the disc evenly, from its middle outwards.
  for (const probe of range(32)) {
    const [reach, angle] = [radius * Math.sqrt(probe / 31), 2.4 * probe];
    const from = add(above, [reach * Math.cos(angle), 0, reach * Math.sin(angle)]);
    const hit = physics.castRay(from, negate(Y_AXIS), above[1] - lowest).at(0);
    if (!hit) return undefined;
    [low, high] = [Math.min(low, hit.point[1]), Math.max(high, hit.point[1])];
    if (high - low > unevenness) return undefined;
  }
  return high;
}
