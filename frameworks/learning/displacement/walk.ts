import type { OrientedPoint } from '../../cmp/point-pair.js';
import type { Pose } from '../../geometry/pose.js';
import { centroid, fitRigid } from '../../geometry/rigid-fit.js';
import { NO_ROTATION } from '../../geometry/rotation.js';
import { along, scale, subtract, type Vec3 } from '../../geometry/vector.js';
import type { Candidate } from '../elimination/candidate.js';

/** Where one observation fell, and all those before it. Walks that branch share their past. */
export interface Footstep {
  readonly sensed: OrientedPoint;
  readonly node: OrientedPoint;
  readonly previous?: Footstep;
}

export interface WalkFields {
  readonly last: Footstep;
  /** The number of the node that it has reached. */
  readonly end: number;
  /** The first two footsteps, or the only one. */
  readonly anchors: readonly Footstep[];
  /** Metres along its edges. */
  readonly length: number;
  readonly scale: number;
  readonly evidence: number;
  /** False if the object is taken to lie as it was learned. */
  readonly turns: boolean;
}

/** Metres on the model: a normal counts in the fit as a point this far above its surface. */
const NORMAL_LEVER = 0.01;

/** A way along a model's edges that repeats the sensor's moves. */
export class Walk implements Candidate, WalkFields {
  readonly last: Footstep;
  readonly end: number;
  readonly anchors: readonly Footstep[];
  readonly length: number;
  readonly scale: number;
  readonly evidence: number;
  readonly turns: boolean;
  private pose: Pose | undefined;

  constructor(fields: WalkFields) {
    this.last = fields.last;
    this.end = fields.end;
    this.anchors = fields.anchors;
    this.length = fields.length;
    this.scale = fields.scale;
    this.evidence = fields.evidence;
    this.turns = fields.turns;
  }

  /** The least-squares fit of what was sensed onto the nodes. Normals settle a straight walk's roll. */
  get bodyToModel(): Pose {
    return (this.pose ??= this.fit());
  }

  private fit(): Pose {
    const size = this.scale;
    const [from, to]: Vec3[][] = [[], []];
    for (let step: Footstep | undefined = this.last; step; step = step.previous) {
      const { sensed, node } = step;
      from.push(sensed.location);
      to.push(scale(node.location, size));
      if (!this.turns) continue;
      from.push(along(sensed.location, sensed.normal, NORMAL_LEVER * size));
      to.push(scale(along(node.location, node.normal, NORMAL_LEVER), size));
    }
    if (this.turns) return fitRigid(from, to);
    return { rotation: NO_ROTATION, position: subtract(centroid(to), centroid(from)) };
  }
}
