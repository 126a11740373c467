/* The core, which runs in Node and in browsers. Every name here is a promise: see docs/library.md. */

export { InputError } from '../frameworks/input/input-error.js';

export type { Pose } from '../frameworks/geometry/pose.js';
export { Random } from '../frameworks/geometry/random.js';
export { fromEuler, toEuler, type Quaternion } from '../frameworks/geometry/rotation.js';
export type { Vec3 } from '../frameworks/geometry/vector.js';

export { GoalState, type DrivingGoal, type GoalAttempt } from '../frameworks/cmp/goal-state.js';
export { State, type Features } from '../frameworks/cmp/state.js';
export type { Label, Recognition, Verdict } from '../frameworks/cmp/verdict.js';
export type { Vote } from '../frameworks/cmp/vote.js';

export type { Action } from '../frameworks/embodiment/actions.js';
export type {
  EmbodiedEnvironment,
  ObjectPlacement,
} from '../frameworks/embodiment/embodied-environment.js';
export type {
  Observations,
  Percept,
  SensorObservation,
} from '../frameworks/embodiment/observation.js';

export { createLearningModule } from './library/learning-modules.js';
export type { ExpectedErrors } from '../frameworks/learning/evidence/expected-errors.js';
export { checkLearningModule } from '../frameworks/learning/conformance.js';
export { checkEnvironment } from '../frameworks/environments/conformance.js';
export type { SensorModule } from '../frameworks/sensors/sensor-module.js';
export type { LearningInput, LearningModule } from '../frameworks/learning/learning-module.js';
export type { MotorCommand, MotorInput, MotorPolicy } from '../frameworks/motor/motor-policy.js';

export { GridTooSmallError } from '../frameworks/memory/grid-object-model.js';
export {
  decodeModel,
  encodeModel,
  type LearnedModule,
  type Model,
} from '../frameworks/memory/model-file.js';
