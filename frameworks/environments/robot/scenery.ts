import { BoxGeometry, CapsuleGeometry, type BufferGeometry } from 'three';
import { compose, IDENTITY, type Pose } from '../../geometry/pose.js';
import { centerOf, subtract, type Vec3 } from '../../geometry/vector.js';
import { ObjectAsset } from '../../simulator/object-asset.js';
import type { SceneObject } from '../../simulator/render/scene.js';
import { FINGER_LINK, LINKS, PALM } from './arm.js';
import { TABLE } from './table.js';

const WOOD: Vec3 = [0.72, 0.6, 0.45];
const ORANGE: Vec3 = [0.95, 0.45, 0.1];
const STEEL: Vec3 = [0.6, 0.62, 0.65];

/** An asset is centred on its middle, which lies `length / 2` along its part's +Y. */
interface Part {
  readonly asset: ObjectAsset;
  readonly length: number;
}

function solid(geometry: BufferGeometry, color: Vec3): ObjectAsset {
  const positions = geometry.toNonIndexed().getAttribute('position').array as Float32Array;
  return new ObjectAsset({ parts: [{ positions, color }] });
}

const block = (size: Vec3): Part => ({
  asset: solid(new BoxGeometry(...size), STEEL),
  length: size[1],
});

const TABLE_TOP = solid(new BoxGeometry(...subtract(TABLE.max, TABLE.min)), WOOD);

const PARTS: readonly Part[] = [
  ...LINKS.map(({ length, radius }) => ({
    asset: solid(new CapsuleGeometry(radius, length, 4, 16), ORANGE),
    length,
  })),
  ...[PALM, FINGER_LINK, FINGER_LINK, FINGER_LINK, FINGER_LINK].map(block),
];

const unlabelled = (asset: ObjectAsset, pose: Pose): SceneObject => ({
  ...pose,
  asset,
  scale: [1, 1, 1],
  semanticId: 0,
});

/** What cameras see of the table and the robot. @param poses of the links, the hand and the fingers' links */
export function scenery(poses: readonly Pose[]): SceneObject[] {
  return [
    unlabelled(TABLE_TOP, { ...IDENTITY, position: centerOf(TABLE) }),
    ...poses.map((pose, at) => {
      const { asset, length } = PARTS[at];
      return unlabelled(asset, compose(pose, { ...IDENTITY, position: [0, length / 2, 0] }));
    }),
  ];
}
