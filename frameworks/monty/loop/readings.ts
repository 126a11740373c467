import { State } from '../../cmp/state.js';
import { checkedPose } from '../../geometry/checks.js';
import type { Pose } from '../../geometry/pose.js';
import { InputError } from '../../input/input-error.js';
import { suggest } from '../../input/suggest.js';
import { checkedImage, type CameraImage, type CheckedImage } from '../../sensors/camera-image.js';

/** A probe set out from `pose`, went along its −Z through empty space, and met this surface. */
export interface Touch {
  readonly state: State;
  readonly pose?: Pose;
}

/** A probe went along its −Z, and met nothing. */
export interface Miss {
  readonly miss: true;
  /** Where it set out from. Default: where the last move told it to. */
  readonly pose?: Pose;
  /** Metres that it went. Default: all the way to the move's `to`. */
  readonly distance?: number;
}

/** What one sensor found. Null is that it sensed nothing, as when it could not make the move. */
export type Reading = CameraImage | State | Touch | Miss | null;

export type CheckedReading = CheckedImage | Touch | Miss | null;

const KINDS = 'a State, { state, pose }, { miss: true }, a camera image with "depth", or null';

/**
 * A reading for each sensor, from one reading or from an object of them by sensor id.
 * @throws InputError
 */
export function readingsBySensor(
  given: unknown,
  sensorIds: readonly string[],
): Map<string, CheckedReading> {
  const fields = Object(given) as Record<string, unknown>;
  const keys = Object.keys(fields);
  const byId = keys.length > 0 && keys.every((key) => sensorIds.includes(key));
  if (byId || given === null)
    return new Map(sensorIds.map((id) => [id, checked(fields[id] ?? null, `step: "${id}"`)]));
  if (sensorIds.length === 1) return new Map([[sensorIds[0], checked(given, 'step')]]);
  const stranger = keys.find((key) => !sensorIds.includes(key));
  throw new InputError(
    stranger === undefined || isReading(fields)
      ? `step: there are ${sensorIds.length} sensors, so name each reading, as in { ${sensorIds[0]}: reading }.`
      : `step: there is no sensor "${stranger}". ${suggest(stranger, sensorIds)}`,
  );
}

function isReading(fields: Record<string, unknown>): boolean {
  return fields instanceof State || 'depth' in fields || 'state' in fields || fields.miss === true;
}

function checked(reading: unknown, source: string): CheckedReading {
  if (reading === null) return null;
  if (reading instanceof Promise) throw new InputError(`${source} was given a promise. Await it.`);
  const fields = Object(reading) as Record<string, unknown>;
  if (!isReading(fields)) throw new InputError(`${source}: a reading is ${KINDS}.`);
  if ('depth' in fields) return checkedImage(fields, source);
  const { state = reading, miss, distance } = fields;
  const pose = fields.pose === undefined ? undefined : checkedPose(fields.pose, `${source}: pose`);
  if (miss === true) {
    if (distance === undefined || (typeof distance === 'number' && distance >= 0))
      return { miss, pose, distance };
    throw new InputError(`${source}: a miss's "distance" must be metres, and at least 0.`);
  }
  if (state instanceof State && state.senderType === 'SM') return { state, pose };
  throw new InputError(
    `${source}: "state" must be a sensor's State, as surfaceState makes. If nothing was there, give { miss: true }.`,
  );
}
