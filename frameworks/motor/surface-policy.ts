import type { OrientedPoint } from '../cmp/point-pair.js';
import type { State } from '../cmp/state.js';
import type { Percept, SensorAddress } from '../embodiment/observation.js';
import { sensorToWorld } from '../embodiment/proprioception.js';
import { rotate } from '../geometry/rotation.js';
import { toRadians } from '../geometry/scalar.js';
import {
  along,
  dot,
  FORWARD,
  negate,
  subtract,
  tangent,
  turnTowards,
  Y_AXIS,
  type Vec3,
} from '../geometry/vector.js';
import type { MotorCommand, MotorInput, MotorPolicy } from './motor-policy.js';
import { lookAt } from './placement.js';
import type { Positioning } from './positioning.js';
import { Recovery } from './recovery.js';

/** Chooses the next unit heading along the surface, given the present one. World frame. */
export type Steering = (state: State, heading: Vec3) => Vec3;

export interface SurfacePolicyOptions {
  readonly patch: SensorAddress;
  /** Metres to keep between the patch and the surface. */
  readonly range: number;
  /** Metres along the surface in each step. */
  readonly stepLength: number;
  readonly steering: Steering;
  readonly positioning: Positioning;
}

/** How far to swing round an edge in each try, in radians. The last looks at the underside. */
const EDGE_SWINGS = [70, 125, 180].map(toRadians);

/**
 * Follows the surface, facing it squarely from a fixed range, in one move a step. When the surface
 * ends it swings round the edge; failing that it goes back, and failing that it searches.
 */
export class SurfacePolicy implements MotorPolicy {
  private readonly options: SurfacePolicyOptions;
  private readonly recovery: Recovery;
  private contact: (OrientedPoint & { readonly heading: Vec3 }) | undefined;
  private heading: Vec3 = Y_AXIS;
  private misses: number = 0;

  constructor(options: SurfacePolicyOptions) {
    this.options = options;
    this.recovery = new Recovery(options.positioning);
  }

  step({ percept, state, displaced }: MotorInput): MotorCommand {
    if (displaced) this.contact = undefined;
    if (state.onObject) return this.advance(percept, state);
    if (!this.contact || this.misses > EDGE_SWINGS.length) return this.recovery.step(percept);
    const { location, normal, heading } = this.contact;
    const swing = EDGE_SWINGS.at(this.misses++);
    if (swing === undefined) {
      this.heading = negate(heading);
      return this.face(percept, location, normal);
    }
    const { stepLength } = this.options;
    const beneath = along(location, normal, -stepLength / 4);
    this.heading = turnTowards(heading, negate(normal), swing);
    const rim = along(beneath, heading, (stepLength * (1 - swing / Math.PI)) / 2);
    return this.face(percept, rim, turnTowards(normal, heading, swing));
  }

  private advance(percept: Percept, state: State): MotorCommand {
    const { patch, steering, stepLength } = this.options;
    const { position, rotation } = sensorToWorld(
      percept.proprioception[patch.agentId],
      patch.sensorId,
    );
    // What was sensed lies on the line of sight, so only its depth need be taken from the reading.
    const sight = rotate(rotation, FORWARD);
    const location = along(position, sight, dot(subtract(state.location, position), sight));
    const { normal } = state;
    this.heading = tangent(normal, steering(state, tangent(normal, this.heading)));
    this.contact = { location, normal, heading: this.heading };
    this.misses = 0;
    this.recovery.cancel();
    return this.face(percept, along(location, this.heading, stepLength), normal);
  }

  private face(percept: Percept, point: Vec3, normal: Vec3): MotorCommand {
    return {
      actions: lookAt(percept, this.options.patch, point, negate(normal), this.options.range),
    };
  }
}
