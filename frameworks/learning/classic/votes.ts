import type { Vote, VotedPose } from '../../cmp/vote.js';
import { transformPoint } from '../../geometry/pose.js';
import { clamp } from '../../geometry/scalar.js';
import type { Vec3 } from '../../geometry/vector.js';
import { PointSearch } from '../../memory/point-search.js';
import type { Candidate } from './hypothesis-space.js';
import type { ClassicOptions } from './options.js';

/** A hypothesis hears the best of this many nearest votes. */
const VOTES_HEARD = 3;

/**
 * The hypotheses worth sending, with their evidence rescaled over all objects to [−1, 1].
 * @param sensed the sender's location in the body frame
 */
export function castVotes(
  candidates: readonly Candidate[],
  sensed: Vec3,
  { voteEvidenceThreshold }: ClassicOptions,
): Map<string, VotedPose[]> {
  let [lowest, highest] = [Infinity, -Infinity];
  for (const { hypotheses } of candidates) {
    for (let each = 0; each < hypotheses.count; each++) {
      lowest = Math.min(lowest, hypotheses.evidence(each));
      highest = Math.max(highest, hypotheses.evidence(each));
    }
  }
  const rescale = (evidence: number): number =>
    highest < 1 || highest === lowest
      ? clamp(evidence, -1, 1)
      : (2 * (evidence - lowest)) / (highest - lowest) - 1;
  const votes = new Map<string, VotedPose[]>();
  for (const { name, hypotheses } of candidates) {
    const poses: VotedPose[] = [];
    for (let each = 0; each < hypotheses.count; each++) {
      const evidence = rescale(hypotheses.evidence(each));
      if (evidence <= voteEvidenceThreshold) continue;
      poses.push({ bodyToModel: hypotheses.bodyToModel(each, sensed), evidence });
    }
    if (poses.length > 0) votes.set(name, poses);
  }
  return votes;
}

/**
 * Rewards the hypotheses that lie where a vote puts the receiver. Rotations are not compared.
 * @param sensed the receiver's location in the body frame
 */
export function countVotes(
  { name, hypotheses }: Candidate,
  votes: readonly Vote[],
  sensed: Vec3,
  { maxMatchDistance, voteWeight, pastWeight, presentWeight }: ClassicOptions,
): void {
  const poses = votes.flatMap(({ candidates }) => candidates.get(name) ?? []);
  if (poses.length === 0) return;
  const places = new PointSearch(poses.flatMap((pose) => transformPoint(pose.bodyToModel, sensed)));
  const bounded = Math.abs(pastWeight + presentWeight - 1) < 1e-9;
  for (let each = 0; each < hypotheses.count; each++) {
    const near = places.within(...hypotheses.location(each), VOTES_HEARD, maxMatchDistance);
    if (near.length === 0) continue;
    const vote = Math.max(...near.map(([{ index }]) => poses[index].evidence));
    const sum = hypotheses.evidence(each) + voteWeight * vote;
    hypotheses.setEvidence(each, bounded ? sum / (1 + voteWeight) : sum);
  }
}
