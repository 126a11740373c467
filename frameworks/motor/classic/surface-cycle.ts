import type { State } from '../../cmp/state.js';
import type { Action } from '../../embodiment/actions.js';
import type { Percept } from '../../embodiment/observation.js';
import type { Random } from '../../geometry/random.js';
import { conjugate, rotate, type Quaternion } from '../../geometry/rotation.js';
import { toDegrees, toRadians } from '../../geometry/scalar.js';
import { InputError } from '../../input/input-error.js';
import type { MotorCommand, MotorInput, MotorPolicy } from '../motor-policy.js';
import { headingVector, type HeadingRule } from './headings.js';
import { depthAtCenter, type ViewFinder } from './view-finder.js';

export interface SurfaceCycleOptions {
  readonly viewFinder: ViewFinder;
  /** Metres to keep between the patch and the surface. */
  readonly range: number;
  /** Metres along the surface in each cycle. */
  readonly stepLength: number;
  readonly heading: HeadingRule;
  readonly random: Random;
}

/** The features that the cycle steers by. */
export const STEERING_FEATURES = ['objectCoverage', 'minDepth', 'meanDepth'] as const;

type Axis = 'horizontal' | 'vertical';

/** Below this coverage, the object is lost. */
const MIN_COVERAGE = 0.1;
const SEARCH_DEGREES = 30;
/** The search circles a point this many ranges ahead. */
const SEARCH_RANGES = 4;

/**
 * Monty's surface policy: move forward, orient horizontally, orient vertically, move tangentially.
 * Only the frame after the vertical turn is learned from.
 */
export class SurfaceCycle implements MotorPolicy {
  private readonly options: SurfaceCycleOptions;
  private readonly agentId: string;
  private next: 'forward' | Axis | 'tangential' = 'horizontal';
  /** Turns made in the present search for the object. */
  private searchTurns: number = 0;
  /** Whether the last action was an advance on what the view finder saw. */
  private advanced: boolean = false;

  constructor(options: SurfaceCycleOptions) {
    this.options = options;
    this.agentId = options.viewFinder.agentId;
  }

  step({ percept, state, displaced }: MotorInput): MotorCommand {
    const lost = measured(state, 'objectCoverage') < MIN_COVERAGE;
    if (displaced) this.next = 'forward';
    // The view finder can see a rim that the patch then misses. A search that began again after
    // such an advance would come round to the same rim for ever.
    if (displaced || (this.advanced && !lost)) [this.searchTurns, this.advanced] = [0, false];
    if (lost || this.searchTurns > 0) return { actions: [this.touch(percept)], motorOnly: true };
    const action = this.cycle(state, percept.proprioception[this.agentId].rotation);
    return { actions: [action], motorOnly: action.action !== 'orient_vertical' };
  }

  private cycle(state: State, agentToWorld: Quaternion): Action {
    const { agentId, options } = this;
    const phase = this.next === 'forward' && !state.onObject ? 'horizontal' : this.next;
    if (phase === 'forward') {
      this.next = 'horizontal';
      const distance = measured(state, 'minDepth') - options.range;
      return { action: 'move_forward', agentId, distance };
    }
    if (phase === 'tangential') {
      this.next = 'forward';
      const coverage = measured(state, 'objectCoverage');
      const share = coverage < 0.2 ? coverage / 4 : coverage < 0.75 ? 1 / 4 : 1;
      const heading = options.heading(state, conjugate(agentToWorld));
      const direction = rotate(agentToWorld, headingVector(heading));
      const distance = share * options.stepLength;
      return { action: 'move_tangentially', agentId, distance, direction };
    }
    this.next = phase === 'horizontal' ? 'vertical' : 'tangential';
    const [x, y, z] = rotate(conjugate(agentToWorld), state.normal);
    const degrees = -toDegrees(Math.atan((phase === 'horizontal' ? x : y) / z)) || 0;
    return this.orbit(phase, degrees, measured(state, 'meanDepth'));
  }

  /** Advances on what the view finder sees, or else circles: level, then upright, then at random. */
  private touch(percept: Percept): Action {
    const { viewFinder, range, random } = this.options;
    const { agentId, sensorId } = viewFinder;
    const depth = this.advanced ? undefined : depthAtCenter(percept, viewFinder);
    this.advanced = depth !== undefined;
    if (depth !== undefined) {
      this.next = 'horizontal';
      const behind = percept.proprioception[agentId].sensors[sensorId].position[2];
      return { action: 'move_forward', agentId, distance: depth - range - behind };
    }
    const circles = (this.searchTurns++ * SEARCH_DEGREES) / 360;
    const level = circles < 1 || (circles >= 2 && random.chance(0.5));
    const degrees = circles < 2 ? SEARCH_DEGREES : random.uniform(-180, 180);
    return this.orbit(level ? 'horizontal' : 'vertical', degrees, SEARCH_RANGES * range);
  }

  /** Turns about the point `radius` metres ahead. */
  private orbit(axis: Axis, rotationDegrees: number, radius: number): Action {
    const slide = radius * Math.tan(toRadians(rotationDegrees));
    const forwardDistance = radius / Math.cos(toRadians(rotationDegrees)) - radius;
    const turn = { agentId: this.agentId, rotationDegrees, forwardDistance };
    return axis === 'horizontal'
      ? { action: 'orient_horizontal', ...turn, leftDistance: slide }
      : { action: 'orient_vertical', ...turn, downDistance: slide };
  }
}

function measured(state: State, feature: (typeof STEERING_FEATURES)[number]): number {
  const value = state.nonMorphologicalFeatures[feature];
  if (typeof value === 'number') return value;
  throw new InputError(
    `The classic surface policy steers by "${feature}", which "${state.senderId}" does not send. ` +
      `Add ${STEERING_FEATURES.join(', ')} to "sensor.features".`,
  );
}
