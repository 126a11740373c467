import type { PoseVectors, State } from '../../cmp/state.js';
import { conjugate, fromEuler, toMatrix } from '../../geometry/rotation.js';
import { range } from '../../geometry/scalar.js';
import { cross, negate, turnTowards, vectorAt, type Vec3 } from '../../geometry/vector.js';
import type { ChannelModel } from './channel-model.js';
import type { Hypotheses } from './hypotheses.js';
import type { ClassicOptions } from './options.js';
import type { Reading } from './reading.js';

/** Gives a node's body-to-model matrix, which the next call may overwrite. */
type Variant = (node: number) => ArrayLike<number>;

/** Euler angles 45° apart. The other half of the x angles would repeat these rotations. */
const UNIFORM_POSES: readonly Vec3[] = range(256).map((at) => [
  45 * (at >> 6),
  45 * ((at >> 3) & 7),
  45 * (at & 7),
]);

/**
 * Puts hypotheses on every node or, in a burst, on those whose features fit best.
 * @param head evidence that each starts with, besides its node's feature score
 */
export function propose(
  hypotheses: Hypotheses,
  reading: Reading,
  options: ClassicOptions,
  head: number,
): void {
  const { model, featureScores } = reading;
  const { count, locations } = model.nodes;
  const variants = variantsFor(reading, options);
  let nodes = range(count);
  if (options.bursts) {
    const wanted = Math.round(count * Math.min(options.bursts.samplingMultiplier, variants.length));
    nodes.sort((a, b) => featureScores[a] - featureScores[b]);
    nodes = nodes.slice(count - Math.floor(wanted / variants.length));
  }
  const first = hypotheses.count;
  for (const variant of variants) {
    for (const node of nodes) {
      hypotheses.add(vectorAt(locations, 3 * node), variant(node), head + featureScores[node]);
    }
  }
  hypotheses.displace(negate(reading.offset), first);
}

function variantsFor({ state, model }: Reading, options: ClassicOptions): Variant[] {
  const poses = options.initialPossiblePoses;
  if (poses === 'informed') {
    return sensedFrames(state, options.umbilicalNumPoses).map((frame) => aligning(frame, model));
  }
  return (poses === 'uniform' ? UNIFORM_POSES : poses).map((euler) => {
    const bodyToModel = toMatrix(conjugate(fromEuler(euler)));
    return () => bodyToModel;
  });
}

/** Every way in which the sensed frame could be meant. */
function sensedFrames(state: State, turns: number): PoseVectors[] {
  const [normal, first, second] = state.poseVectors;
  if (state.morphologicalFeatures.poseFullyDefined) {
    return [state.poseVectors, [normal, negate(first), negate(second)]];
  }
  return range(turns).map((turn) => {
    const direction = turnTowards(first, second, (2 * Math.PI * turn) / turns);
    return [normal, direction, cross(normal, direction)];
  });
}

/** Takes each sensed pose vector to the node's. */
function aligning([normal, first, second]: PoseVectors, model: ChannelModel): Variant {
  const { normals, directions } = model.nodes;
  const matrix = new Float64Array(9);
  return (node) => {
    for (let row = 0, at = 3 * node; row < 3; row++, at++) {
      for (let column = 0; column < 3; column++) {
        matrix[3 * row + column] =
          normals[at] * normal[column] +
          directions[at] * first[column] +
          model.secondDirections[at] * second[column];
      }
    }
    return matrix;
  };
}
