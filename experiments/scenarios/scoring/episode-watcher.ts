import type { Monty, MontyStep } from '../../../frameworks/monty/monty.js';
import { mainSensor } from '../../../frameworks/monty/parts.js';
import type { GoalState } from '../../../frameworks/cmp/goal-state.js';
import type { Stage } from '../stage.js';

export interface ModuleTally {
  steps: number;
  goalsAttempted: number;
  goalsAchieved: number;
  /** The object that its sensor was on when it last took something in. */
  lastOn?: string;
}

/** Notes, step by step, what scoring will need and the end of an episode no longer shows. */
export class EpisodeWatcher {
  /** In the order of the learners. */
  readonly tallies: readonly ModuleTally[];
  /** The system's most likely object, and the matching step at which it took the lead. */
  leader: { readonly object?: string; readonly since: number } = { since: 0 };
  private readonly monty: Monty;
  private readonly stage: Stage;
  private pursued: readonly GoalState[] = [];
  private matching: boolean = true;

  constructor(monty: Monty, stage: Stage) {
    this.monty = monty;
    this.stage = stage;
    this.tallies = monty.parts.learners.map(() => ({
      steps: 0,
      goalsAttempted: 0,
      goalsAchieved: 0,
    }));
  }

  note({ states, learners }: MontyStep): void {
    if (!this.matching) return;
    const { parts, motor, clock } = this.monty;
    parts.learners.forEach((learner, at) => {
      const tally = this.tallies[at];
      const { module, address } = mainSensor(parts, learner);
      const state = states.get(module.id);
      const goal = this.pursued.find(({ senderId }) => senderId === learner.module.id);
      if (goal) tally.goalsAttempted++;
      if (state && goal?.isAchievedBy(state)) tally.goalsAchieved++;
      if (!learners.includes(learner.module.id)) return;
      tally.steps++;
      if (state?.onObject) tally.lastOn = this.stage.objectUnder(address);
    });
    this.pursued = parts.agents.flatMap(({ agentId }) => motor.lastCommand(agentId).pursuing ?? []);
    const object = this.monty.verdict().mostLikely?.object;
    if (object !== this.leader.object) this.leader = { object, since: clock.matchingSteps };
    this.matching = clock.phase === 'matching';
  }
}
