import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pointAt } from '../../../frameworks/cmp/scene-view.js';
import { compose, invert, transformPoint, type Pose } from '../../../frameworks/geometry/pose.js';
import { fromMatrix } from '../../../frameworks/geometry/rotation.js';
import { length, scale, type Vec3 } from '../../../frameworks/geometry/vector.js';
import type { Frame } from '../../../frameworks/sensors/frame/frame.js';
import type { ObjectAsset } from '../../../frameworks/simulator/object-asset.js';
import { readFrame } from '../../io/frames/read-frame.js';
import { readJson, type FrameTrial } from './frame-trials.js';

/* Real frames that come with poses and no masks. A mask is the depth that lies on the posed mesh. */

/** Metres. These sets' depth lies up to 7 mm from the meshes at their given poses. */
const ON_MESH = 0.01;
const LMO = { scene: '000002', image: 3 };
/** Of the mustard clip's 120 frames, every tenth. */
const MUSTARD_STRIDE = 10;

type Assets = ReadonlyMap<string, ObjectAsset>;

/** The objects of one frame of LINEMOD-Occluded, which is in BOP's layout and in millimetres. */
export function lmoTrials(folder: string, assets: Assets): FrameTrial[] {
  const scene = join(folder, 'test', LMO.scene);
  const [rgb, depth] = ['rgb', 'depth'].map((kind) =>
    join(scene, kind, `${sixDigits(LMO.image)}.png`),
  );
  const cameras = readJson(scene, 'scene_camera.json') as Record<number, { cam_K: number[] }>;
  const frame = readWithMatrix(rgb, depth, cameras[LMO.image].cam_K);
  const truths = readJson(scene, 'scene_gt.json') as Record<
    number,
    { obj_id: number; cam_R_m2c: number[]; cam_t_m2c: Vec3 }[]
  >;
  return truths[LMO.image].map((truth) =>
    trialOf(`obj_${sixDigits(truth.obj_id)}`, assets, frame, {
      rotation: fromMatrix(truth.cam_R_m2c),
      position: scale(truth.cam_t_m2c, 0.001),
    }),
  );
}

/** A robot lifts YCB's mustard bottle. The poses are FoundationPose's estimates. */
export function mustardTrials(folder: string, assets: Assets): FrameTrial[] {
  const matrix = readFileSync(join(folder, 'cam_K.txt'), 'utf8').trim().split(/\s+/).map(Number);
  const poses = readJson(folder, 'reference.json') as Record<string, { R: Vec3[]; t: Vec3 }>;
  return Object.entries(poses)
    .filter((_, at) => at % MUSTARD_STRIDE === 0)
    .map(([name, { R, t }]) => {
      const [rgb, depth] = [
        join(folder, 'rgb', `${name}.jpg`),
        join(folder, 'depth', `${name}.png`),
      ];
      const pose = { rotation: fromMatrix(R.flat()), position: t };
      return trialOf('mustard_bottle', assets, readWithMatrix(rgb, depth, matrix), pose);
    });
}

const sixDigits = (number: number): string => String(number).padStart(6, '0');

function readWithMatrix(
  rgb: string,
  depth: string,
  [fx, , cx, , fy, cy]: readonly number[],
): Frame {
  return readFrame({ rgb, depth }, { intrinsics: [fx, fy, cx, cy] });
}

function trialOf(name: string, assets: Assets, frame: Frame, meshToCamera: Pose): FrameTrial {
  const asset = assets.get(name);
  if (!asset) throw new RangeError(`No mesh is called "${name}".`);
  const { width, depth, intrinsics } = frame;
  const cameraToObject = compose(asset.meshToObject, invert(meshToCamera));
  const reach = length(asset.bounds.max) + ON_MESH;
  const mask = Uint8Array.from(depth, (metres, pixel) => {
    const [x, y, z] = pointAt(intrinsics, pixel % width, Math.floor(pixel / width), metres);
    const point = transformPoint(cameraToObject, [x, -y, -z]);
    return Number(length(point) < reach && asset.closestPoint(point).distance < ON_MESH);
  });
  return { name, frame, mask, meshToCamera };
}
