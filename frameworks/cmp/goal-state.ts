import { transformPoint, type Pose } from '../geometry/pose.js';
import { rotate } from '../geometry/rotation.js';
import { distance, isVector, length, type Vec3 } from '../geometry/vector.js';
import { requireField, validateMessage, type Features, type State } from './state.js';

export interface GoalStateFields {
  /** The point to sense, in the body frame; null for anywhere. The motor system picks the range. */
  readonly location: Vec3 | null;
  /** The first is the direction to look in. Null leaves a vector, or all three, free. */
  readonly poseVectors: readonly [Vec3 | null, Vec3 | null, Vec3 | null] | null;
  /** The features wanted there, or null for any. */
  readonly nonMorphologicalFeatures: Features | null;
  /** How strongly the sender wants this, in [0, 1]. */
  readonly confidence: number;
  readonly useState: boolean;
  readonly senderId: string;
  readonly senderType: 'GSG' | 'SM';
  /** How near, in metres, counts as having arrived. */
  readonly goalTolerances: { readonly location: number } | null;
}

/** A State that is wished for, in which anything may be left open. Immutable. */
export class GoalState implements GoalStateFields {
  readonly location: GoalStateFields['location'];
  readonly poseVectors: GoalStateFields['poseVectors'];
  readonly nonMorphologicalFeatures: GoalStateFields['nonMorphologicalFeatures'];
  readonly confidence: number;
  readonly useState: boolean;
  readonly senderId: string;
  readonly senderType: GoalStateFields['senderType'];
  readonly goalTolerances: GoalStateFields['goalTolerances'];

  /** @throws TypeError naming the first field that is not valid */
  constructor(fields: Pick<GoalStateFields, 'senderId'> & Partial<GoalStateFields>) {
    this.location = fields.location ?? null;
    this.poseVectors = fields.poseVectors ?? null;
    this.nonMorphologicalFeatures = fields.nonMorphologicalFeatures ?? null;
    this.confidence = fields.confidence ?? 1;
    this.useState = fields.useState ?? true;
    this.senderId = fields.senderId;
    this.senderType = fields.senderType ?? 'GSG';
    this.goalTolerances = fields.goalTolerances ?? null;
    validate(this);
  }

  get viewDirection(): Vec3 | null {
    return this.poseVectors?.[0] ?? null;
  }

  /** Whether the sensor found a surface where this goal sent it. */
  isAchievedBy(state: State): boolean {
    if (!state.onObject) return false;
    if (!this.location || !this.goalTolerances) return true;
    return distance(state.location, this.location) <= this.goalTolerances.location;
  }

  /** The same goal, as seen in another frame. */
  transformed(bodyToOther: Pose): GoalState {
    const turn = (vector: Vec3 | null): Vec3 | null =>
      vector && rotate(bodyToOther.rotation, vector);
    const vectors = this.poseVectors;
    return new GoalState({
      ...(this as GoalStateFields),
      location: this.location && transformPoint(bodyToOther, this.location),
      poseVectors: vectors && [turn(vectors[0]), turn(vectors[1]), turn(vectors[2])],
    });
  }
}

/**
 * The motor system's copy of how it carried out a goal: the stretch of the line of sight, in the
 * body frame, in which the sensor can see a surface. It holds nothing that was sensed.
 */
export interface GoalAttempt {
  readonly goal: GoalState;
  readonly from: Vec3;
  readonly to: Vec3;
}

function validate(goal: GoalStateFields): void {
  validateMessage('GoalState', goal, ['GSG', 'SM']);
  requireField(
    goal.location === null || isVector(goal.location),
    'GoalState.location',
    'three finite numbers, or null',
  );
  const vectors: unknown = goal.poseVectors;
  const isDirection = (vector: unknown): boolean =>
    vector === null || (isVector(vector) && length(vector) > 0);
  requireField(
    vectors === null ||
      (Array.isArray(vectors) && vectors.length === 3 && vectors.every(isDirection)),
    'GoalState.poseVectors',
    'three non-zero vectors, any of which may be null',
  );
  requireField(
    goal.goalTolerances === null || goal.goalTolerances.location >= 0,
    'GoalState.goalTolerances.location',
    'a distance in metres',
  );
}

/** A request, from a user or a higher module, that a module put its sensor on a part. */
export interface DrivingGoal {
  readonly part: string;
  /** How modules' States name that part. */
  readonly objectId: readonly number[];
  /** Where the sender expects it, if it knows. */
  readonly place?: GoalState;
}

/** A stretch of a line of sight, in the body frame, on which there was no surface. */
export type EmptyStretch = Pick<GoalAttempt, 'from' | 'to'>;
