import { join } from 'node:path';
import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { resolveConfig } from '../../../configs/resolve.js';
import { learnFromFrames } from '../../../configs/vision.js';
import { realTrials, surfaceGap } from '../../../experiments/bench/frame-trials.js';
import { findFrameFolders } from '../../../experiments/io/frames/frame-folders.js';
import { BODY_TO_CAMERA } from '../../../frameworks/vision/frame-recognizer.js';
import { readFrame } from '../../../experiments/io/frames/read-frame.js';
import { withoutObjects } from '../../../frameworks/memory/model-edits.js';
import { objectSet } from '../../../experiments/io/meshes/object-set.js';
import { loadObject } from '../../../experiments/io/meshes/load-object.js';
import { pretrainedModel } from '../../../experiments/run/pretrain.js';
import { cellsOf, pointAt, project, ROLE } from '../../../frameworks/cmp/scene-view.js';
import { checkEnvironment } from '../../../frameworks/environments/conformance.js';
import { attend } from '../../../frameworks/sensors/frame/attend.js';
import { innermostPixel } from '../../../frameworks/sensors/frame/frame.js';
import { SaccadeOnImageEnvironment } from '../../../frameworks/environments/frames/saccade-environment.js';
import { compose, invert } from '../../../frameworks/geometry/pose.js';
import { fromMatrix, rotationBetween } from '../../../frameworks/geometry/rotation.js';
import { toDegrees } from '../../../frameworks/geometry/scalar.js';
import {
  angleBetween,
  distance,
  dot,
  normalize,
  scale,
  vectorAt,
} from '../../../frameworks/geometry/vector.js';
import { distantSensorModule } from '../../../frameworks/sensors/patch-sensor-module.js';
import { realData } from '../../support/files.js';
import { assetOf, demoModel, recognizerOf, shoot } from './studio.js';

const patch = { agentId: 'agent', sensorId: 'patch' };
const poseOf = ({ rotation, translation }) => ({
  rotation: fromMatrix(rotation.flat()),
  position: translation,
});
const maskOf = ({ labels }, label) => labels.map((each) => Number(each === label));

describe('the saccade environment', () => {
  const normal = normalize([0.3, 0.5, 1]);
  const intrinsics = { fx: 200, fy: 230, cx: 70, cy: 66 };
  const depthAt = (x, y) => -0.4 / dot(normal, pointAt(intrinsics, x, y, 1));
  const depth = Float32Array.from({ length: 160 * 120 }, (_, at) =>
    depthAt(at % 160, Math.floor(at / 160)),
  );
  const attended = attend({
    width: 160,
    height: 120,
    intrinsics,
    depth,
    rgb: new Uint8Array(160 * 360),
  });
  const open = () => {
    const environment = new SaccadeOnImageEnvironment({ patch });
    environment.show(attended);
    return environment;
  };
  const move = (action, rotationDegrees) => ({ action, agentId: 'agent', rotationDegrees });

  it('keeps the contract of an environment', () =>
    checkEnvironment(open, { actions: [move('turn_left', 9)] }));

  it('moves by whole pixels, and stays in the frame', () => {
    const environment = open();
    for (const action of [
      move('look_up', 20.9),
      move('turn_right', 0.2),
      move('turn_left', 500),
      move('look_down', 3),
    ])
      environment.step([action]);
    expect(environment.path).toEqual([
      [80, 60],
      [80, 40],
      [81, 40],
      [0, 40],
      [0, 43],
    ]);
  });

  it('gives the usual sensor the place and normal of a plane, wherever it looks', () => {
    const sensor = distantSensorModule({
      id: 'patch',
      address: patch,
      features: [],
      windowRadius: 0.015,
    });
    const property = fc.property(
      fc.integer({ min: 1, max: 70 }),
      fc.integer({ min: 1, max: 50 }),
      (right, up) => {
        const environment = open();
        const observations = environment.step([move('turn_right', right), move('look_up', up)]);
        const percept = { observations, proprioception: environment.proprioception() };
        const state = sensor.step(percept, { motorOnly: false, attending: false });
        const [x, y] = [80 + right, 60 - up];
        expect(
          distance(state.location, scale(pointAt(intrinsics, x, y, 1), depthAt(x, y))),
        ).toBeLessThan(0.001);
        expect(toDegrees(angleBetween(state.poseVectors[0], normal))).toBeLessThan(2);
      },
    );
    fc.assert(property, { seed: 2, numRuns: 30 });
  });
});

describe('picking an object out', () => {
  it('finds the middle of the widest part of a mask', () => {
    const mask = Uint8Array.from({ length: 60 * 40 }, (_, at) =>
      Number(Math.hypot((at % 60) - 41, Math.floor(at / 60) - 17) < 9 || at % 60 < 5),
    );
    expect(innermostPixel(mask, 60)).toEqual([41, 17]);
    expect(innermostPixel(new Uint8Array(12), 4)).toBeUndefined();
  });

  it('keeps to the object, and off its neighbours and the table', () => {
    const { frame, labels } = shoot(['box', 'can', 'bottle', 'ball'], 3);
    const { view } = attend(frame);
    const labelsOf = (role) =>
      cellsOf(view, role).map((cell) => {
        const [x, y] = project(frame.intrinsics, vectorAt(view.locations, 3 * cell)).map(
          Math.round,
        );
        return labels[y * frame.width + x];
      });
    const share = (role, label) =>
      labelsOf(role).filter((each) => each === label).length / labelsOf(role).length;
    expect(labelsOf(ROLE.object).length).toBeGreaterThan(500);
    expect(share(ROLE.object, 1)).toBeGreaterThan(0.98);
    expect(share(ROLE.support, 0)).toBeGreaterThan(0.98);
  });
});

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
