import {
  conjugate,
  fromEuler,
  fromMatrix,
  multiply,
  rotate,
  rotationBetween,
  aboutAxis,
  type Quaternion,
} from '../../geometry/rotation.js';
import { range } from '../../geometry/scalar.js';
import {
  angleBetween,
  cross,
  normalize,
  subtract,
  tangent,
  X_AXIS,
  type Vec3,
} from '../../geometry/vector.js';
import type { ModelNode } from '../../memory/node-table.js';
import { onModel, type Candidate } from '../elimination/candidate.js';
import type { FeatureGraph } from './feature-graph.js';

/** The sensor's way over a model under one pose. */
export interface Path extends Candidate {
  /** Observations that it has failed to explain. */
  readonly misses: number;
}

export interface PathOptions {
  /** `informed` aligns the sensed frame with each node's. A list is of the object's Euler degrees. */
  readonly initialPossiblePoses: 'informed' | 'uniform' | readonly Vec3[];
  /** Turns about the normal to try where either frame has no direction. */
  readonly umbilicalNumPoses: number;
  readonly allowedMisses: number;
  /** Radians. */
  readonly normalTolerance: number;
}

/** Given the first observation, the paths that start at a node. */
export function pathStarter(sensed: ModelNode, options: PathOptions): (node: ModelNode) => Path[] {
  const rotationsAt = rotationProposer(sensed, options);
  return (node) =>
    rotationsAt(node).map((rotation) => ({
      bodyToModel: {
        rotation,
        position: subtract(node.location, rotate(rotation, sensed.location)),
      },
      evidence: 0,
      misses: 0,
    }));
}

/** The path after one more observation, unless that is one miss too many. */
export function followPath(
  graph: FeatureGraph,
  path: Path,
  sensed: ModelNode,
  options: PathOptions,
): Path | undefined {
  const found = graph.match(onModel(path, sensed));
  if (!found) return missed(path, options);
  const { bodyToModel, evidence, misses } = path;
  return { bodyToModel, evidence: evidence + 1 - found.error, misses };
}

export function missed(path: Path, { allowedMisses }: PathOptions): Path | undefined {
  const { bodyToModel, evidence, misses } = path;
  if (misses >= allowedMisses) return undefined;
  return { bodyToModel, evidence: evidence - 1, misses: misses + 1 };
}

/** Body-to-model rotations. */
function rotationProposer(
  sensed: ModelNode,
  { initialPossiblePoses, umbilicalNumPoses, normalTolerance }: PathOptions,
): (node: ModelNode) => readonly Quaternion[] {
  if (initialPossiblePoses !== 'informed') {
    const given =
      initialPossiblePoses === 'uniform'
        ? uniformRotations()
        : initialPossiblePoses.map((euler) => conjugate(fromEuler(euler)));
    const turned = given.map((rotation) => rotate(rotation, sensed.normal));
    return ({ normal }) =>
      given.filter((_, at) => angleBetween(turned[at], normal) <= normalTolerance);
  }
  const bodyToFrame = conjugate(frameOf(sensed));
  const [halfTurns, allTurns] = [2, umbilicalNumPoses].map((count) =>
    range(count).map((turn) =>
      multiply(aboutAxis(X_AXIS, (2 * Math.PI * turn) / count), bodyToFrame),
    ),
  );
  return (node) => {
    const frameToModel = frameOf(node);
    const turns = sensed.poseFullyDefined && node.poseFullyDefined ? halfTurns : allTurns;
    return turns.map((turn) => multiply(frameToModel, turn));
  };
}

/** Takes +X to the normal and +Y to the direction. */
function frameOf({ normal, direction }: ModelNode): Quaternion {
  const x = normalize(normal);
  const y = tangent(x, direction);
  const z = cross(x, y);
  return fromMatrix([x[0], y[0], z[0], x[1], y[1], z[1], x[2], y[2], z[2]]);
}

let uniform: Quaternion[] | undefined;

/** The distinct rotations of a 45° grid of Euler angles. */
function uniformRotations(): Quaternion[] {
  uniform ??= range(512)
    .map((at) => fromEuler([45 * (at & 7), 45 * ((at >> 3) & 7), 45 * (at >> 6)]))
    .filter((q, at, all) => all.findIndex((other) => rotationBetween(q, other) < 1e-6) === at);
  return uniform;
}
