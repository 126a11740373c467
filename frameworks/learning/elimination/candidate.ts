import type { Recognition } from '../../cmp/verdict.js';
import { invert, transformPoint, type Pose } from '../../geometry/pose.js';
import { rotate } from '../../geometry/rotation.js';
import { scale, type Vec3 } from '../../geometry/vector.js';
import type { ModelNode } from '../../memory/node-table.js';

/** One way in which an object could explain the episode so far. */
export interface Candidate {
  /** `p_model = bodyToModel(p_body) / scale` */
  readonly bodyToModel: Pose;
  /** The object's size over its model's, if the module can tell. */
  readonly scale?: number;
  /** At most 1 for each observation. It ranks the candidates and eliminates none. */
  readonly evidence: number;
}

/** One object's first channel, as a module that works by elimination reads it. */
export interface Graph {
  readonly name: string;
  readonly nodes: readonly ModelNode[];
  /** Whether the model has such a surface at that place, in the model's frame. */
  holds(place: ModelNode): boolean;
}

export interface Contender<G extends Graph = Graph> {
  readonly graph: G;
  readonly candidate: Candidate;
}

export function recognition({ graph, candidate }: Contender): Recognition {
  const { bodyToModel, evidence, scale } = candidate;
  return { object: graph.name, objectToBody: invert(bodyToModel), evidence, scale };
}

export function pointOnModel({ bodyToModel, scale: size = 1 }: Candidate, point: Vec3): Vec3 {
  return scale(transformPoint(bodyToModel, point), 1 / size);
}

/** Where something in the body frame lies on the candidate's model. */
export function onModel(candidate: Candidate, place: ModelNode): ModelNode {
  return moved(place, pointOnModel(candidate, place.location), candidate.bodyToModel);
}

/** Where the candidate expects one of its nodes, in the body frame. */
export function inBody({ bodyToModel, scale: size = 1 }: Candidate, node: ModelNode): ModelNode {
  const modelToBody = invert(bodyToModel);
  return moved(node, transformPoint(modelToBody, scale(node.location, size)), modelToBody);
}

function moved(node: ModelNode, location: Vec3, { rotation }: Pose): ModelNode {
  return {
    location,
    normal: rotate(rotation, node.normal),
    direction: rotate(rotation, node.direction),
    poseFullyDefined: node.poseFullyDefined,
    weight: node.weight,
    features: node.features,
  };
}

/** At most `count` items, evenly spread through the list. */
export function sample<T>(items: readonly T[], count: number): T[] {
  const size = Math.min(count, items.length);
  return Array.from({ length: size }, (_, at) => items[Math.floor((at * items.length) / size)]);
}
