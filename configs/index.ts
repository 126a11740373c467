/* The core, which runs in Node and in browsers. Every name here is a promise: see docs/library.md. */

export { InputError } from '../frameworks/input/input-error.js';

export { lookAt } from '../frameworks/embodiment/camera.js';
export {
  compose,
  fromEuler,
  invert,
  poseFromMatrix,
  poseToMatrix,
  rotate,
  rotationFromMatrix,
  rotationToMatrix,
  toEuler,
  transformPoint,
  type MatrixInput,
} from '../frameworks/geometry/pose-algebra.js';
export type { Pose } from '../frameworks/geometry/pose.js';
export { Random } from '../frameworks/geometry/random.js';
export type { Quaternion } from '../frameworks/geometry/rotation.js';
export type { Vec3 } from '../frameworks/geometry/vector.js';

export { GoalState, type DrivingGoal, type GoalAttempt } from '../frameworks/cmp/goal-state.js';
export { State, type Features } from '../frameworks/cmp/state.js';
export type { Label, Recognition, Verdict } from '../frameworks/cmp/verdict.js';
export type { Vote } from '../frameworks/cmp/vote.js';

export type { SensorMove } from '../frameworks/monty/loop/moves.js';
export type { Miss, Reading, Touch } from '../frameworks/monty/loop/readings.js';
export type { CameraImage } from '../frameworks/sensors/camera-image.js';
export type { Plugin } from './assembly/plugins.js';
export type { StepResult } from './library/loop-episode.js';
export type { MontyConfig, MontyOptions } from './library/monty-config.js';
export {
  createMonty,
  Monty,
  prepareModel,
  type EpisodeOptions,
  type EpisodeSummary,
} from './library/monty.js';

export type { SensorModule } from '../frameworks/sensors/sensor-module.js';
export { surfaceState, type SurfaceStateOptions } from '../frameworks/sensors/surface-state.js';
export {
  createSensorModule,
  FeatureChangeSM,
  HabitatDistantPatchSM,
  HabitatSurfacePatchSM,
  PatchSM,
  type SensorOptions,
} from './library/sensor-modules.js';

export type { ExpectedErrors } from '../frameworks/learning/evidence/expected-errors.js';
export type { LearningInput, LearningModule } from '../frameworks/learning/learning-module.js';
export {
  createLearningModule,
  DisplacementGraphLM,
  EvidenceGraphLM,
  EvidenceSDRGraphLM,
  FeatureGraphLM,
  GraphLM,
} from './library/learning-modules.js';
export type { LearningOptions } from './library/learning-options.js';
export { EncoderSDR, EvidenceSDRTargetOverlaps, type SdrOptions } from './library/sdr.js';

export { FeatureAtLocationBuffer } from '../frameworks/memory/buffer.js';
export { GraphMemory } from '../frameworks/memory/graph-memory.js';
export { GraphObjectModel } from '../frameworks/memory/graph-object-model.js';
export { GridObjectModel, GridTooSmallError } from '../frameworks/memory/grid-object-model.js';
export {
  decodeModel,
  encodeModel,
  type LearnedModule,
  type Model,
} from '../frameworks/memory/model-file.js';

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
export type { MotorCommand, MotorInput, MotorPolicy } from '../frameworks/motor/motor-policy.js';

export { checkEnvironment } from '../frameworks/environments/conformance.js';
export { checkLearningModule } from '../frameworks/learning/conformance.js';

/* The types that those exports' signatures mention. */
export type { PluginKinds } from './assembly/plugins.js';
export type { Warn } from './library/options.js';
export type { GoalStateFields } from '../frameworks/cmp/goal-state.js';
export type { Intrinsics, SceneView } from '../frameworks/cmp/scene-view.js';
export type {
  FeatureValue,
  MorphologicalFeatures,
  PoseVectors,
  StateFields,
} from '../frameworks/cmp/state.js';
export type { VotedPose } from '../frameworks/cmp/vote.js';
export type { ActionName, ActionSpace } from '../frameworks/embodiment/actions.js';
export type { Camera } from '../frameworks/embodiment/camera.js';
export type { Awaitable, MotionType } from '../frameworks/embodiment/embodied-environment.js';
export type { DepthImage, SensorAddress } from '../frameworks/embodiment/observation.js';
export type { ProprioceptiveState } from '../frameworks/embodiment/proprioception.js';
export type { EnvironmentCheckOptions } from '../frameworks/environments/conformance.js';
export type { Bounds } from '../frameworks/geometry/vector.js';
export type {
  LearningModuleCheckOptions,
  ModuleMaker,
} from '../frameworks/learning/conformance/trial.js';
export type { EpisodeStart, MemoryUpdate } from '../frameworks/learning/learning-module.js';
export type {
  EncodedObject,
  TrainingReport as SdrTrainingReport,
} from '../frameworks/learning/sdr/sdr-encoder.js';
export type { PairTarget } from '../frameworks/learning/sdr/target-overlaps.js';
export type { LearnedObject, MeshOrigin } from '../frameworks/memory/graph-memory.js';
export type { Edge as GraphEdge, GraphOptions } from '../frameworks/memory/graph-object-model.js';
export type { GridOptions } from '../frameworks/memory/grid-object-model.js';
export type { FeatureColumn, NodeTable } from '../frameworks/memory/node-table.js';
export type { ModelBuilder, ObjectModel } from '../frameworks/memory/object-model.js';
export type { SensorGoal } from '../frameworks/motor/motor-policy.js';
export type { AddressedGoal } from '../frameworks/motor/motor-system.js';
export type { SensingContext } from '../frameworks/sensors/sensor-module.js';
