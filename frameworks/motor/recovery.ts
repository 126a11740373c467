import type { Percept } from '../embodiment/observation.js';
import type { MotorCommand } from './motor-policy.js';
import type { Maneuver, Positioning } from './positioning.js';

/** Runs a positioning for a policy that has lost the object, one motor-only step at a time. */
export class Recovery {
  private readonly positioning: Positioning;
  private maneuver: Maneuver | undefined;

  constructor(positioning: Positioning) {
    this.positioning = positioning;
  }

  /** Starts again if the last attempt ended off the object, and gives up if nothing is in sight. */
  step(percept: Percept): MotorCommand {
    this.maneuver ??= this.positioning(percept);
    const next = this.maneuver.next(percept);
    if (!next.done) return { actions: next.value, motorOnly: true };
    this.cancel();
    return next.value ? this.step(percept) : { actions: [], finished: true };
  }

  cancel(): void {
    this.maneuver = undefined;
  }
}
