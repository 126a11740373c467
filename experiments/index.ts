/* Experiments, files and threads, for Node. Every name here is a promise: see docs/library.md. */

export type { Config, ConfigInput } from '../configs/schema.js';
export type { Logger } from '../loggers/logger.js';
export type { EvalRow, EvalSummary, TrainRow, TrainSummary } from '../loggers/results.js';
export type { FrameResult } from '../frameworks/vision/frame-recognizer.js';
export { readFrame } from './io/frames/read-frame.js';
export { recognizeFrame } from '../configs/library/vision.js';
export { evaluate, type Evaluation } from './run/evaluate.js';
export { loadConfig } from './io/files/config-files.js';
export { loadModel, saveModel } from './io/files/model-files.js';
export type { Plugin } from '../configs/assembly/plugins.js';
export { pretrain, type Pretraining } from './run/pretrain.js';
export { runExperiment, type FinishedRun } from './run/run-experiment.js';

/* The types that those exports' signatures mention. */
export type { CameraOptions, FrameFiles } from './io/frames/read-frame.js';
export type { EvaluateOptions } from './run/evaluate.js';
export type { PretrainOptions } from './run/pretrain.js';
export type { QueueAddress } from './run/queue/connection.js';
export type { Shard } from './run/records/manifest.js';
export type { ExperimentOptions } from './run/run-experiment.js';
export type { ObjectSize } from '../frameworks/memory/model-edits.js';
export type { Attention, Frame, Pixel } from '../frameworks/sensors/frame/frame.js';
export type { DetailOptions } from '../loggers/details.js';
export type { Progress, Task as ProgressTask } from '../loggers/progress.js';
export type {
  Answer,
  Failure as EpisodeFailure,
  ObjectScores,
  Performance as EpisodePerformance,
} from '../loggers/results.js';
export type { LearnerTrace, SensorTrace, TraceStep } from '../loggers/trace.js';
