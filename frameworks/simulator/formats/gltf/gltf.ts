import type { Accessor } from '@gltf-transform/core';
import { Matrix3, Vector3, type Matrix4 } from 'three';
import { InputError, messageOf } from '../../../input/input-error.js';
import { printable } from '../../../input/text.js';
import { UNPAINTED, WHITE, type Mesh } from '../../mesh.js';
import { toDisplayed } from '../../texture.js';
import { assembleMesh, type PrecisePart } from '../assemble-mesh.js';
import { checkCount, damaged, missingUvs, type MeshFiles, type NamedBytes } from '../mesh-files.js';
import { decodeAccessors, openBuffers, type GltfSource } from './buffers.js';
import { openContainer } from './container.js';
import { materialReader, type BaseColor } from './materials.js';
import { copiesOf, countCopies, meshNodesOf, type MeshNode } from './mesh-nodes.js';
import { entryOf, parseGltf, type Gltf, type GltfPrimitive } from './schema.js';

/** The modes of a primitive that make surfaces. Those below are points and lines. */
const [TRIANGLES, STRIP, FAN] = [4, 5, 6];

/** Reads the default scene of a glTF or GLB file, at rest and with its nodes' transforms applied. */
export async function readGltf(file: NamedBytes, files: MeshFiles): Promise<Mesh> {
  const { json, binary } = openContainer(file);
  const gltf = parseGltf(json, file.path);
  try {
    const meshNodes = meshNodesOf(gltf, file.path);
    checkCount(file.path, declaredTriangles(gltf, meshNodes), 'triangles');
    const source = { gltf, file, files, buffers: openBuffers(gltf, binary, file, files) };
    return assembleMesh(await readParts(source, meshNodes), file.path);
  } catch (error) {
    // Decoders report damaged data with errors of every kind.
    throw error instanceof InputError ? error : damaged(file.path, printable(messageOf(error)));
  }
}

function surfacesOf(gltf: Gltf, mesh: number): GltfPrimitive[] {
  return entryOf(gltf, 'meshes', mesh).primitives.filter(
    ({ mode, attributes }) => mode >= TRIANGLES && mode <= FAN && 'POSITION' in attributes,
  );
}

function countFaces(mode: number, vertices: number): number {
  return mode === TRIANGLES ? Math.floor(vertices / 3) : Math.max(vertices - 2, 0);
}

/** An empty surface counts as one triangle, since it too takes time to place. */
function declaredTriangles(gltf: Gltf, meshNodes: readonly MeshNode[]): number {
  const perMesh = gltf.meshes.map((_, mesh) =>
    surfacesOf(gltf, mesh).reduce((sum, { mode, indices, attributes }) => {
      const { count } = entryOf(gltf, 'accessors', indices ?? attributes.POSITION);
      return sum + Math.max(countFaces(mode, count), 1);
    }, 0),
  );
  return meshNodes.reduce(
    (sum, each) => sum + (perMesh[each.mesh] || 0) * countCopies(gltf, each),
    0,
  );
}

async function readParts(source: GltfSource, meshNodes: MeshNode[]): Promise<PrecisePart[]> {
  const { gltf, file, files } = source;
  const accessors = await decodeAccessors(source);
  const baseColorOf = materialReader(source);
  const parts: PrecisePart[] = [];
  let triangles = 0;
  for (const meshNode of meshNodes) {
    for (const primitive of surfacesOf(gltf, meshNode.mesh)) {
      const { material = -1, attributes } = primitive;
      const plain = { color: 'COLOR_0' in attributes ? WHITE : UNPAINTED };
      const base: BaseColor = material < 0 ? plain : await baseColorOf(material);
      if (base.map && !(base.map.attribute in attributes)) files.warn(missingUvs(file.path));
      for (const meshToFile of copiesOf(gltf, meshNode, accessors)) {
        const corners = cornersOf(primitive, accessors, meshToFile.determinant() < 0);
        // Draco's data can hold more than the file declares.
        checkCount(file.path, (triangles += corners.length / 3), 'triangles');
        parts.push(placedPart(attributeReader(primitive, accessors, corners), meshToFile, base));
      }
    }
  }
  return parts;
}

/** The vertex at each corner of each triangle. A mirrored copy is wound the other way. */
function cornersOf(
  primitive: GltfPrimitive,
  accessors: Accessor[],
  mirrored: boolean,
): Uint32Array {
  const { mode, indices, attributes } = primitive;
  const listed = (
    indices === undefined ? null : accessors[indices].getArray()
  ) as ArrayLike<number> | null;
  const faces = countFaces(mode, listed?.length ?? accessors[attributes.POSITION].getCount());
  return new Uint32Array(3 * faces).map((_, at) => {
    const face = Math.floor(at / 3);
    const reversed = mirrored !== (mode === STRIP && face % 2 === 1);
    const corner = reversed ? 2 - (at % 3) : at % 3;
    const inRun = mode === FAN && corner === 0 ? 0 : face + corner;
    const place = mode === TRIANGLES ? 3 * face + corner : inRun;
    return listed ? listed[place] : place;
  });
}

/** The first `size` components of an attribute at every corner, if the surface has it. */
type AttributeReader = (name: string, size: number) => Float32Array | undefined;

function attributeReader(
  { attributes }: GltfPrimitive,
  accessors: Accessor[],
  corners: Uint32Array,
): AttributeReader {
  return (name, size) => {
    if (!(name in attributes)) return undefined;
    const accessor = accessors.at(attributes[name]);
    if (!accessor || accessor.getElementSize() < size)
      throw new RangeError(`a mesh's ${name} is not a list of ${size} numbers for each vertex`);
    const count = accessor.getCount();
    const values = new Float32Array(size * corners.length);
    const element: number[] = [];
    corners.forEach((vertex, corner) => {
      if (vertex >= count) throw new RangeError(`a face uses vertex ${vertex} of ${count}`);
      accessor.getElement(vertex, element);
      for (let axis = 0; axis < size; axis++) values[size * corner + axis] = element[axis];
    });
    return values;
  };
}

function placedPart(read: AttributeReader, meshToFile: Matrix4, base: BaseColor): PrecisePart {
  const { color, map } = base;
  const positions = Float64Array.from(read('POSITION', 3) ?? []);
  const normals = read('NORMAL', 3);
  const normalsToFile = new Matrix3().getNormalMatrix(meshToFile);
  const vector = new Vector3();
  for (let at = 0; at < positions.length; at += 3) {
    vector.fromArray(positions, at).applyMatrix4(meshToFile).toArray(positions, at);
    if (normals)
      vector.fromArray(normals, at).applyNormalMatrix(normalsToFile).toArray(normals, at);
  }
  const uvs = map && read(map.attribute, 2);
  return {
    positions,
    normals,
    color,
    vertexColors: read('COLOR_0', 3)?.map(toDisplayed),
    texture: uvs && { image: map.image, wrap: map.wrap, uvs: map.place(uvs) },
  };
}
