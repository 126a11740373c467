import { UNDECIDED, type Recognition, type Verdict } from '../cmp/verdict.js';
import { centroid } from '../geometry/rigid-fit.js';
import { rotationBetween, unitQuaternion } from '../geometry/rotation.js';
import { best, mean, toRadians } from '../geometry/scalar.js';

const SAME_POSE = toRadians(15);

/**
 * The system's one answer. It is a match when enough modules match the same object, and no match
 * when all say so; until then it is whatever they favour, weighted by their confidence.
 */
export function consensus(verdicts: readonly Verdict[], minLmsMatch: number): Verdict {
  if (verdicts.length === 1) return verdicts[0];
  const hopeful = verdicts.filter(({ terminalState }) => terminalState !== 'no_match');
  if (hopeful.length === 0) return { ...verdicts[0], confidence: 0 };
  const weight = ({ terminalState, confidence }: Verdict): number =>
    (terminalState === 'match' ? verdicts.length : 0) + confidence;
  const camps = hopeful.map(({ mostLikely }) =>
    hopeful.filter((each) => mostLikely && each.mostLikely?.object === mostLikely.object),
  );
  const camp =
    best(camps, (members) => members.reduce((sum, member) => sum + weight(member) + 1e-6, 0)) ?? [];
  const poses = camp.flatMap(({ mostLikely }) => mostLikely ?? []);
  const near = (pose: Recognition): Recognition[] =>
    poses.filter(
      ({ objectToBody }) =>
        rotationBetween(objectToBody.rotation, pose.objectToBody.rotation) < SAME_POSE,
    );
  const speaker = best(
    camp,
    (member) => (member.mostLikely ? near(member.mostLikely).length : 0) + weight(member),
  );
  if (!speaker?.mostLikely) return UNDECIDED;
  const matched = camp.filter(({ terminalState }) => terminalState === 'match').length;
  return {
    ...speaker,
    terminalState: matched >= minLmsMatch ? 'match' : null,
    mostLikely: averaged(speaker.mostLikely, near(speaker.mostLikely)),
    confidence: mean(camp.map(({ confidence }) => confidence)),
  };
}

/** Each module's pose has errors of its own, which a mean reduces. */
function averaged(first: Recognition, all: readonly Recognition[]): Recognition {
  const own = first.objectToBody.rotation;
  let [w, x, y, z] = [0, 0, 0, 0];
  for (const { rotation: q } of all.map(({ objectToBody }) => objectToBody)) {
    const sign = Math.sign(q.w * own.w + q.x * own.x + q.y * own.y + q.z * own.z);
    [w, x, y, z] = [w + sign * q.w, x + sign * q.x, y + sign * q.y, z + sign * q.z];
  }
  const position = centroid(all.map(({ objectToBody }) => objectToBody.position));
  return { ...first, objectToBody: { position, rotation: unitQuaternion(w, x, y, z) } };
}
