import type { State } from '../../cmp/state.js';
import type { Vote } from '../../cmp/vote.js';
import { nodeFromState, type ModelNode } from '../../memory/node-table.js';
import { pointOnModel } from '../elimination/candidate.js';
import { EliminationMatcher } from '../elimination/elimination-matcher.js';
import { GraphGoalStateGenerator } from '../elimination/graph-goal-state-generator.js';
import { graphViews } from '../elimination/graph-views.js';
import type { SettlingOptions } from '../elimination/terminal-condition.js';
import type { EmptyStretch } from '../../cmp/goal-state.js';
import type { Matcher, MatcherFactory } from '../matcher.js';
import type { SurfaceTarget } from '../surface-goal.js';
import { FeatureGraph, type Tolerances } from './feature-graph.js';
import { MAX_VOTED_POSES, outlastVotes } from './feature-votes.js';
import { followPath, missed, pathStarter, type Path, type PathOptions } from './paths.js';

export type FeatureOptions = Tolerances & PathOptions & SettlingOptions;

/** Observations between goals, in which walking thins out the guesses that a goal would rest on. */
const GOAL_INTERVAL = 5;
const MAX_CONTENDERS = 8;

export function featureMatcher(options: FeatureOptions): MatcherFactory {
  const graphsOf = graphViews((name, nodes) => new FeatureGraph(name, nodes, options));
  return (objects) => new FeatureMatcher(graphsOf(objects), options);
}

/** Keeps the poses under which each model has the sensed features at the sensed locations. */
class FeatureMatcher
  extends EliminationMatcher<FeatureGraph, Path, FeatureOptions>
  implements Matcher
{
  private readonly goals: GraphGoalStateGenerator;
  private latest: ModelNode | undefined;
  private lastGoalAt: number = 0;

  constructor(graphs: readonly FeatureGraph[], options: FeatureOptions) {
    super(graphs, options);
    this.goals = new GraphGoalStateGenerator(options.maxMatchDistance);
  }

  observe(states: readonly State[], empty?: EmptyStretch): boolean {
    if (states.length === 0) return empty !== undefined && this.foundNothing(empty);
    const { options, survivors } = this;
    const sensed = nodeFromState(states[0]);
    if (this.latest) {
      survivors.update((graph, paths) =>
        paths.flatMap((path) => followPath(graph, path, sensed, options) ?? []),
      );
    } else {
      const startAt = pathStarter(sensed, options);
      survivors.update((graph) => graph.startsFor(sensed).flatMap(startAt));
    }
    this.latest = sensed;
    this.observed(sensed.location);
    return true;
  }

  nextTarget(): SurfaceTarget | undefined {
    if (this.observations - this.lastGoalAt < GOAL_INTERVAL) return undefined;
    this.lastGoalAt = this.observations;
    const leaders = this.survivors.leaders().slice(0, MAX_CONTENDERS);
    const each = Math.floor(MAX_CONTENDERS / leaders.length);
    const otherPoses = leaders.flatMap(({ graph }) =>
      this.terminalCondition
        .posesOf(graph, each)
        .slice(1)
        .map((candidate) => ({ graph, candidate })),
    );
    return this.goals.nextTarget([...leaders, ...otherPoses]);
  }

  vote(): Omit<Vote, 'senderId'> | undefined {
    return this.survivors.vote(this.observations, (paths) =>
      paths.length > MAX_VOTED_POSES ? [] : paths,
    );
  }

  hear(votes: readonly Vote[]): void {
    const { latest, options } = this;
    if (!latest || votes.length === 0) return;
    this.survivors.update(({ name }, paths) =>
      outlastVotes(name, paths, votes, latest.location, options),
    );
    this.terminalCondition.review();
  }

  /** Empty space is a miss for every path that expects a surface in it. */
  private foundNothing({ from, to }: EmptyStretch): boolean {
    if (!this.latest) return false;
    this.survivors.update((graph, paths) =>
      paths.flatMap((path) =>
        graph.blocks(pointOnModel(path, from), pointOnModel(path, to))
          ? (missed(path, this.options) ?? [])
          : path,
      ),
    );
    this.terminalCondition.review();
    return true;
  }
}
