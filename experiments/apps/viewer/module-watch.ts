import type { State } from '../../../frameworks/cmp/state.js';
import type { Recognition } from '../../../frameworks/cmp/verdict.js';
import type { Vote } from '../../../frameworks/cmp/vote.js';
import { best } from '../../../frameworks/geometry/scalar.js';
import type { Vec3 } from '../../../frameworks/geometry/vector.js';
import type { LearningModule } from '../../../frameworks/learning/learning-module.js';
import type { LearnedObject } from '../../../frameworks/memory/graph-memory.js';
import { shortPose } from './encode.js';
import type { Hypothesis, ModuleFrame } from './protocol.js';

const MAX_HYPOTHESES = 300;

/** What one learning module thinks, and what it has done in the present step. */
export class ModuleWatch {
  readonly module: LearningModule;
  /** The numbers of its models, by name. */
  readonly knows: ReadonlyMap<string, number>;
  /** From its main sensor. */
  state: State | undefined;
  goal: Vec3 | null = null;
  vote: Vote | undefined;
  heard: readonly number[] = [];

  /** @param models those of all modules. Any that only this one has are added. */
  constructor(module: LearningModule, models: LearnedObject[]) {
    const numberOf = (object: LearnedObject): number =>
      models.includes(object) ? models.indexOf(object) : models.push(object) - 1;
    this.module = module;
    this.knows = new Map(module.learned().objects.map((object) => [object.name, numberOf(object)]));
  }

  /** @param survey whether to measure the evidence of objects without hypotheses, which is slow */
  describe(survey: boolean): Omit<ModuleFrame, 'sensor' | 'patch'> {
    const { module, knows, state, goal, heard } = this;
    const { mostLikely, possibleMatches, terminalState, confidence } = module.verdict();
    const live = module.hypotheses?.() ?? possibleMatches;
    const evidence = new Map([
      ...((survey && module.evidenceByObject?.()) || []),
      ...[...possibleMatches, ...live]
        .toReversed()
        .map(({ object, evidence }) => [object, evidence] as const),
    ]);
    const posed = (recognitions: readonly Recognition[]): Hypothesis[] =>
      recognitions.flatMap(({ object, objectToBody }) => {
        const model = knows.get(object);
        return model === undefined ? [] : [{ model, ...shortPose(objectToBody) }];
      });
    return {
      location: state?.onObject ? state.location : null,
      hypotheses: posed(live.slice(0, MAX_HYPOTHESES)),
      evidence: [...knows.keys()].map((name) => evidence.get(name) ?? null),
      leader: posed(mostLikely ? [mostLikely] : []).at(0) ?? null,
      decision: terminalState,
      vote: this.likeliest(),
      confidence,
      goal,
      heard,
    };
  }

  endStep(): void {
    this.goal = null;
    this.vote = undefined;
    this.heard = [];
  }

  private likeliest(): number | null {
    const candidate = best(this.vote?.candidates ?? [], ([, poses]) =>
      poses.reduce((most, { evidence }) => Math.max(most, evidence), -Infinity),
    );
    return (candidate && this.knows.get(candidate[0])) ?? null;
  }
}
