import { cross, vectorAt } from '../../geometry/vector.js';
import type { LearnedObject } from '../../memory/graph-memory.js';
import type { NodeTable } from '../../memory/node-table.js';
import { PointSearch } from '../../memory/point-search.js';

/** One input channel's nodes of one object, ready to be searched. */
export interface ChannelModel {
  readonly nodes: NodeTable;
  /** Each node's third pose vector. */
  readonly secondDirections: Float64Array;
  readonly search: PointSearch;
}

export interface ObjectModels {
  readonly name: string;
  /** By the id of the sender. The first is the main sensor's. */
  readonly channels: ReadonlyMap<string, ChannelModel>;
}

const models = new WeakMap<NodeTable, ChannelModel>();

/** A table never changes, so its tree is built once. */
export function channelModel(nodes: NodeTable): ChannelModel {
  const known = models.get(nodes);
  if (known) return known;
  const secondDirections = new Float64Array(3 * nodes.count);
  for (let at = 0; at < secondDirections.length; at += 3) {
    secondDirections.set(cross(vectorAt(nodes.normals, at), vectorAt(nodes.directions, at)), at);
  }
  const model = { nodes, secondDirections, search: new PointSearch(nodes.locations) };
  models.set(nodes, model);
  return model;
}

export function objectModels({ name, channels }: LearnedObject): ObjectModels {
  return { name, channels: new Map([...channels].map(([id, nodes]) => [id, channelModel(nodes)])) };
}
