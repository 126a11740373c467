import { BoxGeometry } from 'three';
import type { Vec3 } from '../../../frameworks/geometry/vector.js';
import { defaultsOf } from '../../../frameworks/simulator/configuration/schema.js';
import { cornerArrays } from '../../../frameworks/simulator/generated/solids.js';
import type { MeshPart } from '../../../frameworks/simulator/mesh.js';
import { buildPrefab } from '../../../frameworks/simulator/scenes/prefab.js';
import type { Scene } from '../../../frameworks/simulator/scenes/scene.js';
import { KINDS } from '../../../frameworks/simulator/scenes/schemas.js';

const PLASTER: Vec3 = [0.88, 0.86, 0.8];
const BOARDS: Vec3 = [0.6, 0.48, 0.36];
const OAK: Vec3 = [0.76, 0.58, 0.36];
const WALNUT: Vec3 = [0.42, 0.28, 0.18];
const STONE: Vec3 = [0.62, 0.64, 0.66];
const PAINT: Vec3 = [0.25, 0.42, 0.5];
const LEG = 0.06;

/** A furnished room of 7 × 5 m, with its floor at 0 and a partition that hides one end from the other. */
export function generatedRoom(): Scene {
  const parts = [
    block([-3.6, -0.1, -2.6], [3.6, 0, 2.6], BOARDS),
    block([-3.6, 2.6, -2.6], [3.6, 2.7, 2.6], PLASTER),
    block([-3.6, 0, -2.6], [3.6, 2.6, -2.5], PLASTER),
    block([-3.6, 0, 2.5], [3.6, 2.6, 2.6], PLASTER),
    block([-3.6, 0, -2.5], [-3.5, 2.6, 2.5], PLASTER),
    block([3.5, 0, -2.5], [3.6, 2.6, 2.5], PLASTER),
    block([0.5, 0, -2.5], [0.6, 2.6, 0.8], PLASTER),
    ...table([-2.4, -0.9], [-0.8, 0], 0.75, OAK),
    ...table([1.6, -0.6], [2.6, 0], 0.45, WALNUT),
    ...table([1.7, 1.8], [3.1, 2.45], 0.72, OAK),
    block([-3.5, 0, -2.5], [-1, 0.88, -1.95], STONE),
    block([-3, 0, 2.05], [-1.4, 0.6, 2.5], PAINT),
    block([1.2, 0, -2.5], [2.8, 0.55, -2.05], WALNUT),
  ];
  const prefab = buildPrefab('room', defaultsOf(KINDS.stage.schema), { render: { parts } });
  return { stage: { prefab, placement: {} }, objects: [] };
}

type Corner = readonly [x: number, z: number];

function table(
  [left, back]: Corner,
  [right, front]: Corner,
  height: number,
  color: Vec3,
): MeshPart[] {
  const legs = [left, right - LEG].flatMap((x) =>
    [back, front - LEG].map((z) => block([x, 0, z], [x + LEG, height - 0.04, z + LEG], color)),
  );
  return [block([left, height - 0.04, back], [right, height, front], color), ...legs];
}

function block(min: Vec3, max: Vec3, color: Vec3): MeshPart {
  const box = new BoxGeometry(max[0] - min[0], max[1] - min[1], max[2] - min[2]);
  box.translate((min[0] + max[0]) / 2, (min[1] + max[1]) / 2, (min[2] + max[2]) / 2);
  const { positions, normals } = cornerArrays(box);
  return { positions, normals, color };
}
