import fc from 'fast-check';
import { beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import {
  createRecognizer,
  decodeModel,
  encodeModel,
  InputError,
  intrinsicsFromFov,
  learnFromFrames,
  recognizeFrame,
} from '../../configs/vision.js';
import { innermostPixel } from '../../frameworks/sensors/frame/frame.js';
import { shoot } from '../frameworks/vision/studio.js';

const box = shoot(['box'], 1).frame;
const table = shoot(['box', 'bottle'], 1, { elevation: 40 });
const bottleMask = table.labels.map((label) => Number(label === 2));
const namesIn = ({ modules }) => modules.map(({ objects }) => objects.map(({ name }) => name));

let model;
beforeAll(async () => {
  model = await learnFromFrames('box', [box]);
});

describe('recognizeFrame', () => {
  it('takes the arrays of a canvas and a depth camera', async () => {
    const { width, height, rgb, depth, intrinsics: k } = table.frame;
    const result = await recognizeFrame(model, {
      ...{ width, height, intrinsics: [k.fx, 0, k.cx, 0, k.fy, k.cy, 0, 0, 1] },
      rgb: Uint8ClampedArray.from({ length: 4 * width * height }, (_, at) =>
        at % 4 === 3 ? 255 : rgb[at - (at >> 2)],
      ),
      depth: Uint16Array.from(depth, (metres) => Math.round(1000 * metres)),
    });
    expect(result.object).toBe('box');
    // The model's origin is on the box, at which the camera points from 0.45 m.
    expect(Math.hypot(...result.translation)).toBeCloseTo(0.43, 1);
  });

  it('answers as a prepared recogniser does, frame after frame', async () => {
    const recognizer = createRecognizer(decodeModel(encodeModel(model), 'model'));
    recognizer.prepare();
    const first = await recognizer.recognize(table.frame);
    expect(await recognizer.recognize(table.frame, { mask: bottleMask })).toMatchObject({
      object: null,
    });
    expect(await recognizer.recognize(table.frame)).toEqual(first);
    expect(await recognizeFrame(model, table.frame)).toEqual(first);
  });

  it('obeys its options, and warns of a misspelt one', async () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => undefined);
    onTestFinished(() => warn.mockRestore());
    const options = { readings: 30, leastScore: 100, masks: bottleMask };
    expect(await recognizeFrame(model, box, options)).toMatchObject({ object: null, steps: 30 });
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/"masks".*Did you mean "mask"/)]]);
  });

  it("heeds the frame's own pixel or mask, unless the options have one", async () => {
    const objectOf = async (own, options) =>
      (await recognizeFrame(model, { ...table.frame, ...own }, options)).object;
    const at = innermostPixel(bottleMask, 320);
    expect([await objectOf({ mask: bottleMask }), await objectOf({ at })]).toEqual([null, null]);
    expect(await objectOf({ at }, { at: [160, 120] })).toBe('box');
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => undefined);
    onTestFinished(() => warn.mockRestore());
    expect(await objectOf({ at: '12:30' })).toBe('box');
    expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('are ignored'));
  });

  it('takes more readings than an episode has by default', async () => {
    expect(await recognizeFrame(model, box, { readings: 520 })).toMatchObject({ steps: 520 });
  });

  it('calls a frame without depth, and an empty mask, unknown', async () => {
    const blank = { ...box, depth: box.depth.map(() => NaN) };
    expect((await recognizeFrame(model, blank)).object).toBeNull();
    const mask = new Uint8Array(box.depth.length);
    expect((await recognizeFrame(model, box, { mask })).object).toBeNull();
  });

  it('answers or refuses any small frame, and never crashes', async () => {
    const frames = fc
      .tuple(fc.integer({ min: 1, max: 12 }), fc.integer({ min: 1, max: 12 }))
      .chain(([width, height]) => {
        const size = (each) => ({
          minLength: each * width * height,
          maxLength: each * width * height,
        });
        return fc.record({
          width: fc.constant(width),
          height: fc.constant(height),
          intrinsics: fc.constant(intrinsicsFromFov(width, height, 10)),
          rgb: fc.uint8Array(size(3)),
          depth: fc.array(fc.oneof(fc.constant(0.4), fc.double(), fc.float()), size(1)),
        });
      });
    const recognizer = createRecognizer(model);
    const property = fc.asyncProperty(frames, async (frame) => {
      const answer = await recognizer.recognize(frame).catch((error) => error);
      if (answer instanceof InputError) return;
      expect(answer).not.toBeInstanceOf(Error);
      expect([answer.confidence, ...(answer.translation ?? [])].every(Number.isFinite)).toBe(true);
    });
    await fc.assert(property, { numRuns: 60, seed: 1 });
  });
});

