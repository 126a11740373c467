import { BoxGeometry, SphereGeometry, type BufferGeometry } from 'three';
import type { Vec3 } from '../../geometry/vector.js';
import { WHITE, type Mesh, type MeshPart } from '../mesh.js';
import type { GeneratedName } from './names.js';
import {
  cornerArrays,
  CUP_PROFILE,
  handle,
  lathe,
  paintTexture,
  SEGMENTS,
  type Paint,
  type Profile,
} from './solids.js';

const RED: Vec3 = [200, 45, 40];
const ORANGE: Vec3 = [240, 140, 30];
const YELLOW: Vec3 = [240, 205, 50];
const GREEN: Vec3 = [45, 150, 75];
const BLUE: Vec3 = [40, 85, 190];
const PURPLE: Vec3 = [130, 60, 165];
const CREAM: Vec3 = [240, 230, 205];
const STEEL: Vec3 = [175, 180, 185];

const TEXTURE_SIZE = 128;

// prettier-ignore
const PROFILES = {
  can: [[0, 0], [31, 0], [33, 2], [33, 108], [31, 110], [0, 110]],
  bottle: [[0, 0], [24, 0], [27, 1], [28, 4], [28, 80], [27, 88], [23, 97], [16, 106], [12, 114], [11, 122], [11, 144], [10, 145], [0, 145]],
} satisfies Record<string, Profile>;

const between = (value: number, low: number, high: number): boolean => value >= low && value < high;

const cupBody = (): MeshPart => turned(CUP_PROFILE, (_, v) => (between(v, 0.6, 0.8) ? CREAM : RED));

const PARTS: Record<GeneratedName, () => MeshPart[]> = {
  mug: () => [cupBody(), painted(handle(0.027), () => RED)],
  cup: () => [cupBody()],
  can: () => [
    turned(PROFILES.can, (u, v) => {
      if (!between(v, 0.08, 0.92)) return STEEL;
      return between(u, 0.1, 0.4) && between(v, 0.45, 0.8) ? YELLOW : BLUE;
    }),
  ],
  box: () => [
    painted(new BoxGeometry(0.08, 0.12, 0.04), (u, v) => {
      if (Math.hypot(u - 0.35, v - 0.65) < 0.2) return PURPLE;
      return between(v, 0.12, 0.3) ? GREEN : YELLOW;
    }),
  ],
  ball: () => [
    painted(new SphereGeometry(0.035, SEGMENTS, SEGMENTS / 2), (u, v) => {
      if (between(v, 0.44, 0.56)) return CREAM;
      return v > 0.5 && between(u, 0.25, 0.5) ? PURPLE : ORANGE;
    }),
  ],
  bottle: () => [
    turned(PROFILES.bottle, (u, v) => {
      if (v > 0.88) return ORANGE;
      return between(u, 0.05, 0.55) && between(v, 0.15, 0.48) ? CREAM : GREEN;
    }),
  ],
};

/** A closed, textured object, in metres with +Y up. Only its handle tells the mug from the cup. */
export function generateMesh(name: GeneratedName): Mesh {
  return { parts: PARTS[name]() };
}

/** A solid of revolution, painted by angle and height. */
function turned(profile: Profile, paint: Paint): MeshPart {
  const geometry = lathe(profile);
  const top = 0.001 * Math.max(...profile.map(([, height]) => height));
  const [positions, uvs] = [geometry.getAttribute('position'), geometry.getAttribute('uv')];
  // The margin keeps the top and bottom from blending with each other as the texture repeats.
  for (let at = 0; at < uvs.count; at++) uvs.setY(at, 0.01 + (0.98 * positions.getY(at)) / top);
  return painted(geometry, paint);
}

function painted(geometry: BufferGeometry, paint: Paint): MeshPart {
  const { positions, normals, uvs } = cornerArrays(geometry);
  const texture = { image: paintTexture(TEXTURE_SIZE, paint), uvs };
  return { positions, normals, color: WHITE, texture };
}
