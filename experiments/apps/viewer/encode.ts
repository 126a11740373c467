import type { SensorObservation } from '../../../frameworks/embodiment/observation.js';
import type { Pose } from '../../../frameworks/geometry/pose.js';
import { clamp, range } from '../../../frameworks/geometry/scalar.js';
import { vectorAt, type Vec3 } from '../../../frameworks/geometry/vector.js';
import type { LearnedObject } from '../../../frameworks/memory/graph-memory.js';
import type { Mesh } from '../../../frameworks/simulator/mesh.js';
import type { ObjectAsset } from '../../../frameworks/simulator/object-asset.js';
import { sampleTexture, type Texture } from '../../../frameworks/simulator/texture.js';
import type { Base64, DrawnMesh, Patch, Points } from './protocol.js';

/** Pixels along a side. */
const MAX_TEXTURE_SIZE = 1024;
const MAX_PATCH_SIZE = 32;
const UNCOLORED: Vec3 = [170, 180, 200];
/** Metres of depth that the shades of a patch span at least, so that a flat one looks flat. */
const MIN_RELIEF = 0.001;

export interface ColoredPoint {
  readonly location: Vec3;
  readonly hsv: ArrayLike<number> | undefined;
}

const base64 = ({ buffer, byteOffset, byteLength }: Float32Array | Uint8Array): Base64 =>
  Buffer.from(buffer, byteOffset, byteLength).toString('base64');

export function encodeMesh({ parts }: Mesh, { meshToObject }: ObjectAsset): DrawnMesh {
  const images = [...new Set(parts.flatMap(({ texture }) => texture?.image ?? []))];
  return {
    meshToObject,
    textures: images.map(encodeTexture),
    parts: parts.map(({ positions, normals, vertexColors, color, texture }) => ({
      color,
      positions: base64(positions),
      normals: normals && base64(normals),
      vertexColors: vertexColors && base64(vertexColors),
      texture: texture && {
        at: images.indexOf(texture.image),
        uvs: base64(texture.uvs),
        wrap: texture.wrap ?? [],
      },
    })),
  };
}

/** Rows run from the bottom, as WebGL takes them. */
function encodeTexture(image: Texture): DrawnMesh['textures'][number] {
  const [width, height] = [image.width, image.height].map((n) => Math.min(n, MAX_TEXTURE_SIZE));
  const rgba = new Uint8Array(4 * width * height).fill(255);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++)
      rgba.set(sampleTexture(image, (x + 0.5) / width, (y + 0.5) / height), 4 * (y * width + x));
  }
  return { width, height, rgba: base64(rgba) };
}

export function encodePoints(points: readonly ColoredPoint[]): Points {
  return {
    positions: base64(Float32Array.from(points.flatMap(({ location }) => location))),
    colors: base64(Uint8Array.from(points.flatMap(({ hsv }) => rgbOf(hsv)))),
  };
}

/** The nodes that its main sensor made. */
export function encodeNodes({ channels }: LearnedObject): Points {
  const nodes = [...channels.values()].at(0);
  if (!nodes) return encodePoints([]);
  const hsv = nodes.features.get('hsv')?.values;
  return encodePoints(
    range(nodes.count).map((node) => ({
      location: vectorAt(nodes.locations, 3 * node),
      hsv: hsv?.subarray(3 * node, 3 * node + 3),
    })),
  );
}

function rgbOf(hsv: ArrayLike<number> | undefined): Vec3 {
  if (!hsv || !Number.isFinite(hsv[0] + hsv[1] + hsv[2])) return UNCOLORED;
  const [saturation, value] = [clamp(hsv[1], 0, 1), clamp(hsv[2], 0, 1)];
  const channel = (offset: number): number => {
    const sixths = (offset + 6 * (hsv[0] - Math.floor(hsv[0]))) % 6;
    return 255 * value * (1 - saturation * clamp(Math.min(sixths, 4 - sixths), 0, 1));
  };
  return [channel(5), channel(3), channel(1)];
}

export function encodePatch(observation: SensorObservation): Patch {
  const { width, height, pixelPitch } = observation.camera;
  const { depth, valid } = observation.depthImage();
  const size = Math.min(MAX_PATCH_SIZE, width);
  const sampled = range(size * size).map((at) => {
    const [row, column] = [Math.floor(at / size) + 0.5, (at % size) + 0.5];
    return Math.floor((row * height) / size) * width + Math.floor((column * width) / size);
  });
  const depths = sampled.filter((pixel) => valid[pixel]).map((pixel) => depth[pixel]);
  const [nearest, farthest] = [Math.min(...depths), Math.max(...depths)];
  const middle = depths.length > 0 ? (nearest + farthest) / 2 : 0;
  const relief = Math.max(MIN_RELIEF, farthest - nearest);
  const pixels = new Uint8Array(4 * size * size);
  for (const [at, pixel] of sampled.entries()) {
    if (!valid[pixel]) continue;
    const nearness = 128 + (253 * (middle - depth[pixel])) / relief;
    pixels.set([...observation.color(pixel), nearness], 4 * at);
  }
  return { size, pixels: base64(pixels), width: middle * pixelPitch * width };
}

/** To a hundredth of a millimetre, which makes the JSON a third as long. */
export function shortPose({ position, rotation: { w, x, y, z } }: Pose): Pose {
  const short = (value: number): number => Math.round(value * 1e5) / 1e5;
  return {
    position: vectorAt(position.map(short), 0),
    rotation: { w: short(w), x: short(x), y: short(y), z: short(z) },
  };
}
