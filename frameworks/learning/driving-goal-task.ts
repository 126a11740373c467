import { GoalState, type DrivingGoal } from '../cmp/goal-state.js';
import type { OrientedPoint } from '../cmp/point-pair.js';
import { OBJECT_ID, overlap } from '../cmp/object-id.js';
import type { Recognition } from '../cmp/verdict.js';
import { centroid } from '../geometry/rigid-fit.js';
import { best } from '../geometry/scalar.js';
import { distance, type Vec3 } from '../geometry/vector.js';
import type { LearnedObject } from '../memory/graph-memory.js';
import { listNodes } from '../memory/node-table.js';
import { surfaceGoal } from './surface-goal.js';

/** Steps that a module takes to tell what it is on, after it was sent there. */
const PATIENCE = 60;

/** One module's work on one driving goal. It reports the outcome once. */
export class DrivingGoalTask {
  readonly goal: DrivingGoal;
  private readonly report: (achieved: boolean) => void;
  private stage: 'waiting' | 'sent' | 'delegated' | 'over' = 'waiting';
  private stepsSinceSent: number = 0;

  constructor(goal: DrivingGoal, report: (achieved: boolean) => void) {
    this.goal = goal;
    this.report = report;
  }

  /** @param underSensor the object that the module finds itself on after this step */
  observe(underSensor: string | undefined): void {
    if (underSensor === this.goal.part) this.finish(true);
    else if (this.stage === 'sent' && ++this.stepsSinceSent > PATIENCE) this.finish(false);
  }

  /** The move to where the sender expects the part. It is made once. */
  move(senderId: string): GoalState | undefined {
    const { place } = this.goal;
    if (this.stage !== 'waiting' || !place) return undefined;
    this.stage = 'sent';
    const { location, poseVectors, goalTolerances } = place;
    return new GoalState({ location, poseVectors, goalTolerances, senderId });
  }

  /** Once the whole is recognised: the same goal with a place, for the module that knows the part. */
  delegate(
    whole: Recognition,
    model: LearnedObject | undefined,
    senderId: string,
  ): DrivingGoal | undefined {
    if (this.stage !== 'waiting' || this.goal.place) return undefined;
    const point = model && findPart(model, this.goal.objectId);
    if (!point) {
      if (whole.object !== this.goal.part) this.finish(false);
      return undefined;
    }
    this.stage = 'delegated';
    const place = surfaceGoal({ ...point, tolerance: Infinity }, senderId, 1).transformed(
      whole.objectToBody,
    );
    return { ...this.goal, place };
  }

  finish(achieved: boolean): void {
    if (this.stage === 'over') return;
    this.stage = 'over';
    this.report(achieved);
  }
}

/** The point of the surface that is most central among those where lower modules named the part. */
function findPart(
  { channels }: LearnedObject,
  objectId: readonly number[],
): OrientedPoint | undefined {
  const [surface, ...others] = [...channels.values()].map(listNodes);
  const named = others
    .flat()
    .filter(({ features }) => overlap(features.get(OBJECT_ID) ?? [], objectId) === objectId.length);
  const nearest = (nodes: readonly OrientedPoint[], place: Vec3): OrientedPoint | undefined =>
    best(nodes, ({ location }) => -distance(location, place));
  const central = nearest(named, centroid(named.map(({ location }) => location)));
  return central && nearest(surface, central.location);
}
