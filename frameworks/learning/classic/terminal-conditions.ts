import type { Verdict } from '../../cmp/verdict.js';
import { rotationBetween } from '../../geometry/rotation.js';
import { mean } from '../../geometry/scalar.js';
import { add, distance, ORIGIN, scale } from '../../geometry/vector.js';
import type { Candidate, Leader } from './hypothesis-space.js';
import type { ClassicOptions } from './options.js';

/** Objects whose best evidence deviates by no more than this are not told apart. */
const LEAST_SPREAD = 0.1;
/** The share of the possible poses that must persist for a step to be evidence of symmetry. */
const PERSISTING_SHARE = 0.9;

/** What the test for symmetry carries from step to step. */
export interface SymmetryRecord {
  /** Tests in a row that found the same possible poses. */
  readonly evidence: number;
  readonly last?: { readonly candidate: Candidate; readonly serials: ReadonlySet<number> };
}

export interface Judgement extends Pick<Verdict, 'terminalState' | 'symmetric'> {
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
  if (spread <= LEAST_SPREAD && highest >= 0) return leaders;
  const least = Math.max(0, highest * (1 - percent / 100));
  return leaders.filter(({ evidence }) => evidence > least);
}

/** @param steps how many have been scored, this one included */
export function judge(
  leaders: readonly Leader[],
  steps: number,
  before: SymmetryRecord,
  options: ClassicOptions,
): Judgement {
  const matches = possibleMatches(leaders, options.xPercentThreshold);
  const undecided: Judgement = {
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
  const symmetry = testSymmetry(leader.candidate, poses, before);
  const symmetric =
    before.last?.candidate === leader.candidate &&
    symmetry.evidence >= options.requiredSymmetryEvidence;
  const settled = symmetric || isOnePose(leader, poses, options);
  return { terminalState: settled ? 'match' : null, symmetric, possibleMatches: matches, symmetry };
}

/** What Monty calls symmetry is a set of possible poses that has stopped changing. */
function testSymmetry(
  candidate: Candidate,
  poses: readonly number[],
  before: SymmetryRecord,
): SymmetryRecord {
  const serials = poses.map((pose) => candidate.hypotheses.serial(pose));
  const last = { candidate, serials: new Set(serials) };
  const previous = before.last;
  if (!previous) return { evidence: before.evidence, last };
  const persisting = serials.filter((serial) => previous.serials.has(serial)).length;
  const persists = previous.candidate === candidate && persisting > PERSISTING_SHARE * poses.length;
  return { evidence: persists ? before.evidence + 1 : 0, last };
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
