import { GoalState } from '../cmp/goal-state.js';
import { OBJECT_ID } from '../cmp/object-id.js';
import { State } from '../cmp/state.js';
import { rotationBetween } from '../geometry/rotation.js';
import { toDegrees } from '../geometry/scalar.js';
import { distance } from '../geometry/vector.js';
import { checkRules, demand, demandMethods, type Rules } from '../input/rules.js';
import { decodeModel, encodeModel, type LearnedModule } from '../memory/model-file.js';
import {
  checkedVerdict,
  checkRanking,
  knownNames,
  Trial,
  type LearningModuleCheckOptions,
  type ModuleMaker,
} from './conformance/trial.js';
import type { LearningModule } from './learning-module.js';

/** Loose, as these are to catch a pose in the wrong frame, and not to measure accuracy. */
const MAX_DEGREES_OFF = 45;
const MAX_METRES_OFF = 0.05;

/**
 * Teaches a learning module two small objects, shows them to it again, and checks every answer.
 * @param create is called many times, and must give a fresh module each time
 * @throws AggregateError whose message has a line for each rule that the module breaks
 */
export function checkLearningModule(
  create: ModuleMaker,
  options: LearningModuleCheckOptions = {},
): Promise<void> {
  const trial = new Trial(create, options);
  const groups = [INTERFACE, LEARNING, { ...RECOGNITION, ...MEMORY, ...MESSAGES }];
  return checkRules('learning module', groups, (rule) => rule(trial));
}

const INTERFACE: Rules<Trial> = {
  'have the methods of a LearningModule'(trial): void {
    const steps = ['startEpisode', 'matchingStep', 'exploratoryStep'];
    demandMethods(trial.blank(), ['learned', ...steps, 'verdict', 'updateMemory']);
  },
  'keep the id that it is given'(trial): void {
    const module = trial.blank('probe');
    demand(module.id === 'probe', `Given "probe", its id is "${module.id}".`);
  },
};

const LEARNING: Rules<Trial> = {
  'learn an object under its label'(trial): void {
    const module = trial.blank();
    const [object] = trial.objects;
    const update = trial.train(module, object);
    demand(update?.object === object.name, "updateMemory did not return the label's object.");
    const known = knownNames(module).join(', ');
    demand(known === object.name, `After learning "${object.name}", learned() has [${known}].`);
    demand(module.learned().id === module.id, "learned() must have the module's id.");
  },
  'give valid verdicts while it knows nothing'(trial): void {
    trial.show(trial.blank(), trial.objects[0]);
  },
};

const RECOGNITION: Rules<Trial> = {
  'recognise what it has learned, and say where that is in the body frame'(trial): void {
    const module = trial.taught();
    for (const object of trial.objects) {
      const found = trial.show(module, object).at(-1)?.mostLikely;
      demand(
        found?.object === object.name,
        `It takes "${object.name}" for ${found?.object ?? 'nothing'}.`,
      );
      const { shownAt } = trial;
      const degrees = toDegrees(rotationBetween(found.objectToBody.rotation, shownAt.rotation));
      const metres = distance(found.objectToBody.position, shownAt.position);
      demand(
        degrees <= MAX_DEGREES_OFF && metres <= MAX_METRES_OFF,
        `Its objectToBody for "${object.name}" is off by ${degrees.toFixed(0)}° and ${metres.toFixed(3)} m.`,
      );
    }
  },
  'ignore a State whose useState is false'(trial): void {
    const module = trial.taught();
    const states = [trial.start(module, trial.objects[0])[0].with({ useState: false })];
    demand(!module.matchingStep({ states }), 'matchingStep returned true for one.');
    demand(!module.exploratoryStep({ states }), 'exploratoryStep returned true for one.');
  },
  'start each episode afresh, and take its randomness from the episode'(trial): void {
    const module = trial.taught();
    const before = answers(trial, module);
    trial.start(module, trial.objects[0]);
    demand(!checkedVerdict(module).terminalState, "It still has the last episode's verdict.");
    demand(answers(trial, module) === before, 'The same episodes gave other verdicts.');
  },
};

