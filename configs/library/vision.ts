import { z } from 'zod';
import type { Intrinsics } from '../../frameworks/cmp/scene-view.js';
import { blame, InputError, messageOf } from '../../frameworks/input/input-error.js';
import type { Model } from '../../frameworks/memory/model-file.js';
import {
  intrinsicsFromFov as fromFov,
  type Attention,
  type Frame,
} from '../../frameworks/sensors/frame/frame.js';
import {
  checkedAttention,
  checkedFrame,
  type AttentionInput,
  type FrameInput,
} from '../../frameworks/vision/frame-input.js';
import { FrameRecognizer, type FrameResult } from '../../frameworks/vision/frame-recognizer.js';
import type { FrameSystem } from '../../frameworks/vision/frame-system.js';
import {
  learnFromViews,
  type LearnedModel,
  type NumberedView,
} from '../../frameworks/vision/learn-from-frames.js';
import { frameSystem } from '../assembly/frames.js';
import { isLayer, mergeLayers } from '../layers.js';
import { resolveConfig } from '../resolve.js';
import { onFrames } from '../scenarios/frames-presets.js';
import { framesSchema } from '../scenarios/frames-schema.js';
import { section } from '../schema-parts.js';
import { checkedOptions, warnOnConsole, withoutUnknownKeys, type Warn } from './options.js';

export interface RecognizerOptions {
  /** The score below which an object is unknown. Default 0.25. */
  readonly leastScore?: number;
  /** How many readings the patch takes, from 12 to 1000. Default 90. */
  readonly readings?: number;
  /** Default 42. */
  readonly seed?: number;
}

/** Keeps what it works out about a model from one frame to the next. */
export interface Recognizer {
  /** Does now what the first frames would otherwise wait for. It changes no answer. */
  prepare(): void;
  /** The frame may have its own `at` or `mask`. Those of `attention` win. */
  recognize(frame: FrameInput & AttentionInput, attention?: AttentionInput): Promise<FrameResult>;
}

export interface TrainingFrame extends FrameInput, AttentionInput {}

export interface LearnFromFramesOptions {
  /** The object is added to a copy of this, in place of one that has its name. */
  readonly model?: Model;
  /** Default 42. */
  readonly seed?: number;
}

const unchecked = z.unknown().optional();
const seed = z.int().optional();
const { leastScore, readings } = framesSchema.shape;
const SCHEMAS = {
  createRecognizer: section({ leastScore, readings, seed }),
  recognize: section({ at: unchecked, mask: unchecked }),
  recognizeFrame: section({ at: unchecked, mask: unchecked, leastScore, readings, seed }),
  learnFromFrames: section({ model: unchecked, seed }),
};

/** @throws InputError for a wrong model or option, as `recognize` does for a wrong frame */
export function createRecognizer(model: Model, options: RecognizerOptions = {}): Recognizer {
  const system = systemWith(checkedFor('createRecognizer', options));
  const recognizer = new FrameRecognizer(checkedModel(model), system);
  return {
    prepare: () => recognizer.prepare(),
    async recognize(input, attention = {}): Promise<FrameResult> {
      const frame = checkedFrame(input);
      const { at, mask } = checkedAttention(checkedFor('recognize', attention), frame);
      const own = ownAttention(input, frame);
      const chosen = { at: at ?? own.at, mask: mask ?? own.mask };
      return (await recognizer.recognize(frame, chosen)).result;
    },
  };
}

/** Names and locates the object at a pixel, under a mask, or else at the centre of a frame. */
export async function recognizeFrame(
  model: Model,
  frame: FrameInput & AttentionInput,
  options: AttentionInput & RecognizerOptions = {},
): Promise<FrameResult> {
  const { at, mask, ...settings } = checkedFor('recognizeFrame', options);
  return createRecognizer(model, settings).recognize(frame, { at, mask });
}

