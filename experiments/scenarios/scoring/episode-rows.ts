import type { Model } from '../../../frameworks/memory/model-file.js';
import type { Monty } from '../../../frameworks/monty/monty.js';
import { topLearners } from '../../../frameworks/monty/parts.js';
import type { Answer, EpisodeFacts, EvalRow } from '../../../loggers/results.js';
import type { EpisodeWatcher } from './episode-watcher.js';
import { isCorrect, performanceOf, score, type Claim, type Truth } from './score-episode.js';

export interface FinishedEpisode {
  readonly monty: Monty;
  readonly watcher: EpisodeWatcher;
  readonly target: Truth;
  /** What the modules knew during the episode, in their order. */
  readonly model: Model;
  /** By module id. */
  readonly learnedAs: ReadonlyMap<string, string>;
  readonly effort: Pick<EpisodeFacts, 'episode' | 'epoch' | 'monty_steps' | 'frames' | 'time'>;
}

/** The system's answer, and a row for each of its modules. */
export function scoreEpisode({
  monty,
  watcher,
  target,
  model,
  learnedAs,
  effort,
}: FinishedEpisode): { answer: Answer; rows: EvalRow[] } {
  const { learners } = monty.parts;
  const { tallies, leader } = watcher;
  const tops = topLearners(monty.parts).map((learner) => learners.indexOf(learner));
  const system: Claim = {
    verdict: monty.verdict(),
    models: tops.flatMap((at) => model.modules[at].objects),
    sensed: tops.some((at) => tallies[at].steps > 0),
  };
  const overall = score(system, target);
  const { status } = monty.tasks;
  const facts: EpisodeFacts = {
    ...effort,
    monty_matching_steps: monty.clock.matchingSteps,
    steps_to_lead: isCorrect(overall.primary_performance) ? leader.since : null,
    driving_goal: status === 'pursuing' ? 'failed' : status,
  };
  const rows = learners.map(({ module }, at): EvalRow => {
    const { steps, lastOn, goalsAttempted, goalsAchieved } = tallies[at];
    const claim = {
      verdict: module.verdict(),
      models: model.modules[at].objects,
      sensed: steps > 0,
    };
    return {
      lm_id: module.id,
      ...(tops.length === 1 && tops[0] === at ? overall : score(claim, target)),
      stepwise_performance: performanceOf(claim, lastOn),
      stepwise_target_object: lastOn ?? null,
      num_steps: steps,
      goal_states_attempted: goalsAttempted,
      goal_state_achieved: goalsAchieved,
      ...facts,
      system_performance: overall.primary_performance,
      system_object: overall.most_likely_object,
      system_rotation_error: overall.rotation_error,
      learned_as: learnedAs.get(module.id) ?? null,
    };
  });
  return {
    rows,
    answer: {
      ...overall,
      ...facts,
      stepwise_performance: performanceOf(system, tallies[tops[0]].lastOn),
    },
  };
}