const MEMORY: Rules<Trial> = {
  'leave its memory alone while it matches'(trial): void {
    const module = trial.taught();
    const before = fileOf(module.learned()).join();
    answers(trial, module);
    demand(fileOf(module.learned()).join() === before, 'learned() changed without updateMemory.');
  },
  "leave one object's model alone when it learns another"(trial): void {
    const module = trial.blank();
    const [first, second] = trial.objects.map((object) => {
      trial.train(module, object);
      const objects = module.learned().objects.filter(({ name }) => name === trial.objects[0].name);
      return fileOf({ id: module.id, objects }).join();
    });
    demand(first === second, `The model of "${trial.objects[0].name}" changed.`);
  },
  'give the same answers after it is saved and loaded'(trial): void {
    const module = trial.taught();
    for (const object of trial.objects) {
      trial.show(module, object);
      module.endEpisode?.();
    }
    const loaded = trial.create(decodeModel(fileOf(module.learned()), 'Its model').modules[0]);
    demand(
      answers(trial, loaded) === answers(trial, module),
      'Its verdicts or outputs differ. learned() must hold all that it knows.',
    );
  },
};

/** Each holds trivially for a module that lacks the optional method. */
const MESSAGES: Rules<Trial> = {
  'propose GoalStates under its own id': afterEachStep((module) => {
    const goal: unknown = module.proposeGoal?.();
    if (goal === undefined) return;
    demand(goal instanceof GoalState, 'proposeGoal must return a GoalState, or undefined.');
    demand(goal.senderId === module.id, `A goal has the senderId "${goal.senderId}".`);
  }),
  'output States that name a known object': afterEachStep((module) => {
    const state: unknown = module.output?.();
    if (state === undefined) return;
    demand(state instanceof State, 'output must return a State, or undefined.');
    demand(
      state.senderId === module.id && state.senderType === 'LM',
      "An output needs the module's id as its senderId, and the senderType 'LM'.",
    );
    const ids = knownNames(module).map((name) => String(module.objectIdOf?.(name)));
    const id = state.nonMorphologicalFeatures[OBJECT_ID];
    demand(id !== undefined, `An output has no ${OBJECT_ID} feature.`);
    demand(
      !module.objectIdOf || ids.includes(String(id)),
      `An output's ${OBJECT_ID} is none that objectIdOf gives.`,
    );
  }),
  'list its hypotheses and evidence for known objects': afterEachStep((module) => {
    checkRanking(module, 'hypotheses()', module.hypotheses?.() ?? []);
    for (const [object, evidence] of module.evidenceByObject?.() ?? []) {
      demand(
        knownNames(module).includes(object) && !Number.isNaN(evidence),
        `evidenceByObject() has ${evidence} for "${object}".`,
      );
    }
  }),
  'send votes that a module like it can use'(trial): void {
    const [sender, receiver] = [trial.taught('LM_0'), trial.taught('LM_1')];
    const [object] = trial.objects;
    const states = trial.start(receiver, object);
    const verdicts = trial.show(sender, object, () => {
      // The receiver's sensor goes the other way, so the two are seldom at one place.
      receiver.matchingStep({ states: states.splice(-1) });
      const vote = sender.sendVote?.();
      if (!vote) return;
      demand(vote.senderId === sender.id, `A vote has the senderId "${vote.senderId}".`);
      const torn = vote.ruledOut.find((name) => vote.candidates.has(name));
      demand(torn === undefined, `A vote is both for and against "${torn ?? ''}".`);
      receiver.receiveVotes?.([vote]);
    });
    const right = verdicts.at(-1)?.mostLikely?.object === object.name;
    demand(
      !right || checkedVerdict(receiver).terminalState !== 'no_match',
      'After the votes of a module that was right, the receiver has no match.',
    );
  },
};

function afterEachStep(check: (module: LearningModule) => void): (trial: Trial) => void {
  return (trial) => {
    const module = trial.taught();
    trial.show(module, trial.objects[0], () => check(module));
  };
}

/** All that a module says in an episode on each object, as text. */
function answers(trial: Trial, module: LearningModule): string {
  return JSON.stringify(trial.objects.map((each) => [trial.show(module, each), module.output?.()]));
}

function fileOf(learned: LearnedModule): Uint8Array {
  return encodeModel({ modules: [learned] });
}
