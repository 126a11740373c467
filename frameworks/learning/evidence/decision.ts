import { UNDECIDED, type Recognition, type Verdict } from '../../cmp/verdict.js';
import { clamp } from '../../geometry/scalar.js';
import type { HypothesisPool } from './hypothesis-pool.js';
import type { Assessment, Standing, TerminalCondition } from './terminal-condition.js';

export interface DecisionOptions {
  /** Readings before it will declare a match. */
  readonly minReadings: number;
  /** Steps after which a settled object is a match even if its pose is still disputed. */
  readonly posePatience: number;
  /** The most that a match's mean squared error may be, over what the sensing errors explain. */
  readonly maxMisfit: number;
  /** Steps after which a misfit past that means an unknown object, with up to ten known. */
  readonly unknownAfter: number;
}

/** A verdict, and what the choice of the next place needs to know of it. */
export interface Decision extends Pick<Standing, 'rivals'> {
  readonly verdict: Verdict;
  /** Whether the leader rests on enough readings, and fits them. */
  readonly wellFounded: boolean;
}

export const NO_DECISION: Decision = { verdict: UNDECIDED, wellFounded: false, rivals: [] };

/** In the leader's radii: how far apart its readings must lie. One end of an object may fit its larger twin too. */
const MIN_SPAN = 1.2;
/** In `minReadings`: the steps after which that is waived, as not every sensor can get to the other end. */
const SPAN_PATIENCE = 3;
/** In `minReadings`: a leader that still explains fewer readings when time is up is a chance fit. */
const MIN_EXPLAINED = 0.5;
/** Nats by which an object trails when it is 1/e as likely. Over 1, as near readings share a model's errors. */
const TEMPERATURE = 2;

/** A match needs a leader that is well founded and settled. No match needs time, and no leader that fits. */
export function decide(
  pool: HypothesisPool,
  condition: TerminalCondition,
  options: DecisionOptions,
  steps: number,
): Decision {
  const leader = condition.assessLeader();
  const unknown = isUnknown(leader, pool.indexes.length, options, steps);
  if (pool.hypotheses.count === 0)
    return {
      ...NO_DECISION,
      verdict: { ...UNDECIDED, terminalState: unknown ? 'no_match' : null },
    };

  // The share that it has of the readings that a match needs, with those of the module's neighbours.
  const grounds =
    pool.votes.pooledReadings(leader.clarity * leader.explained) / options.minReadings;
  const wellFounded = grounds >= 1 && fits(leader, options);
  // Neighbours' votes even out one sensor's luck on a rough surface.
  const standing = condition.standing(wellFounded, pool.votes.heard ? 1 : leader.clarity);
  const candidates = standing.objects.map((hypothesis) => condition.recognition(hypothesis));
  const known: Verdict = {
    terminalState: wellFounded && isSettled(standing, pool, options, steps) ? 'match' : null,
    mostLikely: candidates[0],
    possibleMatches: candidates,
    symmetric: standing.symmetric,
    confidence: confidenceOf(candidates, leader.misfit - options.maxMisfit, grounds),
  };
  const verdict: Verdict = unknown
    ? { ...known, terminalState: 'no_match', possibleMatches: [], confidence: 0 }
    : known;
  return { verdict, wellFounded, rivals: standing.rivals };
}

function fits({ misfit, lacksPart }: Assessment, { maxMisfit }: DecisionOptions): boolean {
  return misfit <= maxMisfit && !lacksPart;
}

function isUnknown(
  leader: Assessment,
  objectsKnown: number,
  options: DecisionOptions,
  steps: number,
): boolean {
  if (objectsKnown === 0) return true;
  // Among more objects, the searches take longer to reach the right one.
  const timeIsUp = steps >= options.unknownAfter * Math.max(1, Math.log10(objectsKnown));
  const explainsLittle = leader.explained < MIN_EXPLAINED * options.minReadings;
  return timeIsUp && (!fits(leader, options) || explainsLittle);
}

/** One object is left, in one pose, and it has been sensed from end to end. */
function isSettled(
  { objects, rivals }: Standing,
  pool: HypothesisPool,
  { minReadings, posePatience }: DecisionOptions,
  steps: number,
): boolean {
  const poseSettled = rivals.length === 0 || steps >= posePatience;
  // In clutter, the other end may well be hidden.
  const spanWaived = pool.cluttered || steps >= SPAN_PATIENCE * minReadings;
  const spanned = spanWaived || pool.span >= MIN_SPAN * pool.indexOf(0).radius;
  return objects.length === 1 && poseSettled && spanned;
}

/** The leader's share of the odds, less what it lacks in readings and in fit. */
function confidenceOf(
  candidates: readonly Recognition[],
  excessMisfit: number,
  grounds: number,
): number {
  const odds = candidates.reduce(
    (sum, { evidence }) => sum + Math.exp((evidence - candidates[0].evidence) / TEMPERATURE),
    0,
  );
  return (clamp(1 - excessMisfit, 0, 1) * Math.min(1, grounds)) / odds;
}
