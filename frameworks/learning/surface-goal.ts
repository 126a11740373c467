import { GoalState } from '../cmp/goal-state.js';
import type { OrientedPoint } from '../cmp/point-pair.js';
import { negate } from '../geometry/vector.js';

/** A point where a surface is expected, and how near a reading must be to have found it. */
export interface SurfaceTarget extends OrientedPoint {
  readonly tolerance: number;
  /** In [0, 1]: its claim against other modules' goals. Default: the module's confidence. */
  readonly urgency?: number;
}

/** The goal of facing a target squarely, in the target's frame. */
export function surfaceGoal(
  target: SurfaceTarget,
  senderId: string,
  confidence: number,
): GoalState {
  return new GoalState({
    location: target.location,
    poseVectors: [negate(target.normal), null, null],
    goalTolerances: { location: target.tolerance },
    senderId,
    confidence,
  });
}
