import type { Verdict } from '../../cmp/verdict.js';
import { rotationBetween } from '../../geometry/rotation.js';
import { mean, range } from '../../geometry/scalar.js';
import { add, distance, ORIGIN, scale } from '../../geometry/vector.js';
import type { Candidate, Leader } from './hypothesis-space.js';
import type { ClassicOptions } from './options.js';

/** Objects whose best evidence deviates by no more than this are not told apart. */
const MIN_SPREAD = 0.1;
/** The share of the possible poses that must persist for a step to be evidence of symmetry. */
const PERSISTING_SHARE = 0.9;

interface PoseSet {
  readonly candidate: Candidate;
  readonly serials: ReadonlySet<number>;
}

/** What the test for symmetry carries from step to step. */
export interface SymmetryRecord {
  /** Tests in a row that found the same possible poses. */
  readonly evidence: number;
  readonly last?: PoseSet;
}

export interface Decision extends Pick<Verdict, 'terminalState' | 'symmetric'> {
  /** Best first. */
  readonly possibleMatches: readonly Leader[];
  readonly symmetry: SymmetryRecord;
}

/**
 * The objects within `percent` of the best.
 * @param leaders best first
 */
export function possibleMatches(leaders: readonly Leader[], percent: number): readonly Leader[] {
  if (leaders.length === 0) return [];
  const highest = leaders[0].evidence;
  const average = mean(leaders.map(({ evidence }) => evidence));
  const spread = Math.sqrt(mean(leaders.map(({ evidence }) => (evidence - average) ** 2)));
  if (spread <= MIN_SPREAD && highest >= 0) return leaders;
  const least = Math.max(0, highest * (1 - percent / 100));
  return leaders.filter(({ evidence }) => evidence > least);
}

/** @param steps how many have been scored, this one included */
export function terminalCondition(
  leaders: readonly Leader[],
  steps: number,
  before: SymmetryRecord,
  options: ClassicOptions,
): Decision {
  const matches = possibleMatches(leaders, options.xPercentThreshold);
  const undecided: Decision = {
    terminalState: matches.length === 0 ? 'no_match' : null,
    symmetric: false,
    possibleMatches: matches,
    symmetry: { evidence: before.evidence },
  };
  if (matches.length !== 1 || steps <= options.minSteps) return undecided;
  const [leader] = matches;
  if (leader.evidence <= options.objectEvidenceThreshold) return undecided;
  const least = leader.evidence * (1 - options.xPercentThreshold / 100);
  const poses = leader.candidate.hypotheses.above(least);
  const serials = new Set(poses.map((pose) => leader.candidate.hypotheses.serial(pose)));
  const last = { candidate: leader.candidate, serials };
  const persists = posesPersist(before.last, last);
  const evidence = persists === undefined ? before.evidence : persists ? before.evidence + 1 : 0;
  const symmetry = { evidence, last };
  const symmetric = persists === true && evidence >= options.requiredSymmetryEvidence;
  const settled = symmetric || isOnePose(leader, poses, options);
  return { terminalState: settled ? 'match' : null, symmetric, possibleMatches: matches, symmetry };
}

/**
 * What Monty calls symmetry is a set of possible poses that has stopped changing. Undefined if none
 * of the earlier hypotheses is left to compare with.
 */
function posesPersist(earlier: PoseSet | undefined, now: PoseSet): boolean | undefined {
  if (!earlier) return undefined;
  if (earlier.candidate !== now.candidate) return false;
  const { hypotheses } = now.candidate;
  const survives = (each: number): boolean => earlier.serials.has(hypotheses.serial(each));
  if (!range(hypotheses.count).some(survives)) return undefined;
  const persisting = [...now.serials].filter((serial) => earlier.serials.has(serial));
  return persisting.length > PERSISTING_SHARE * now.serials.size;
}

function isOnePose(leader: Leader, poses: readonly number[], options: ClassicOptions): boolean {
  const { hypotheses } = leader.candidate;
  const locations = poses.map((pose) => hypotheses.location(pose));
  const centroid = scale(locations.reduce(add, ORIGIN), 1 / poses.length);
  const rotation = hypotheses.rotation(leader.hypothesis);
  return (
    locations.every((each) => distance(each, centroid) < options.pathSimilarityThreshold) &&
    poses.every(
      (pose) =>
        rotationBetween(hypotheses.rotation(pose), rotation) <= options.poseSimilarityThreshold,
    )
  );
}
