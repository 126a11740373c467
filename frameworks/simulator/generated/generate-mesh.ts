import {
  BoxGeometry,
  LatheGeometry,
  SphereGeometry,
  TorusGeometry,
  Vector2,
  type BufferGeometry,
} from 'three';
import type { Vec3 } from '../../geometry/vector.js';
import { WHITE, type Mesh, type MeshPart } from '../mesh.js';
import type { Texture } from '../texture.js';
import type { GeneratedName } from './names.js';

/** The colour, in bytes, at a place in the texture: `u` runs around the object and `v` up it. */
type Paint = (u: number, v: number) => Vec3;

/** A profile's corners, in millimetres from the axis and above the base. */
type Profile = readonly (readonly [radius: number, height: number])[];

const RED: Vec3 = [200, 45, 40];
const ORANGE: Vec3 = [240, 140, 30];
const YELLOW: Vec3 = [240, 205, 50];
const GREEN: Vec3 = [45, 150, 75];
const BLUE: Vec3 = [40, 85, 190];
const PURPLE: Vec3 = [130, 60, 165];
const CREAM: Vec3 = [240, 230, 205];
const STEEL: Vec3 = [175, 180, 185];

const TEXTURE_SIZE = 128;
const SEGMENTS = 96;

// prettier-ignore
const PROFILES = {
  cup: [[0, 0], [35, 0], [38, 1], [40, 4], [40, 88], [39, 90], [36, 90], [35, 88], [35, 9], [32, 6], [0, 6]],
  can: [[0, 0], [31, 0], [33, 2], [33, 108], [31, 110], [0, 110]],
  bottle: [[0, 0], [24, 0], [27, 1], [28, 4], [28, 80], [27, 88], [23, 97], [16, 106], [12, 114], [11, 122], [11, 144], [10, 145], [0, 145]],
} satisfies Record<string, Profile>;

const between = (value: number, low: number, high: number): boolean => value >= low && value < high;

const cupBody = (): MeshPart =>
  turned(PROFILES.cup, (_, v) => (between(v, 0.6, 0.8) ? CREAM : RED));

const PARTS: Record<GeneratedName, () => MeshPart[]> = {
  mug: () => [cupBody(), ...handle()],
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

/** Half a ring towards +X, with its ends capped inside the cup's wall. */
function handle(): MeshPart[] {
  const ring = new TorusGeometry(0.027, 0.006, 24, 32, Math.PI)
    .rotateZ(-Math.PI / 2)
    .translate(0.0375, 0.046, 0);
  const indices = Array.from(ring.getIndex()?.array ?? []);
  // The ring's vertices form 25 rows around the tube, of 33 along it.
  for (let row = 1; row < 23; row++) {
    const [here, next] = [33 * row, 33 * (row + 1)];
    indices.push(0, here, next, 32, next + 32, here + 32);
  }
  ring.setIndex(indices);
  return [painted(ring, () => RED)];
}

/** A solid of revolution, painted by angle and height. */
function turned(profile: Profile, paint: Paint): MeshPart {
  const points = profile.flatMap(([radius, height], at) => {
    const corner = new Vector2(radius, height).multiplyScalar(0.001);
    if (at === 0) return [corner];
    // Short steps keep triangles compact, and normals from bending along a straight wall.
    const previous = new Vector2(...profile[at - 1]).multiplyScalar(0.001);
    const steps = Math.ceil(previous.distanceTo(corner) / 0.008);
    return Array.from({ length: steps }, (_, step) =>
      previous.clone().lerp(corner, (step + 1) / steps),
    );
  });
  const geometry = new LatheGeometry(points, SEGMENTS);
  const top = Math.max(...points.map(({ y }) => y));
  const [positions, uvs] = [geometry.getAttribute('position'), geometry.getAttribute('uv')];
  // The margin keeps the top and bottom from blending with each other as the texture repeats.
  for (let at = 0; at < uvs.count; at++) uvs.setY(at, 0.01 + (0.98 * positions.getY(at)) / top);
  return painted(geometry, paint);
}

function painted(geometry: BufferGeometry, paint: Paint): MeshPart {
  const corners = geometry.toNonIndexed();
  const array = (name: string): Float32Array => corners.getAttribute(name).array as Float32Array;
  const texture = { image: paintTexture(paint), uvs: array('uv') };
  return { positions: array('position'), normals: array('normal'), color: WHITE, texture };
}

function paintTexture(paint: Paint): Texture {
  const rgb = new Uint8Array(3 * TEXTURE_SIZE ** 2);
  for (let row = 0; row < TEXTURE_SIZE; row++) {
    for (let column = 0; column < TEXTURE_SIZE; column++) {
      const color = paint((column + 0.5) / TEXTURE_SIZE, 1 - (row + 0.5) / TEXTURE_SIZE);
      rgb.set(color, 3 * (row * TEXTURE_SIZE + column));
    }
  }
  return { width: TEXTURE_SIZE, height: TEXTURE_SIZE, rgb };
}
