import { InputError } from '../input/input-error.js';
import { suggest } from '../input/suggest.js';
import { sourcesOf, whoKnows, type MontyParts } from './parts.js';

/** A user's request that a module, by default the last, put its sensor on a named part. */
export interface PartRequest {
  readonly part: string;
  readonly module?: string | null;
}

/** Carries driving goals down the hierarchy, and their outcomes back up. */
export class DrivingGoalTasks {
  /** Of the user's request, if there is one. */
  status: 'pursuing' | 'achieved' | 'failed' | null = null;
  private readonly parts: MontyParts;

  constructor(parts: MontyParts, request: PartRequest | null | undefined) {
    this.parts = parts;
    if (request) this.start(request);
  }

  /** Hands on whatever modules now ask of those below them. */
  relay(): void {
    for (const learner of this.parts.learners.toReversed()) {
      const goal = learner.module.delegate?.();
      if (!goal) continue;
      const report = (achieved: boolean): void => learner.module.receiveOutcome?.(achieved);
      const source = sourcesOf(this.parts, learner).find((each) =>
        whoKnows(this.parts, each, goal.part),
      );
      if (source?.module.drive) source.module.drive(goal, report);
      else report(false);
    }
  }

  private start({ part, module: id }: PartRequest): void {
    const { learners } = this.parts;
    const asked = learners.find(({ module }) => module.id === id) ?? learners[learners.length - 1];
    const objectId = whoKnows(this.parts, asked, part)?.module.objectIdOf?.(part);
    if (!objectId) {
      const known = learners.flatMap(({ module }) =>
        module.learned().objects.map(({ name }) => name),
      );
      throw new InputError(
        `"drivingGoal.part": neither "${asked.module.id}" nor a module below it knows "${part}". ${suggest(part, known)}`,
      );
    }
    if (!asked.module.drive)
      throw new InputError(
        `"drivingGoal.module": "${asked.module.id}" takes no driving goals. Name another.`,
      );
    this.status = 'pursuing';
    asked.module.drive(
      { part, objectId },
      (achieved) => (this.status = achieved ? 'achieved' : 'failed'),
    );
  }
}