describe('learnFromFrames', () => {
  it('adds the object at a pixel or under a mask to a copy of a model', async () => {
    for (const attention of [{ mask: bottleMask }, { at: innermostPixel(bottleMask, 320) }]) {
      const more = await learnFromFrames('bottle', [{ ...table.frame, ...attention }], { model });
      expect(namesIn(more)).toEqual([['box', 'bottle']]);
      expect((await recognizeFrame(more, table.frame, attention)).object).toBe('bottle');
      expect((await recognizeFrame(more, table.frame)).object).toBe('box');
    }
    expect(namesIn(model)).toEqual([['box']]);
  });

  it("keeps a model's objects known, whatever its module is called", async () => {
    const own = { modules: [{ ...model.modules[0], id: 'wrist' }] };
    const frames = [{ ...table.frame, mask: bottleMask }];
    const more = await learnFromFrames('bottle', frames, { model: own });
    expect((await recognizeFrame(more, box)).object).toBe('box');
  });

  it('is done with a frame before it asks for the next', async () => {
    const frames = [box, shoot(['box'], 1, { azimuth: 45 }).frame];
    async function* inOneBuffer() {
      const frame = structuredClone(box);
      for (const { rgb, depth } of frames) {
        frame.rgb.set(rgb);
        frame.depth.set(depth);
        yield frame;
      }
    }
    const [streamed, listed] = [inOneBuffer(), frames];
    const bytesOf = async (source) =>
      Buffer.from(encodeModel(await learnFromFrames('box', source)));
    expect((await bytesOf(streamed)).equals(await bytesOf(listed))).toBe(true);
  });

  it('returns its warnings, and prints none', async () => {
    const warn = vi.spyOn(console, 'warn');
    onTestFinished(() => warn.mockRestore());
    const { warnings } = await learnFromFrames('box', [box], { modle: model });
    expect(warnings).toEqual([expect.stringContaining('Did you mean "model"')]);
    expect(warn).not.toHaveBeenCalled();
  });
});

it.each([
  ['not a model', () => recognizeFrame(encodeModel(model), box)],
  ['not a model', () => learnFromFrames('box', [box], { model: 'box.monty' })],
  ['as an option: { model }', () => learnFromFrames('box', [box], model)],
  ['as an option: { model }', () => learnFromFrames('box', [box], Promise.resolve(model))],
  ['The model is empty', () => recognizeFrame({ modules: [] }, box)],
  ['recognizeFrame: "readings"', () => recognizeFrame(model, box, { readings: 3 })],
  ['createRecognizer: "leastScore"', () => createRecognizer(model, { leastScore: '0.3' })],
  ['an object of at, mask', () => recognizeFrame(model, box, [160, 120])],
  ['an object of at, mask', () => recognizeFrame(model, box, bottleMask)],
  ['320,0 is outside the frame', () => recognizeFrame(model, box, { at: [320, 0] })],
  ["takes the object's name", () => learnFromFrames([box])],
  ['a list of its frames', () => learnFromFrames('box', box)],
  ['no frames in "box"', () => learnFromFrames('box', [])],
  [
    'frame 1: "depth" has 3 values',
    () => learnFromFrames('box', [box, { ...box, depth: [1, 2, 3] }]),
  ],
  ['frame 0: The pixel -1,0', () => learnFromFrames('box', [{ ...box, at: [-1, 0] }])],
  [
    'as "at", or a "mask"',
    () => learnFromFrames('box', [{ ...box, depth: box.depth.map(() => 0) }]),
  ],
  ['the degrees across', () => intrinsicsFromFov(640, 480, 1.05)],
])('refuses a wrong call: %s', async (message, call) => {
  const error = await Promise.resolve()
    .then(call)
    .catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(message);
});
