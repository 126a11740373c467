import type { State } from '../../cmp/state.js';
import { subtract, type Vec3 } from '../../geometry/vector.js';
import type { ChannelModel, ObjectModels } from './channel-model.js';
import { featureScores } from './feature-scores.js';
import type { ClassicOptions } from './options.js';

/** One channel's State, beside one object's model of that channel. */
export interface Reading {
  readonly state: State;
  readonly model: ChannelModel;
  /** From the main sensor's location to this one, in the body frame. */
  readonly offset: Vec3;
  /** By node. */
  readonly featureScores: Float64Array;
}

/** The first State goes with the object's first channel, and the others with their senders'. */
export function readingsFor(
  { channels }: ObjectModels,
  states: readonly State[],
  options: ClassicOptions,
): Reading[] {
  return states.flatMap((state, place) => {
    const model = place === 0 ? [...channels.values()].at(0) : channels.get(state.senderId);
    if (!model) return [];
    return {
      state,
      model,
      offset: subtract(state.location, states[0].location),
      featureScores: featureScores(model.nodes, state.nonMorphologicalFeatures, options),
    };
  });
}
