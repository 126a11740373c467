import { UNDECIDED, type Recognition, type Verdict } from '../cmp/verdict.js';
import { invert, transformPoint } from '../geometry/pose.js';
import { centroid } from '../geometry/rigid-fit.js';
import { rotate, rotationBetween, unitQuaternion } from '../geometry/rotation.js';
import { best, mean, toRadians } from '../geometry/scalar.js';
import {
  centerOf,
  diagonalOf,
  distance,
  subtract,
  type Bounds,
  type Vec3,
} from '../geometry/vector.js';

/** Poses agree within this turn, and within the shift that it gives one end of what was sensed about the other. */
const SAME_POSE = toRadians(15);
/** What a module of no confidence weighs, so that numbers break a tie. */
const MIN_WEIGHT = 1e-6;

/**
 * The system's one answer. It is a match when enough modules match the same object, and no match
 * when all say so; until then it is whatever they favour, weighted by their confidence.
 * @param sensed the box round all that has been sensed, in the body frame
 */
export function consensus(
  verdicts: readonly Verdict[],
  minLmsMatch: number,
  sensed: Bounds,
): Verdict {
  if (verdicts.length === 1) return verdicts[0];
  const hopeful = verdicts.filter(({ terminalState }) => terminalState !== 'no_match');
  if (hopeful.length === 0) return { ...verdicts[0], confidence: 0 };
  const weight = ({ terminalState, confidence }: Verdict): number =>
    (terminalState === 'match' ? verdicts.length : 0) + confidence;
  const camps = hopeful.map(({ mostLikely }) =>
    hopeful.filter((each) => mostLikely && each.mostLikely?.object === mostLikely.object),
  );
  const camp =
    best(camps, (members) => members.reduce((sum, each) => sum + weight(each) + MIN_WEIGHT, 0)) ??
    [];
  const poses = camp.flatMap(({ mostLikely }) => mostLikely ?? []);
  const near = (pose: Recognition): Recognition[] =>
    poses.filter((other) => other === pose || samePose(pose, other, sensed));
  const speaker = best(
    camp,
    (member) => (member.mostLikely ? near(member.mostLikely).length : 0) + weight(member),
  );
  if (!speaker?.mostLikely) return UNDECIDED;
  const matched = camp.filter(({ terminalState }) => terminalState === 'match').length;
  return {
    ...speaker,
    terminalState: matched >= minLmsMatch ? 'match' : null,
    mostLikely: averaged(speaker.mostLikely, near(speaker.mostLikely), centerOf(sensed)),
    confidence: mean(camp.map(({ confidence }) => confidence)),
  };
}

function onModel({ objectToBody }: Recognition, point: Vec3): Vec3 {
  return transformPoint(invert(objectToBody), point);
}

/** A model's origin may lie far from its surface, so translations themselves are not compared. */
function samePose(a: Recognition, b: Recognition, sensed: Bounds): boolean {
  const center = centerOf(sensed);
  return (
    rotationBetween(a.objectToBody.rotation, b.objectToBody.rotation) < SAME_POSE &&
    distance(onModel(a, center), onModel(b, center)) <= SAME_POSE * diagonalOf(sensed)
  );
}

/** Each module's pose has errors of its own, which a mean reduces. It is taken at `pivot`, in the body frame. */
function averaged(first: Recognition, all: readonly Recognition[], pivot: Vec3): Recognition {
  const own = first.objectToBody.rotation;
  let [w, x, y, z] = [0, 0, 0, 0];
  for (const { rotation: q } of all.map(({ objectToBody }) => objectToBody)) {
    const sign = Math.sign(q.w * own.w + q.x * own.x + q.y * own.y + q.z * own.z);
    [w, x, y, z] = [w + sign * q.w, x + sign * q.x, y + sign * q.y, z + sign * q.z];
  }
  const rotation = unitQuaternion(w, x, y, z);
  const place = centroid(all.map((each) => onModel(each, pivot)));
  const position = subtract(pivot, rotate(rotation, place));
  return { ...first, objectToBody: { position, rotation } };
}
