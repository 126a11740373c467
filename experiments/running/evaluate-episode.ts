import type { Config } from '../../configs/schema.js';
import type { GoalState } from '../../frameworks/cmp/goal-state.js';
import { poseSampler } from '../../frameworks/environments/pose-samplers.js';
import { runEpisode } from '../../frameworks/episodes/run-episode.js';
import { Random } from '../../frameworks/geometry/random.js';
import type { LearningModule } from '../../frameworks/learning/learning-module.js';
import { Monty, type MontyStep } from '../../frameworks/monty/monty.js';
import type { ObjectAsset } from '../../frameworks/simulator/object-asset.js';
import type { EvalRow } from '../../loggers/results.js';
import { traceStep, type TraceStep } from '../../loggers/trace.js';
import { buildStage } from '../assembly/stage.js';
import { scoreEpisode, type Effort } from '../scoring/score-episode.js';

export interface EpisodeOrder {
  readonly episode: number;
  readonly epoch: number;
  readonly name: string;
  readonly asset: ObjectAsset;
  readonly traced: boolean;
}

export interface EpisodeResult {
  readonly rows: readonly EvalRow[];
  /** Empty unless it was asked for. */
  readonly trace: readonly TraceStep[];
}

/** An episode depends on the config and its number alone: not on what ran before it, or where. */
export async function evaluateEpisode(
  config: Config,
  learner: LearningModule,
  order: EpisodeOrder,
): Promise<EpisodeResult> {
  const started = performance.now();
  const { episode, epoch, name, asset, traced } = order;
  const random = new Random(config.seed, 'evaluation', episode);
  const target = { name, asset, ...poseSampler(config.episodes)(order, random.fork('pose')) };
  const stage = buildStage(config, target, learner, random);
  const monty = new Monty(stage.parts, {
    limits: { ...config.episodes, maxExploratorySteps: 0 },
    random: random.fork('mind'),
  });
  const trace: TraceStep[] = [];
  const goals = goalTally();
  const steps = await runEpisode(monty, stage.loader, {
    random: random.fork('world'),
    maxTotalSteps: config.episodes.maxTotalSteps,
    onStep(record, step): void {
      if (config.policy.jumps) goals.note(record);
      if (traced) trace.push(traceStep(episode, step, monty, record));
    },
  });
  const effort: Effort = {
    num_steps: monty.matchingSteps,
    monty_steps: steps,
    monty_matching_steps: monty.matchingSteps,
    frames: stage.frames(),
    goal_states_attempted: goals.attempted,
    goal_state_achieved: goals.achieved,
    time: (performance.now() - started) / 1000,
  };
  return { trace, rows: [{ episode, epoch, ...scoreEpisode(learner, target, effort) }] };
}

interface GoalTally {
  attempted: number;
  achieved: number;
  note(record: MontyStep): void;
}

function goalTally(): GoalTally {
  let pending: GoalState | undefined;
  return {
    attempted: 0,
    achieved: 0,
    note({ states, goals }): void {
      const [state] = states.values();
      if (pending) this.attempted++;
      if (pending?.isAchievedBy(state)) this.achieved++;
      pending = goals.at(0)?.goal;
    },
  };
}
