import type { OrientedPoint } from '../../cmp/point-pair.js';
import type { State } from '../../cmp/state.js';
import type { Vote } from '../../cmp/vote.js';
import { distance } from '../../geometry/vector.js';
import { EliminationMatcher } from '../elimination/elimination-matcher.js';
import { graphViews } from '../elimination/graph-views.js';
import type { SettlingOptions } from '../elimination/terminal-condition.js';
import type { Matcher, MatcherFactory } from '../matcher.js';
import { DisplacementGraph } from './displacement-graph.js';
import { extendWalks, moveBetween, startWalks, type MoveOptions } from './moves.js';
import type { Walk } from './walk.js';

export type DisplacementOptions = MoveOptions & SettlingOptions;

/** Metres. A shorter move is none. */
const STILL = 1e-6;

export function displacementMatcher(options: DisplacementOptions): MatcherFactory {
  const graphsOf = graphViews((name, nodes) => new DisplacementGraph(name, nodes, options));
  return (objects) => new DisplacementMatcher(graphsOf(objects), options);
}

/** Keeps the walks along each model's edges that repeat the sensor's moves. */
class DisplacementMatcher
  extends EliminationMatcher<DisplacementGraph, Walk, DisplacementOptions>
  implements Matcher
{
  private latest: OrientedPoint | undefined;
  private travelled: number = 0;

  /** A sensor that has not moved has followed no edge, and is ignored. */
  observe(states: readonly State[]): boolean {
    const { latest, options, survivors } = this;
    if (states.length === 0) return false;
    const sensed = { location: states[0].location, normal: states[0].poseVectors[0] };
    if (latest && distance(latest.location, sensed.location) < STILL) return false;
    if (latest) {
      const move = moveBetween(latest, sensed, this.travelled);
      survivors.update((graph, walks) => extendWalks(graph, walks, move, options));
      this.travelled += move.ppf[0];
    } else {
      survivors.update((graph) => startWalks(graph, sensed, options));
    }
    this.latest = sensed;
    this.observed(sensed.location);
    return true;
  }

  /** A jump would leave the stored edges, and so eliminate the true object. */
  nextTarget(): undefined {
    return undefined;
  }

  vote(): Omit<Vote, 'senderId'> | undefined {
    return this.survivors.vote(this.observations, () => []);
  }

  /** Any one neighbour can rule an object out. */
  hear(votes: readonly Vote[]): void {
    if (!this.latest) return;
    const ruledOut = new Set(votes.flatMap((vote) => vote.ruledOut));
    if (![...this.survivors.byGraph.keys()].some(({ name }) => ruledOut.has(name))) return;
    this.survivors.update(({ name }, walks) => (ruledOut.has(name) ? [] : walks));
    this.terminalCondition.review();
  }
}
