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
