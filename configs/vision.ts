/* Camera frames, in Node and in browsers. Every name here is a promise: see docs/vision.md. */

export {
  createRecognizer,
  intrinsicsFromFov,
  learnFromFrames,
  recognizeFrame,
  type LearnFromFramesOptions,
  type Recognizer,
  type RecognizerOptions,
  type TrainingFrame,
} from './library/vision.js';

export type { Intrinsics } from '../frameworks/cmp/scene-view.js';
export type { Vec3 } from '../frameworks/geometry/vector.js';
export { InputError } from '../frameworks/input/input-error.js';
export { decodeModel, encodeModel, type Model } from '../frameworks/memory/model-file.js';
export type { Pixel } from '../frameworks/sensors/frame/frame.js';
export type { AttentionInput, FrameInput } from '../frameworks/vision/frame-input.js';
export type { FrameResult } from '../frameworks/vision/frame-recognizer.js';
export type { LearnedModel } from '../frameworks/vision/learn-from-frames.js';
