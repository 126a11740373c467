import { createHash } from 'node:crypto';
import { add, longestSide, ORIGIN, type Vec3 } from '../../../frameworks/geometry/vector.js';
import { blame, InputError } from '../../../frameworks/input/input-error.js';
import { suggest } from '../../../frameworks/input/suggest.js';
import { generateMesh } from '../../../frameworks/simulator/generated/generate-mesh.js';
import { generateLogoMesh } from '../../../frameworks/simulator/generated/logo-meshes.js';
import {
  countTriangles,
  fileToUpright,
  stretchMesh,
  isTextured,
  meshBounds,
  METRES_PER_UNIT,
  type Mesh,
  type Units,
} from '../../../frameworks/simulator/mesh.js';
import { ObjectAsset } from '../../../frameworks/simulator/object-asset.js';
import { frameOf } from './habitat-objects.js';
import { GENERATED_OBJECTS, LOGO_OBJECTS, LOGO_PARTS, type ObjectSource } from './object-source.js';
import { filesOfMesh, readMesh } from './read-mesh.js';

/** Metres. An object whose longest side is outside these is almost surely in other units. */
const SMALLEST = 0.002;
const LARGEST = 5;
/** Metres. The units that bring an object nearest to this size are suggested. */
const TYPICAL = 0.15;

type Warn = (message: string) => void;

export interface MeshDescription {
  readonly triangles: number;
  /** In the file's own axes and units. */
  readonly min: Vec3;
  readonly max: Vec3;
  readonly textured: boolean;
}

/** @param warn told of a missing material or texture, after which loading goes on */
export async function loadObject(source: ObjectSource, warn?: Warn): Promise<ObjectAsset> {
  if (source.kind === 'generated') return generatedObject(source.name);
  const frame = frameOf(source, warn);
  const read = await readMesh(source.path, warn);
  const mesh = frame.stretch ? stretchMesh(read, frame.stretch, fileToUpright(frame)) : read;
  try {
    checkSize(longestSide(meshBounds(mesh)) * (frame.scale ?? 1), frame.units);
    return new ObjectAsset(mesh, frame);
  } catch (error) {
    return blame(source.path, error);
  }
}

/** One of the objects that need no file. */
export function generatedObject(name: string): ObjectAsset {
  return new ObjectAsset(generated(name));
}

export async function describeMesh(path: string, warn?: Warn): Promise<MeshDescription> {
  const mesh = await readMesh(path, warn);
  const { min, max } = meshBounds(mesh);
  return {
    triangles: countTriangles(mesh),
    min: shortest(min, mesh.origin),
    max: shortest(max, mesh.origin),
    textured: isTextured(mesh),
  };
}

/**
 * A hash that changes with anything that changes the loaded object, but not with its name or place.
 */
export function fingerprintObject(source: ObjectSource): string {
  const hash = createHash('sha256');
  const feed = (data: Uint8Array | Float32Array): void =>
    void hash.update(`${data.byteLength}:`).update(data);
  if (source.kind === 'generated') {
    for (const { positions, normals, color, texture } of generated(source.name).parts) {
      feed(Float32Array.from(color));
      for (const data of [positions, normals, texture?.uvs, texture?.image.rgb])
        if (data) feed(data);
    }
    return hash.digest('hex');
  }
  for (const { bytes } of filesOfMesh(source.path)) feed(bytes);
  return hash.update(JSON.stringify(frameOf(source))).digest('hex');
}

function generated(name: string): Mesh {
  const known = GENERATED_OBJECTS.find((each) => each === name);
  if (known) return generateMesh(known);
  const mesh = generateLogoMesh(name);
  if (mesh) return mesh;
  const names = [...GENERATED_OBJECTS, ...LOGO_OBJECTS, ...LOGO_PARTS];
  throw new InputError(`There is no generated object "${name}". ${suggest(name, names)}`);
}

function checkSize(side: number, units: Units): void {
  const metresIn = (unit: Units): number => side * METRES_PER_UNIT[unit];
  const fits = (unit: Units): boolean => metresIn(unit) >= SMALLEST && metresIn(unit) <= LARGEST;
  if (fits(units)) return;
  const oddness = (unit: Units): number => Math.abs(Math.log(metresIn(unit) / TYPICAL));
  const shown = (unit: Units): number => Number(metresIn(unit).toPrecision(3));
  const options = (Object.keys(METRES_PER_UNIT) as Units[])
    .filter(fits)
    .sort((a, b) => oddness(a) - oddness(b))
    .map((unit) => `--units ${unit} (${shown(unit)} m)`);
  const mend =
    options.length > 0
      ? `Try ${options.join(' or ')}.`
      : 'No --units mends that: rescale the mesh.';
  throw new InputError(
    `It is ${shown(units)} m across, and objects must be ${SMALLEST} to ${LARGEST} m. ${mend}`,
  );
}

/** Single-precision numbers as the file wrote them: 0.1, not 0.10000000149. */
function shortest(stored: Vec3, origin: Vec3 | undefined): Vec3 {
  const [x, y, z] = add(stored, origin ?? ORIGIN);
  const tidy = (value: number): number => Number(value.toPrecision(origin ? 13 : 7));
  return [tidy(x), tidy(y), tidy(z)];
}
