import type { State } from '../../cmp/state.js';
import type { Verdict } from '../../cmp/verdict.js';
import { IDENTITY, type Pose } from '../../geometry/pose.js';
import { Random } from '../../geometry/random.js';
import { fromEuler, NO_ROTATION } from '../../geometry/rotation.js';
import { demand, isPose } from '../../input/rules.js';
import type { LearnedModule } from '../../memory/model-file.js';
import type { LearningModule, MemoryUpdate } from '../learning-module.js';
import { specimens, type Specimen } from './specimens.js';

/** Makes a module that knows what it is given, and has its id. */
export type ModuleMaker = (learned: LearnedModule) => LearningModule;

export interface LearningModuleCheckOptions {
  /** False for a module that knows an object only at the rotation at which it learned it. */
  readonly rotationInvariant?: boolean;
}

/** An object is learned away from the origin, so that a module which ignores the label's pose fails. */
const LEARNED_AT: Pose = { ...IDENTITY, position: [0, 1.5, 0] };
/** The stretch of the learned path that is shown again. */
const SHOWN = [40, 90];

/** Puts modules through the episodes that Monty would, and checks each answer on the way. */
export class Trial {
  readonly create: ModuleMaker;
  readonly objects: readonly [Specimen, Specimen] = specimens();
  /** Where objects are when they are shown. */
  readonly shownAt: Pose;

  constructor(create: ModuleMaker, { rotationInvariant = true }: LearningModuleCheckOptions) {
    this.create = create;
    const rotation = rotationInvariant ? fromEuler([30, 70, 100]) : NO_ROTATION;
    this.shownAt = { position: [0.2, 1.3, -0.4], rotation };
  }

  blank(id: string = 'LM_0'): LearningModule {
    return this.create({ id, objects: [] });
  }

  /** A module that has learned both objects. */
  taught(id?: string): LearningModule {
    const module = this.blank(id);
    for (const object of this.objects) this.train(module, object);
    return module;
  }

  train(module: LearningModule, { name, path }: Specimen): MemoryUpdate | undefined {
    const label = { object: name, objectToBody: LEARNED_AT };
    module.startEpisode({ random: new Random('lesson', name), label });
    for (const state of path) {
      const kept = module.exploratoryStep({ states: [state.transformed(LEARNED_AT)] });
      demand(typeof kept === 'boolean', 'exploratoryStep must return true or false.');
    }
    return module.updateMemory();
  }

  /** Starts an episode without a label, and returns the States to give the module. */
  start(module: LearningModule, { name, path }: Specimen): State[] {
    module.startEpisode({ random: new Random('trial', name) });
    return path.slice(...SHOWN).map((state) => state.transformed(this.shownAt));
  }

  /** An episode that ends at a terminal state. Returns the verdict after each step. */
  show(module: LearningModule, object: Specimen, afterStep?: () => void): Verdict[] {
    const verdicts: Verdict[] = [];
    for (const state of this.start(module, object)) {
      const informed = module.matchingStep({ states: [state] });
      demand(typeof informed === 'boolean', 'matchingStep must return true or false.');
      if (informed) afterStep?.();
      verdicts.push(checkedVerdict(module));
      if (module.verdict().terminalState) break;
    }
    return verdicts;
  }
}

export function knownNames(module: LearningModule): string[] {
  return module.learned().objects.map(({ name }) => name);
}

export function checkedVerdict(module: LearningModule): Verdict {
  const verdict = module.verdict();
  const { terminalState, mostLikely, possibleMatches, confidence } = verdict;
  demand(
    [null, 'match', 'no_match'].includes(terminalState),
    "A verdict's terminalState must be 'match', 'no_match' or null.",
  );
  demand(
    confidence >= 0 && confidence <= 1,
    `A verdict's confidence is ${confidence}, not 0 to 1.`,
  );
  demand(terminalState !== 'match' || mostLikely, 'A match must have a mostLikely.');
  demand(Array.isArray(verdict.possibleMatches), "A verdict's possibleMatches must be a list.");
  checkRanking(module, 'possibleMatches', possibleMatches);
  checkRanking(module, 'mostLikely', mostLikely ? [mostLikely] : []);
  return verdict;
}

/** Known objects at valid poses, best first. */
export function checkRanking(
  module: LearningModule,
  source: string,
  ranking: Verdict['possibleMatches'],
): void {
  const known = knownNames(module);
  ranking.forEach(({ object, objectToBody, evidence }, at) => {
    demand(known.includes(object), `${source} names "${object}", which it has not learned.`);
    demand(
      isPose(objectToBody),
      `Each pose in ${source} needs a finite position and a unit quaternion {w, x, y, z}.`,
    );
    demand(Number.isFinite(evidence), `${source} has the evidence ${evidence}.`);
    demand(at === 0 || evidence <= ranking[at - 1].evidence, `${source} must be best first.`);
  });
}
