import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Frame } from '../../../frameworks/sensors/frame/frame.js';
import {
  compose,
  IDENTITY,
  invert,
  transformPoint,
  type Pose,
} from '../../../frameworks/geometry/pose.js';
import type { Random } from '../../../frameworks/geometry/random.js';
import { fromMatrix } from '../../../frameworks/geometry/rotation.js';
import { mean } from '../../../frameworks/geometry/scalar.js';
import { negate, type Vec3 } from '../../../frameworks/geometry/vector.js';
import type { ObjectAsset } from '../../../frameworks/simulator/object-asset.js';
import { BODY_TO_CAMERA } from '../../../frameworks/vision/frame-recognizer.js';
import {
  readFrame,
  readMask,
  type CameraOptions,
  type FrameFiles,
} from '../../io/frames/read-frame.js';
import type { SceneObject } from '../../../frameworks/simulator/render/scene.js';
import { degrade, distort, roughMask } from './camera-faults.js';
import { photograph, setTable } from './rendered-frames.js';

/** One object in one frame, with the truth. */
export interface FrameTrial {
  readonly name: string;
  readonly frame: Frame;
  readonly mask: Uint8Array;
  readonly meshToCamera: Pose;
}

interface FrameEntry extends Record<'fx' | 'fy' | 'cx' | 'cy' | 'depthUnitsPerMetre', number> {
  readonly frame: string;
  readonly objects?: readonly { name: string; label: number; R: readonly Vec3[]; t: Vec3 }[];
}

export interface LabelledFrame {
  readonly files: FrameFiles<string> & { readonly mask: string };
  readonly camera: Required<Omit<CameraOptions, 'hfov'>>;
  readonly objects: NonNullable<FrameEntry['objects']>;
}

/** Metres: the most that a right pose's surface lies from the true one, on average. */
export const NEAR = 0.01;
const OBJECTS_ON_A_TABLE = 4;
/** Of 640 × 480. An object that shows less is all but hidden. */
const MIN_PIXELS = 1500;
/** The share by which an object's length along an axis differs from its mesh's. */
const MESH_ERROR = 0.025;

export const readJson = (folder: string, name: string): unknown =>
  JSON.parse(readFileSync(join(folder, name), 'utf8'));

/** The frames of YCB-Video that have masks and poses. */
export function labelledFrames(folder: string): LabelledFrame[] {
  return (readJson(folder, 'frames.json') as FrameEntry[]).flatMap(
    ({ frame, objects, ...camera }) => {
      const [rgb, depth, mask] = ['color', 'depth', 'label'].map((kind) =>
        join(folder, `${frame}-${kind}.png`),
      );
      const intrinsics = [camera.fx, camera.fy, camera.cx, camera.cy] as const;
      return objects
        ? {
            objects,
            files: { rgb, depth, mask },
            camera: { intrinsics, depthScale: camera.depthUnitsPerMetre },
          }
        : [];
    },
  );
}

export function realTrials(folder: string): FrameTrial[] {
  const offsets = readJson(folder, 'model_offsets.json') as Record<string, Vec3>;
  return labelledFrames(folder).flatMap(({ files, camera, objects }) => {
    const frame = readFrame(files, camera);
    return objects.map(({ name, label, R, t }) => ({
      name: name.replace(/^\d+_/, ''),
      frame,
      mask: readMask(files.mask, frame, label),
      meshToCamera: compose(
        { rotation: fromMatrix(R.flat()), position: t },
        { ...IDENTITY, position: negate(offsets[name]) },
      ),
    }));
  });
}

/**
 * Each object once, among three others.
 * @param harsh from further and lower too, with a real camera's faults and meshes that are a little off
 */
export function* renderedTrials(
  assets: ReadonlyMap<string, ObjectAsset>,
  random: Random,
  harsh: boolean = false,
): Generator<FrameTrial> {
  const shuffled = [...assets]
    .map((entry) => ({ entry, place: random.next() }))
    .sort((a, b) => a.place - b.place);
  const stretch = (): number => 1 + random.normal(MESH_ERROR);
  while (shuffled.length > 0) {
    const group = shuffled.splice(0, OBJECTS_ON_A_TABLE).map(({ entry }) => entry);
    const objects = setTable(
      group.map(([, asset]) => asset),
      random,
    ).map((object): SceneObject =>
      harsh ? { ...object, scale: [stretch(), stretch(), stretch()] } : object,
    );
    const {
      frame: clean,
      labels,
      poses,
    } = photograph(objects, {
      ...{ width: 640, height: 480, hfov: 50, distance: random.uniform(0.55, harsh ? 1.2 : 0.9) },
      ...{ elevation: random.uniform(harsh ? 10 : 25, 55), azimuth: random.uniform(0, 360) },
    });
    const frame = degrade(harsh ? distort(clean, labels, random) : clean, random);
    for (const [at, [name, { meshToObject }]] of group.entries()) {
      const mask = labels.map((label) => Number(label === at + 1));
      const meshToCamera = compose(BODY_TO_CAMERA, compose(poses[at], meshToObject));
      if (mask.reduce((sum, on) => sum + on) < MIN_PIXELS) continue;
      yield {
        name,
        frame,
        meshToCamera,
        mask: harsh ? roughMask(mask, frame.width, random) : mask,
      };
    }
  }
}

/** Metres: the mean distance from the mesh at a found pose to the mesh at its true one. */
export function surfaceGap(asset: ObjectAsset, found: Pose, truth: Pose): number {
  const { meshToObject } = asset;
  const error = compose(compose(meshToObject, compose(invert(truth), found)), invert(meshToObject));
  return mean(
    asset
      .sampleSurface(200)
      .map(({ point }) => asset.closestPoint(transformPoint(error, point)).distance),
  );
}
