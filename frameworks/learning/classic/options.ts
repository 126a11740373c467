import type { Vec3 } from '../../geometry/vector.js';

/** One number for all of a feature's components, or one for each. */
export type PerComponent = number | readonly number[];

export interface BurstOptions {
  /** A burst starts when no hypothesis gains more evidence per step than this. */
  readonly burstTriggerSlope: number;
  /** Steps. */
  readonly samplingBurstDuration: number;
  /** Hypotheses added in each step of a burst, per node. */
  readonly samplingMultiplier: number;
  /** A hypothesis that gains less per step is deleted. */
  readonly deletionTriggerSlope: number;
}

export interface GoalOptions {
  /** Metres that the sensor must move for a goal to count as achieved. */
  readonly goalTolerance: number;
  /** Steps after one goal in which there is no other. */
  readonly minPostGoalSuccessSteps: number;
  /** Steps after which a goal is due anyway, and what each such goal multiplies that by. */
  readonly elapsedStepsFactor: number;
  readonly waitGrowthMultiplier: number;
  /** Narrows `xPercentThreshold`, to tell when an object is nearly settled. */
  readonly xPercentScaleFactor: number;
}

/** Which hypotheses are scored: `80%` is those within 80% of the best evidence of all. */
export type UpdateThreshold =
  number | 'all' | 'mean' | 'median' | 'x_percent_threshold' | `${number}%`;

/** Monty's parameters, under its own names. Lengths are metres, and angles radians. */
export interface ClassicOptions {
  readonly maxMatchDistance: number;
  readonly maxNneighbors: number;
  /** By feature. Only these features are compared. That of `objectId` is in bits. */
  readonly tolerances: Readonly<Partial<Record<string, PerComponent>>>;
  /** By feature; 1 if missing. Those of `poseVectors` weigh the normal and the first direction. */
  readonly featureWeights: Readonly<Partial<Record<string, PerComponent>>>;
  readonly featureEvidenceIncrement: number;
  /** A list holds rotations of the object, as Euler degrees. */
  readonly initialPossiblePoses: 'informed' | 'uniform' | readonly Vec3[];
  /** Informed turns about the normal, where the sensed pose is not fully defined. */
  readonly umbilicalNumPoses: number;
  readonly evidenceUpdateThreshold: UpdateThreshold;
  /** If these sum to 1, evidence is a moving average. */
  readonly pastWeight: number;
  readonly presentWeight: number;
  readonly voteWeight: number;
  readonly voteEvidenceThreshold: number;
  readonly objectEvidenceThreshold: number;
  readonly xPercentThreshold: number;
  readonly pathSimilarityThreshold: number;
  readonly poseSimilarityThreshold: number;
  readonly requiredSymmetryEvidence: number;
  /** Steps in which it does not test for a match, and so gathers no evidence of symmetry. */
  readonly minSteps: number;
  /** With null, every node gets its hypotheses once, and none is ever deleted. */
  readonly bursts: BurstOptions | null;
  readonly goals: GoalOptions | null;
}

export function componentOf(
  value: PerComponent | undefined,
  component: number,
): number | undefined {
  return typeof value === 'number' ? value : value?.[component];
}