/** Learns one object from frames that go round it. They are read one at a time, and not kept. */
export async function learnFromFrames(
  name: string,
  frames: Iterable<TrainingFrame> | AsyncIterable<TrainingFrame>,
  options: LearnFromFramesOptions = {},
): Promise<LearnedModel> {
  const iterable = [Symbol.iterator, Symbol.asyncIterator].some((key) => key in Object(frames));
  if (typeof name !== 'string' || name === '' || !iterable)
    throw new InputError("learnFromFrames takes the object's name, and then a list of its frames.");
  if (options instanceof Promise || 'modules' in Object(options))
    throw new InputError(
      'learnFromFrames: give the model to add to, once awaited, as an option: { model }.',
    );
  const warnings: string[] = [];
  const { model, seed } = checkedFor('learnFromFrames', options, (text) => warnings.push(text));
  const howToPoint = 'Give each frame a pixel of the object as "at", or a "mask".';
  const object = { name, views: viewsOf(frames), source: `"${name}"`, howToPoint };
  const base = model === undefined ? undefined : checkedModel(model);
  const learned = await learnFromViews(systemWith({ seed }), object, base);
  return { ...learned, warnings: [...warnings, ...learned.warnings] };
}

/** Of a camera with square pixels, whose axis meets the middle of the image. */
export function intrinsicsFromFov(width: number, height: number, hfovDegrees: number): Intrinsics {
  const finite = [width, height, hfovDegrees].every(Number.isFinite);
  // No depth camera is as narrow as π degrees, so such a number is in radians.
  if (finite && width > 0 && height > 0 && hfovDegrees > Math.PI && hfovDegrees < 170)
    return fromFov(width, height, hfovDegrees);
  throw new InputError(
    'intrinsicsFromFov takes a width and a height in pixels, and the degrees across the image, such as 60.',
  );
}

/** A caller's frame may use these keys for something else, so a wrong one is no error. */
function ownAttention(input: AttentionInput, frame: Frame): Attention {
  try {
    const attention = checkedAttention(input, frame);
    const [x, y] = attention.at ?? [0, 0];
    if (x >= 0 && y >= 0 && x < frame.width && y < frame.height) return attention;
    throw new InputError('"at" must be a pixel of the frame.');
  } catch (error) {
    warnOnConsole(`The frame's own "at" and "mask" are ignored. ${messageOf(error)}`);
    return {};
  }
}

async function* viewsOf(
  frames: Iterable<TrainingFrame> | AsyncIterable<TrainingFrame>,
): AsyncGenerator<NumberedView> {
  let number = 0;
  for await (const input of frames) yield checkedView(input, number++);
}

function checkedView(input: TrainingFrame, number: number): NumberedView {
  const source = `frame ${number}`;
  try {
    const frame = checkedFrame(input);
    return { ...checkedAttention(input, frame), frame, number, source };
  } catch (error) {
    return blame(source, error);
  }
}

function systemWith({ seed, ...frames }: RecognizerOptions): FrameSystem {
  const config = resolveConfig(mergeLayers(onFrames, { seed, frames }), 'frames');
  const maxMatchingSteps = Math.max(config.episodes.maxMatchingSteps, frames.readings ?? 0);
  return frameSystem({ ...config, episodes: { ...config.episodes, maxMatchingSteps } });
}

/** The options without their unknown keys, each of which is warned of. */
function checkedFor<Options>(
  caller: keyof typeof SCHEMAS,
  options: Options,
  warn: Warn = warnOnConsole,
): Options {
  if (!isLayer(options) || ArrayBuffer.isView(options))
    throw new InputError(
      `${caller}: the options are an object of ${Object.keys(SCHEMAS[caller].shape).join(', ')}.`,
    );
  const known = withoutUnknownKeys(SCHEMAS[caller], options, (text) => warn(`${caller}: ${text}`));
  return checkedOptions(SCHEMAS[caller], known, caller) as Options;
}

function checkedModel(model: Model): Model {
  if (Array.isArray((Object(model) as Partial<Model>).modules)) return model;
  throw new InputError(
    'That is not a model. Give what learnFromFrames, decodeModel or loadModel returns, once awaited.',
  );
}
