import type { Accessor } from '@gltf-transform/core';
import { Matrix4, Quaternion, Vector3 } from 'three';
import { InputError } from '../../../input/input-error.js';
import { LIMITS, SIMPLIFY } from '../mesh-files.js';
import { entryOf, type Gltf, type GltfNode } from './schema.js';

/** A mesh at one place in the scene. */
export interface MeshNode {
  readonly mesh: number;
  readonly meshToFile: Matrix4;
  /** Accessors that list the transforms of several copies, within that place. */
  readonly instances?: Readonly<Partial<Record<string, number>>>;
}

/** Every use of a mesh in the file's default scene, or in all of a file that has no scene. */
export function meshNodesOf(gltf: Gltf, path: string): MeshNode[] {
  if (gltf.nodes.length === 0)
    return gltf.meshes.map((_, mesh) => ({ mesh, meshToFile: new Matrix4() }));
  const meshNodes: MeshNode[] = [];
  let visits = 0;
  const visit = (index: number, parent: Matrix4, depth: number): void => {
    if (depth > LIMITS.nesting) {
      throw new InputError(
        `${path} has nodes nested more than ${LIMITS.nesting} deep, or in a circle. Export it with its transforms applied.`,
      );
    }
    if (++visits > LIMITS.nodes)
      throw new InputError(`${path} has more than ${LIMITS.nodes} nodes. ${SIMPLIFY}`);
    const node = entryOf(gltf, 'nodes', index);
    const meshToFile = matrixOf(node).premultiply(parent);
    const instances = node.extensions?.EXT_mesh_gpu_instancing?.attributes;
    if (node.mesh !== undefined) meshNodes.push({ mesh: node.mesh, meshToFile, instances });
    for (const child of node.children) visit(child, meshToFile, depth + 1);
  };
  for (const root of rootsOf(gltf)) visit(root, new Matrix4(), 1);
  return meshNodes;
}

export function countCopies(gltf: Gltf, { instances = {} }: MeshNode): number {
  const first = Object.values(instances).at(0);
  return first === undefined ? 1 : entryOf(gltf, 'accessors', first).count;
}

/** The transform of each copy of a placed mesh. */
export function copiesOf(gltf: Gltf, meshNode: MeshNode, accessors: Accessor[]): Matrix4[] {
  return Array.from({ length: countCopies(gltf, meshNode) }, (_, copy) => {
    const [translation, rotation, scale] = ['TRANSLATION', 'ROTATION', 'SCALE'].map((name) => {
      const index = meshNode.instances?.[name];
      return index === undefined ? undefined : accessors[index].getElement<number[]>(copy, []);
    });
    return matrixOf({ translation, rotation, scale }).premultiply(meshNode.meshToFile);
  });
}

function rootsOf(gltf: Gltf): number[] {
  if (gltf.scenes.length > 0) return entryOf(gltf, 'scenes', gltf.scene).nodes;
  const children = new Set(gltf.nodes.flatMap((node) => node.children));
  return [...gltf.nodes.keys()].filter((index) => !children.has(index));
}

function matrixOf({ matrix, translation, rotation, scale }: Partial<GltfNode>): Matrix4 {
  if (matrix) return new Matrix4().fromArray(matrix);
  return new Matrix4().compose(
    new Vector3().fromArray(translation ?? [0, 0, 0]),
    new Quaternion().fromArray(rotation ?? [0, 0, 0, 1]).normalize(),
    new Vector3().fromArray(scale ?? [1, 1, 1]),
  );
}
