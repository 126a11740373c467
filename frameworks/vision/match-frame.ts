import { Random } from '../geometry/random.js';
import { ViewMatcher, type ViewMatcherOptions } from '../learning/view/view-matcher.js';
import type { LearnedModule } from '../memory/model-file.js';
import { Monty } from '../monty/monty.js';
import { runEpisode } from '../monty/run-episode.js';
import type { AttendedFrame } from '../sensors/frame/attend.js';
import type { Pixel } from '../sensors/frame/frame.js';
import type { FrameStage, FrameSystem } from './frame-system.js';

export interface Matching {
  readonly episode: number;
  readonly random: Random;
  /** In place of the system's settings for the view matcher. */
  readonly overrides?: Partial<ViewMatcherOptions>;
}

export function matchingStage(
  system: FrameSystem,
  learned: LearnedModule,
  attended: AttendedFrame,
  { episode, random, overrides }: Matching,
): FrameStage {
  const { checksView, leastScore } = system;
  const readings = Math.min(system.readings, system.limits.maxMatchingSteps);
  const options = { readings, leastScore, ...overrides };
  const learner = checksView
    ? system.learner(learned, (objects) => new ViewMatcher(objects, options))
    : system.learner(learned);
  const survey = { looks: readings, looksAround: checksView, episode };
  return system.stage(attended, learner, survey, random);
}

/** Runs one episode. Returns the Monty as it ends, and where its patch went. */
export async function matchFrame(
  system: FrameSystem,
  learned: LearnedModule,
  attended: AttendedFrame,
  overrides?: Matching['overrides'],
): Promise<{ monty: Monty; path: readonly Pixel[] }> {
  const { seed, limits } = system;
  const random = new Random(seed, 'frame');
  const stage = matchingStage(system, learned, attended, { episode: 0, random, overrides });
  const monty = new Monty(stage.parts, {
    limits: { ...limits, maxExploratorySteps: 0 },
    random: random.fork('mind'),
  });
  await runEpisode(monty, stage.loader, {
    random: random.fork('world'),
    maxTotalSteps: limits.maxTotalSteps,
  });
  return { monty, path: stage.environment.path };
}
