import type { ObjectPlacement } from '../../embodiment/embodied-environment.js';
import { conjugate, NO_ROTATION, rotate, unitQuaternion } from '../../geometry/rotation.js';
import { dot, isVector, vectorAt, Y_AXIS } from '../../geometry/vector.js';
import { InputError } from '../../input/input-error.js';
import type { ObjectAsset } from '../../simulator/object-asset.js';
import type { SceneObject } from '../../simulator/render/scene.js';
import { WORK_CENTRE } from './table.js';

/** Metres. A flat mesh has no hull, so one corner is given this much thickness. */
const MIN_THICKNESS = 0.0001;

/** An object where it is placed, but raised as far as it takes to be on top of the table. */
export function onTable(placement: ObjectPlacement, asset: ObjectAsset, id: number): SceneObject {
  const { name, position = WORK_CENTRE, scale = [1, 1, 1], semanticId = id } = placement;
  const { w, x, y, z } = placement.rotation ?? NO_ROTATION;
  const rotation = unitQuaternion(w, x, y, z);
  if (!isVector(position) || !isVector(scale) || scale.includes(0) || !Number.isFinite(rotation.w))
    throw new InputError(
      `Cannot place "${name}". Give it a finite pose, and a scale without zeros.`,
    );
  const object = { asset, position, rotation, scale, semanticId };
  const corners = cornersOf(object);
  const up = rotate(conjugate(rotation), Y_AXIS);
  let height = position[1];
  for (let at = 0; at < corners.length; at += 3)
    height = Math.max(height, -dot(vectorAt(corners, at), up));
  return { ...object, position: [position[0], height, position[2]] };
}

/** In the object's frame, with its scale. */
export function cornersOf({ asset, scale }: SceneObject): Float32Array {
  const corners = asset.surface.vertices.map((value, at) => value * scale[at % 3]);
  const round = [1, 1, 1, 1, -1, -1, -1, 1, -1, -1, -1, 1].map((sign) => sign * MIN_THICKNESS);
  return Float32Array.from([...corners, ...round.map((offset, at) => corners[at % 3] + offset)]);
}
