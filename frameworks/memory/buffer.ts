import { pointPairFeature } from '../cmp/point-pair.js';
import type { State } from '../cmp/state.js';
import { subtract } from '../geometry/vector.js';

/** An episode's usable observations, by the channel that sent them, in the body frame. */
export class FeatureAtLocationBuffer {
  private readonly byChannel: Map<string, State[]> = new Map();
  private readonly latest: Map<string, State>;
  private stepCount: number = 0;

  /** @param earlier a buffer whose last locations this one's first moves start from */
  constructor(earlier?: FeatureAtLocationBuffer) {
    this.latest = new Map(earlier?.latest);
  }

  /** How many steps brought at least one observation. */
  get steps(): number {
    return this.stepCount;
  }

  get channels(): ReadonlyMap<string, readonly State[]> {
    return this.byChannel;
  }

  /**
   * Keeps one step's usable States, and returns them with their channel's latest move. The first
   * is the main sensor's: without it the others have no place, and nothing is kept.
   */
  append(states: readonly State[]): State[] {
    const usable = states.filter(
      (state) => state.useState && state.onObject && state.confidence > 0,
    );
    if (usable.length === 0 || usable[0] !== states[0]) return [];
    this.stepCount++;
    return usable.map((state) => {
      const history = this.byChannel.get(state.senderId) ?? [];
      this.byChannel.set(state.senderId, history);
      const moved = withMoveFrom(this.latest.get(state.senderId), state);
      this.latest.set(state.senderId, state);
      history.push(moved);
      return moved;
    });
  }
}

function withMoveFrom(previous: State | undefined, state: State): State {
  if (!previous) return state;
  const ppf = state.senderType === 'SM' ? pointPairFeature(previous, state) : undefined;
  return state.withDisplacement(subtract(state.location, previous.location), ppf);
}
