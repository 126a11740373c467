import { best } from '../../../frameworks/geometry/scalar.js';
import { InputError } from '../../../frameworks/input/input-error.js';
import type { MeshFiles, NamedBytes } from '../../../frameworks/simulator/formats/mesh-files.js';
import {
  decodeMesh,
  meshFormatOf,
  unknownFormat,
} from '../../../frameworks/simulator/formats/mesh-formats.js';
import { longestSide } from '../../../frameworks/geometry/vector.js';
import {
  meshBounds,
  METRES_PER_UNIT,
  type Mesh,
  type MeshFrame,
  type Units,
} from '../../../frameworks/simulator/mesh.js';
import { ObjectAsset } from '../../../frameworks/simulator/object-asset.js';
import { decodeImage } from '../../io/meshes/decode-image.js';
import { basisTranscoder, dracoDecoder } from '../../io/meshes/decompressors.js';

/** Metres across. */
const SIZES = { least: 0.002, typical: 0.15, mostInMetres: 2, most: 5 };

export interface DroppedMesh {
  readonly name: string;
  readonly mesh: Mesh;
  readonly asset: ObjectAsset;
  /** How it was read, and what it lacks. */
  readonly notices: readonly string[];
}

/** The one mesh among some files, with what it needs of the others. It never reads the disk. */
export async function readDropped(
  files: readonly NamedBytes[],
  frame: Partial<MeshFrame>,
): Promise<DroppedMesh> {
  const file = onlyMesh(files);
  const notices = new Set<string>();
  const mesh = await decodeMesh(file, droppedFiles(files, notices));
  const side = longestSide(meshBounds(mesh));
  const units = frame.units ?? guessUnits(side);
  const metres = side * METRES_PER_UNIT[units];
  const size = `${Number((100 * metres).toPrecision(3))} cm across`;
  if (!(metres >= SIZES.least && metres <= SIZES.most)) {
    throw new InputError(
      `${file.path} is ${size} when read in ${units}, and objects must be ${SIZES.least} to ${SIZES.most} m. Rescale it, or start the viewer with other --units.`,
    );
  }
  if (!frame.units && units !== 'm')
    notices.add(`${file.path} was read in ${units}, which makes it ${size}.`);
  return {
    name: file.path.replace(/(?<=.)\.\w+(\.orig)?$/, '').normalize(),
    mesh,
    asset: new ObjectAsset(mesh, { units, up: frame.up ?? 'y' }),
    notices: [...notices],
  };
}

function onlyMesh(files: readonly NamedBytes[]): NamedBytes {
  const meshes = files.filter(({ path }) => meshFormatOf(path));
  if (meshes.length === 1) return meshes[0];
  if (files.length > 0 && meshes.length === 0) throw unknownFormat(files[0].path);
  throw new InputError(
    `That is ${meshes.length} meshes. Drop one at a time, with its material and texture files.`,
  );
}

function droppedFiles(files: readonly NamedBytes[], notices: Set<string>): MeshFiles {
  const key = (path: string): string => path.replace(/.*\//s, '').normalize().toLowerCase();
  return {
    decodeImage,
    dracoDecoder,
    basisTranscoder,
    open: (reference) => files.find(({ path }) => key(path) === key(reference)),
    warn: (message) =>
      void notices.add(message.replace(/Put the file beside it\.$/, 'Drop it with the mesh.')),
  };
}

function guessUnits(side: number): Units {
  if (side <= SIZES.mostInMetres) return 'm';
  const oddness = (units: Units): number =>
    Math.abs(Math.log((side * METRES_PER_UNIT[units]) / SIZES.typical));
  return best<Units>(['cm', 'mm'], (units) => -oddness(units)) ?? 'm';
}
