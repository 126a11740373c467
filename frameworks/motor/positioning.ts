import type { Action } from '../embodiment/actions.js';
import { unproject, type Camera } from '../embodiment/camera.js';
import type { DepthImage, Percept, SensorAddress } from '../embodiment/observation.js';
import { sensorToWorld } from '../embodiment/proprioception.js';
import { transformPoint } from '../geometry/pose.js';
import type { Random } from '../geometry/random.js';
import { rotate } from '../geometry/rotation.js';
import { clamp } from '../geometry/scalar.js';
import {
  along,
  FORWARD,
  length,
  negate,
  subtract,
  X_AXIS,
  Y_AXIS,
  Z_AXIS,
} from '../geometry/vector.js';
import { lookAt } from './placement.js';

/** Yields actions, is given the percept that follows each, and returns whether it succeeded. */
export type Maneuver = Generator<readonly Action[], boolean, Percept>;

/** Brings a patch onto the object. It steers by the view finder, from which nothing is learned. */
export type Positioning = (percept: Percept) => Maneuver;

export interface PositioningOptions {
  readonly patch: SensorAddress;
  /** A wide sensor on the same agent. */
  readonly viewFinderId: string;
  /** Metres: how near the patch may come to the object. */
  readonly range: number;
  /** With this it aims anywhere on the object, which finds the pieces of one that is not all joined. */
  readonly anywhere?: Random;
}

/** Ends with the patch `range` from the surface. */
export function touchObject(options: PositioningOptions): Positioning {
  return (percept) => approach(percept, options, () => options.range);
}

export interface GoodViewOptions extends PositioningOptions {
  /** The share of the view finder that the object should fill. */
  readonly goodViewShare: number;
  /** Metres: the farthest that the patch may end from the surface it is aimed at. */
  readonly farthest: number;
}

/** Ends with the patch aimed at the object, from where it fills the view or is `range` away. */
export function getGoodView(options: GoodViewOptions): Positioning {
  return (percept) =>
    approach(percept, options, (camera, image, distance) =>
      clamp(distance - advanceToFill(camera, image, options), options.range, options.farthest),
    );
}

type RangeRule = (camera: Camera, image: DepthImage, distance: number) => number;

/** Where to look from, in ranges behind the start, and which way, in the starting frame. */
const VANTAGES = [
  ...[4, 12].map((back) => ({ back, direction: FORWARD })),
  ...[X_AXIS, negate(X_AXIS), Y_AXIS, negate(Y_AXIS), Z_AXIS].map((direction) => ({
    back: 0,
    direction,
  })),
  ...[36, 108].map((back) => ({ back, direction: FORWARD })),
];

/** If it sees nothing it backs away, in case it is inside the object, and looks all round. */
function* approach(first: Percept, options: PositioningOptions, rangeFor: RangeRule): Maneuver {
  const { agentId } = options.patch;
  const finder = { agentId, sensorId: options.viewFinderId };
  const start = sensorToWorld(first.proprioception[agentId], finder.sensorId);
  let percept = first;
  for (let tried = 0; ; tried++) {
    const view = percept.observations[agentId][finder.sensorId];
    const image = view.depthImage();
    const pixel = options.anywhere
      ? anyPixel(image.valid, options.anywhere)
      : innermostPixel(view.camera, image.valid);
    if (pixel >= 0) {
      const pose = sensorToWorld(percept.proprioception[agentId], finder.sensorId);
      const point = transformPoint(pose, unproject(view.camera, pixel, image.depth[pixel]));
      const sight = subtract(point, pose.position);
      yield lookAt(
        percept,
        options.patch,
        point,
        sight,
        rangeFor(view.camera, image, length(sight)),
      );
      return true;
    }
    if (tried === VANTAGES.length) return false;
    const { back, direction } = VANTAGES[tried];
    const from = along(start.position, rotate(start.rotation, FORWARD), -back * options.range);
    percept = yield lookAt(percept, finder, from, rotate(start.rotation, direction), 0);
  }
}

function anyPixel(valid: Uint8Array, random: Random): number {
  const pixels = [...valid.keys()].filter((pixel) => valid[pixel]);
  return pixels.length > 0 ? random.pick(pixels) : -1;
}

/** The object's pixel with the most object round it, and the most central of equals; or −1. */
function innermostPixel({ width, height }: Camera, valid: Uint8Array): number {
  const reach = Math.max(1, height >> 5);
  let [choice, highest] = [-1, -Infinity];
  for (let row = 0; row < height; row++) {
    for (let column = 0; column < width; column++) {
      if (!valid[row * width + column]) continue;
      let worth = -((row - height / 2) ** 2 + (column - width / 2) ** 2) / (width * height);
      for (let down = row - reach; down <= row + reach; down += reach) {
        for (let across = column - reach; across <= column + reach; across += reach) {
          const inside = down >= 0 && down < height && across >= 0 && across < width;
          if (inside) worth += valid[down * width + across];
        }
      }
      if (worth <= highest) continue;
      highest = worth;
      choice = row * width + column;
    }
  }
  return choice;
}

/** Metres to go forward. A pixel's surface grows with the inverse square of its depth. */
function advanceToFill(
  camera: Camera,
  { depth, valid }: DepthImage,
  options: GoodViewOptions,
): number {
  let [pixels, nearest, total] = [0, Infinity, 0];
  for (let pixel = 0; pixel < valid.length; pixel++) {
    if (!valid[pixel]) continue;
    pixels++;
    total += depth[pixel];
    nearest = Math.min(nearest, depth[pixel]);
  }
  const share = pixels / (camera.width * camera.height);
  const wanted = (total / pixels) * (1 - Math.sqrt(share / options.goodViewShare));
  return Math.max(0, Math.min(wanted, nearest - options.range));
}
