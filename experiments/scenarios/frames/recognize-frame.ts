import type { Attention, Frame } from '../../../frameworks/sensors/frame/frame.js';
import type { Model } from '../../../frameworks/memory/model-file.js';
import { FrameRecognizer, type FrameResult } from './frame-recognizer.js';

/** Names and locates the object at a pixel, under a mask, or else at the centre of a frame. */
export async function recognizeFrame(
  model: Model,
  frame: Frame,
  attention?: Attention,
): Promise<FrameResult> {
  return (await new FrameRecognizer(model).recognize(frame, attention)).result;
}
