/* The core, which runs in Node and in browsers. Every name here is a promise: see docs/library.md. */

export { InputError } from './input/input-error.js';

export type { Pose } from './geometry/pose.js';
export { Random } from './geometry/random.js';
export { fromEuler, toEuler, type Quaternion } from './geometry/rotation.js';
export type { Vec3 } from './geometry/vector.js';

export { GoalState, type DrivingGoal, type GoalAttempt } from './cmp/goal-state.js';
export { State, type Features } from './cmp/state.js';
export type { Label, Recognition, Verdict } from './cmp/verdict.js';
export type { Vote } from './cmp/vote.js';

export type { Action } from './embodiment/actions.js';
export type { EmbodiedEnvironment, ObjectPlacement } from './embodiment/embodied-environment.js';
export type { Observations, Percept, SensorObservation } from './embodiment/observation.js';

export {
  createLearningModule,
  type ExpectedErrors,
} from './learning/evidence/create-learning-module.js';
export { checkLearningModule } from './learning/conformance.js';
export { checkEnvironment } from './environments/conformance.js';
export type { SensorModule } from './sensors/sensor-module.js';
export type { LearningInput, LearningModule } from './learning/learning-module.js';
export type { MotorCommand, MotorInput, MotorPolicy } from './motor/motor-policy.js';

export { GridTooSmallError } from './memory/grid-object-model.js';
export { decodeModel, encodeModel, type LearnedModule, type Model } from './memory/model-file.js';
