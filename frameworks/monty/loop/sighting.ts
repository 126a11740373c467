import type { EmptyStretch } from '../../cmp/goal-state.js';
import { project } from '../../cmp/scene-view.js';
import type { State } from '../../cmp/state.js';
import type { SensorObservation } from '../../embodiment/observation.js';
import { invert, transformPoint, type Pose } from '../../geometry/pose.js';
import type { Random } from '../../geometry/random.js';
import { facing } from '../../geometry/rotation.js';
import { along, negate, normalize } from '../../geometry/vector.js';
import type { CheckedImage } from '../../sensors/camera-image.js';
import { patchAt, pixelIndex, rangeAt, showsObject } from '../../sensors/image-patch.js';
import { follows, inLine, type SensorLengths, type SensorMove } from './moves.js';
import type { CheckedReading, Miss, Touch } from './readings.js';

/** What a reading says of where the sensor was, and what lay before it. Nothing else is assumed. */
export interface Sighting {
  /** It sensed along this pose's −Z. */
  readonly pose: Pose;
  /** Known to be empty, up to whatever surface was sensed on it. It may have no length. */
  readonly clear: EmptyStretch;
  /** Whether this is the outcome of the move that it was asked to make. */
  readonly followed: boolean;
  /** A ready State; or an image, and the patch of it to make one from. */
  readonly state?: State;
  readonly image?: CheckedImage;
  readonly patch?: SensorObservation;
}

export interface SightingContext extends SensorLengths {
  /** The last move, if it was this sensor's. */
  readonly move?: SensorMove;
  readonly patchSize: number;
  readonly random: Random;
}

type Pixel = NonNullable<CheckedImage['at']>;

/** Random pixels tried in search of the object. This many find one that fills 1% of the image. */
const PIXELS_TRIED = 1000;

/** Undefined if the reading says nothing. */
export function sightingOf(
  reading: CheckedReading,
  context: SightingContext,
): Sighting | undefined {
  if (!reading) return undefined;
  if ('depth' in reading) return seen(reading, context);
  return 'state' in reading ? touched(reading, context) : missed(reading, context);
}

function lookingFrom(pose: Pose, clear: number, context: SightingContext): Sighting {
  const to = transformPoint(pose, [0, 0, -Math.min(clear, context.reach)]);
  const followed = context.move !== undefined && follows(pose, context.move, context);
  return { pose, clear: { from: pose.position, to }, followed };
}

function missed({ pose, distance }: Miss, context: SightingContext): Sighting | undefined {
  const start = pose ?? context.move?.pose;
  return start && lookingFrom(start, distance ?? Infinity, context);
}

function touched({ state, pose }: Touch, context: SightingContext): Sighting | undefined {
  if (!state.onObject) return pose && lookingFrom(pose, 0, context);
  const { location } = state;
  if (pose && inLine(pose, location, context))
    return { ...lookingFrom(pose, Infinity, context), state };
  // How the probe got there is not known, so the policy is told that it faces the surface.
  const normal = normalize(state.normal);
  return {
    state,
    pose: { position: along(location, normal, context.range), rotation: facing(negate(normal)) },
    clear: { from: location, to: location },
    followed: context.move !== undefined && inLine(context.move.pose, location, context),
  };
}

/** A camera need not aim well: the patch is cut round wherever the move's target appears. */
function seen(image: CheckedImage, context: SightingContext): Sighting {
  const look = (at: Pixel): Sighting => {
    const { observation, pose } = patchAt(image, at, context.patchSize);
    return { ...lookingFrom(pose, rangeAt(image, at), context), image, patch: observation };
  };
  if (image.at) return look(image.at);
  const senses = (at: Pixel): boolean =>
    showsObject(image, pixelIndex(image, at)) && rangeAt(image, at) < context.reach;
  const aim = targetPixel(image, context.move) ?? [image.intrinsics.cx, image.intrinsics.cy];
  const aimed = look(aim);
  if (aimed.followed || senses(aim)) return aimed;
  // The camera went its own way, so any part of the object is worth more than none.
  for (let tried = 0; tried < PIXELS_TRIED; tried++) {
    const at: Pixel = [context.random.index(image.width), context.random.index(image.height)];
    if (senses(at)) return { ...look(at), followed: false };
  }
  return aimed;
}

function targetPixel(image: CheckedImage, move: SensorMove | undefined): Pixel | undefined {
  const point = move && transformPoint(invert(image.pose), move.target);
  const at = point && point[2] < 0 ? project(image.intrinsics, point) : undefined;
  return at && pixelIndex(image, at) >= 0 ? at : undefined;
}
