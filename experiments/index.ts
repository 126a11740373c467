/* Experiments, files and threads, for Node. Every name here is a promise: see docs/library.md. */

export type { Config, ConfigInput } from '../configs/schema.js';
export type { Logger } from '../loggers/logger.js';
export type { EvalRow, EvalSummary, TrainRow, TrainSummary } from '../loggers/results.js';
export type { FrameResult } from './camera/frame-recognizer.js';
export { readFrame } from './camera/read-frame.js';
export { recognizeFrame } from './camera/recognize-frame.js';
export { evaluate, type Evaluation } from './evaluate.js';
export { loadConfig } from './files/config-files.js';
export { loadModel, saveModel } from './files/model-files.js';
export type { Plugin } from './plugins.js';
export { pretrain, type Pretraining } from './pretrain.js';
export { runExperiment, type FinishedRun } from './run-experiment.js';
