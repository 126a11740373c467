import { OBJECT_ID, plainObjectId } from '../../cmp/object-id.js';
import { range } from '../../geometry/scalar.js';
import { normalize, subtract, tangent, vectorAt, type Vec3 } from '../../geometry/vector.js';
import { InputError } from '../../input/input-error.js';
import { camelCase } from '../../input/text.js';
import { tabulate, type ModelNode, type NodeTable } from '../node-table.js';
import { isCount, matrixOf, type Matrix } from './arrays.js';
import { itemsOf, listOf, member, nameOf } from './pickle.js';
import type { TorchArchive } from './torch-archive.js';

/** Monty keeps an object where it learned it, which is here unless its config said otherwise. */
const TRAINING_POSITION: Vec3 = [0, 1.5, 0];
/** Columns that are not features of a node, or that have a place of their own. */
const NOT_FEATURES = new Set([
  'node_ids',
  'pose_vectors',
  'pose_fully_defined',
  'on_object',
  'object_id',
]);
/** In all of a model's graphs. A pickle can name one tensor any number of times. */
const MAX_NUMBERS = 100_000_000;

/** One input channel's graph, not yet copied out of the file. */
interface Graph {
  readonly positions: Matrix;
  readonly features: Matrix;
  /** By name: a feature's columns. */
  readonly mapping: ReadonlyMap<string, readonly number[]>;
}

type ObjectIds = ReadonlyMap<string, number[] | undefined>;

export type TableReader = (objectModel: unknown) => NodeTable;

/** @param names of all the objects in the file */
export function tableReader(
  archive: TorchArchive,
  names: readonly string[],
  file: string,
): TableReader {
  const ids = objectIds(names);
  let numbers = 0;
  return (objectModel) => {
    const graph = graphOf(objectModel, archive);
    const width = [...graph.mapping.values()].reduce((sum, { length }) => sum + length, 3);
    if ((numbers += graph.positions.rows * width) > MAX_NUMBERS) {
      throw new InputError(
        `${file} holds more than ${MAX_NUMBERS} numbers. Save the model with fewer objects.`,
      );
    }
    const nodes = range(graph.positions.rows).map((row) => nodeOf(graph, row, ids));
    return tabulate(nodes.filter((node) => node !== undefined));
  };
}

/** Our ids by Monty's, which is the sum of a name's character codes. Those that collide are void. */
function objectIds(names: readonly string[]): ObjectIds {
  const ids = new Map<string, number[] | undefined>();
  for (const name of new Set(names)) {
    const sum = `${Array.from(name).reduce((total, each) => total + (each.codePointAt(0) ?? 0), 0)}`;
    ids.set(sum, ids.has(sum) ? undefined : plainObjectId(name));
  }
  return ids;
}

/** A graph is PyTorch Geometric's `Data`, of version 1 or 2, or Monty's own `NumpyGraph`. */
function graphOf(objectModel: unknown, archive: TorchArchive): Graph {
  const graph = member(objectModel, '_graph') ?? objectModel;
  const fields = member(member(graph, '_store'), '_mapping') ?? graph;
  const [positions, features] = ['pos', 'x'].map((key) => matrixOf(member(fields, key), archive));
  const spans = itemsOf(member(fields, 'feature_mapping')).map(([name, span]) => {
    const [start, end] = listOf(span);
    if (!isCount(start) || !isCount(end) || start >= end || end > features.columns)
      throw new RangeError("a graph's feature_mapping does not fit its features");
    return [nameOf(name), range(end - start).map((column) => start + column)] as const;
  });
  const mapping = new Map(spans);
  if (positions.columns !== 3 || positions.rows !== features.rows)
    throw new RangeError("a graph's positions and features do not match");
  if (mapping.get('pose_vectors')?.length !== 9) throw new TypeError('a graph has no pose_vectors');
  return { positions, features, mapping };
}

/** Undefined for a node without a usable place or normal. */
function nodeOf(
  { positions, features, mapping }: Graph,
  row: number,
  ids: ObjectIds,
): ModelNode | undefined {
  const read = (name: string): number[] =>
    (mapping.get(name) ?? []).map((column) => features.at(row, column));
  const position = range(3).map((axis) => positions.at(row, axis));
  const pose = read('pose_vectors');
  const usable = [...position, ...pose].every((value) => Math.abs(value) < 1e5);
  if (!usable || Math.hypot(...pose.slice(0, 3)) < 1e-6) return undefined;
  const normal = normalize(vectorAt(pose, 0));
  const kept = [...mapping.keys()].filter((name) => !NOT_FEATURES.has(name));
  const values = new Map(kept.map((name) => [camelCase(name), read(name)]));
  const id = ids.get(read('object_id').join());
  if (id) values.set(OBJECT_ID, id);
  return {
    location: subtract(vectorAt(position, 0), TRAINING_POSITION),
    normal,
    direction: tangent(normal, vectorAt(pose, 3)),
    poseFullyDefined: read('pose_fully_defined')[0] >= 0.5,
    weight: 1,
    features: values,
  };
}
