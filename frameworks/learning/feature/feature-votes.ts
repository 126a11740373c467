import type { Vote, VotedPose } from '../../cmp/vote.js';
import { transformPoint } from '../../geometry/pose.js';
import { distance, type Vec3 } from '../../geometry/vector.js';
import type { Candidate } from '../elimination/candidate.js';
import type { SettlingOptions } from '../elimination/terminal-condition.js';

/** An object with more poses than this is voted for without any: they would rule out too little. */
export const MAX_VOTED_POSES = 1000;

/**
 * The paths on one object that its voters leave standing. Each voter that knows the object has one
 * say on it, and one on each path if it gave poses. A tie keeps either.
 * @param sensor the receiver's latest location, in the body frame
 */
export function outlastVotes<C extends Candidate>(
  object: string,
  paths: readonly C[],
  votes: readonly Vote[],
  sensor: Vec3,
  options: SettlingOptions,
): readonly C[] {
  const inFavour = votes.flatMap(({ candidates }) => {
    const poses = candidates.get(object);
    return poses ? [poses] : [];
  });
  const against = votes.filter(({ ruledOut }) => ruledOut.includes(object));
  if (against.length > inFavour.length) return [];
  const voters = inFavour
    .filter((poses) => poses.length > 0)
    .map((poses) => supporter(poses, sensor, options));
  return paths.filter(
    (path) => 2 * voters.filter((supports) => supports(path)).length >= voters.length,
  );
}

/** A voter supports a path if one of its poses puts the receiver at that place, turned that way. */
function supporter(
  poses: readonly VotedPose[],
  sensor: Vec3,
  { pathSimilarityThreshold, poseSimilarityThreshold }: SettlingOptions,
): (path: Candidate) => boolean {
  const places = poses.map(({ bodyToModel }) => transformPoint(bodyToModel, sensor));
  const leastCosine = Math.cos(poseSimilarityThreshold / 2);
  return ({ bodyToModel }) => {
    const { w, x, y, z } = bodyToModel.rotation;
    const place = transformPoint(bodyToModel, sensor);
    return poses.some(
      ({ bodyToModel: { rotation: q } }, at) =>
        Math.abs(w * q.w + x * q.x + y * q.y + z * q.z) >= leastCosine &&
        distance(places[at], place) <= pathSimilarityThreshold,
    );
  };
}
