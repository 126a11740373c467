import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { resolveConfig } from '../../../configs/resolve.js';
import { learnFromFrames } from '../../../configs/vision.js';
import { realTrials, surfaceGap } from '../../../experiments/bench/frames/frame-trials.js';
import { findFrameFolders } from '../../../experiments/io/frames/frame-folders.js';
import { BODY_TO_CAMERA } from '../../../frameworks/vision/frame-recognizer.js';
import { readFrame } from '../../../experiments/io/frames/read-frame.js';
import { withoutObjects } from '../../../frameworks/memory/model-edits.js';
import { objectSet } from '../../../experiments/io/meshes/object-set.js';
import { loadObject } from '../../../experiments/io/meshes/load-object.js';
import { pretrainedModel } from '../../../experiments/run/pretrain.js';
import { innermostPixel } from '../../../frameworks/sensors/frame/frame.js';
import { compose, invert } from '../../../frameworks/geometry/pose.js';
import { fromMatrix, rotationBetween } from '../../../frameworks/geometry/rotation.js';
import { toDegrees } from '../../../frameworks/geometry/scalar.js';
import { realData } from '../../support/files.js';
import { assetOf, demoModel, recognizerOf, shoot } from './studio.js';

const poseOf = ({ rotation, translation }) => ({
  rotation: fromMatrix(rotation.flat()),
  position: translation,
});
const maskOf = ({ labels }, label) => labels.map((each) => Number(each === label));

describe('recognition', () => {
  let model;
  beforeAll(async () => {
    model = await demoModel();
  });
  const names = ['box', 'can', 'bottle', 'ball'];
  const crowd = shoot(names, 5, { elevation: 45 });

  it.each(
    names.flatMap((name, at) => [
      [name, 'a mask', at],
      [name, 'a pixel', at],
    ]),
  )('names and places the %s among others, from %s', async (name, hint, at: number) => {
    const mask = maskOf(crowd, at + 1);
    const attention = hint === 'a mask' ? { mask } : { at: innermostPixel(mask, 320) };
    const { result } = await recognizerOf(model).recognize(crowd.frame, attention);
    const truth = compose(BODY_TO_CAMERA, compose(crowd.poses[at], assetOf(name).meshToObject));
    expect(result.object).toBe(name);
    expect(surfaceGap(assetOf(name), poseOf(result), truth)).toBeLessThan(0.003);
  });

  it('calls a bare table, a hole and an unlearned object unknown', async () => {
    const { frame } = crowd;
    const holed = {
      ...frame,
      depth: frame.depth.map((metres, at) => (at < 320 * 200 ? 0 : metres)),
    };
    const recognitions = [
      await recognizerOf(model).recognize(frame, { at: [20, 220] }),
      await recognizerOf(model).recognize(holed),
      await recognizerOf(withoutObjects(model, ['box'], '')).recognize(frame),
    ];
    for (const { result } of recognitions)
      expect(result).toMatchObject({ object: null, rotation: null, confidence: 0 });
  });

  it('also runs on the default matcher, from the patch alone', async () => {
    const config = { frames: { checkView: false }, episodes: { maxMatchingSteps: 50 } };
    const { result } = await recognizerOf(model, config).recognize(crowd.frame, {
      mask: maskOf(crowd, 3),
    });
    expect(result.object).toBe('bottle');
  });

  it('names and places objects in a real frame', async (context) => {
    const trials = realTrials(join(realData(context, 'rgbd'), 'ycb-video')).slice(0, 3);
    const objects = {
      paths: [realData(context, 'ycb')],
      up: 'z',
      names: trials.map(({ name }) => name),
    };
    const config = resolveConfig({ objects }, '');
    const recognizer = recognizerOf(await pretrainedModel(config, { workers: 1 }));
    for (const { name, frame, mask, meshToCamera } of trials) {
      const { result } = await recognizer.recognize(frame, {
        at: innermostPixel(mask, frame.width),
      });
      expect(result.object).toBe(name);
      const asset = await loadObject(objectSet(config.objects, [name])[0]);
      expect(surfaceGap(asset, poseOf(result), meshToCamera)).toBeLessThan(0.003);
    }
  });
});

describe('learning from frames', () => {
  const learn = async (frames, name = 'thing') => {
    const model = await learnFromFrames(name, frames);
    const [object] = model.modules[0].objects;
    return { object, warnings: model.warnings, recognizer: recognizerOf(model) };
  };

  it('joins overlapping views, and finds the object from a new one', async () => {
    const shots = [0, 25, 50, 75].map((azimuth) => shoot(['box'], 1, { azimuth }));
    const { object, recognizer } = await learn(shots.map(({ frame }) => frame));
    expect(object.channels.size).toBe(1);
    const fresh = shoot(['box'], 1, { azimuth: 62, elevation: 42, distance: 0.5 });
    const { result, found } = await recognizer.recognize(fresh.frame);
    expect(result.object).toBe('thing');
    const turn = compose(fresh.poses[0], invert(shots[0].poses[0])).rotation;
    expect(toDegrees(rotationBetween(found.pose.objectToBody.rotation, turn))).toBeLessThan(8);
    expect((await recognizer.recognize(shoot(['bottle'], 1).frame)).result.object).toBeNull();
  });

  it('keeps a view that overlaps no other, and says so', async () => {
    const shots = [shoot(['box'], 1), shoot(['ball'], 1)];
    const { recognizer, warnings } = await learn(shots.map(({ frame }) => frame));
    expect(warnings).toEqual([expect.stringContaining('frame 1 could not be joined')]);
    for (const { frame } of shots)
      expect((await recognizer.recognize(frame)).result.object).toBe('thing');
  });

  it("knows Monty's mug in one photograph from the other", async (context) => {
    const [folder] = findFrameFolders(join(realData(context, 'rgbd'), 'monty-meets-world'));
    const { recognizer } = await learn([readFrame(folder.frames[0])], folder.name);
    expect((await recognizer.recognize(readFrame(folder.frames[1]))).result.object).toBe(
      'numenta_mug',
    );
  });
});
