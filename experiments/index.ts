/* Experiments, files and threads, for Node. Every name here is a promise: see tests/exports. */

export type { Config, ConfigInput } from '../configs/schema.js';
export type { Logger } from '../loggers/logger.js';
export type { EvalRow, EvalSummary, TrainRow, TrainSummary } from '../loggers/results.js';
export { evaluate, type Evaluation } from './evaluate.js';
export { loadConfig } from './files/config-files.js';
export { loadModel, saveModel } from './files/model-files.js';
export type { Plugin } from './plugins.js';
export { pretrain, type Pretraining } from './pretrain.js';
