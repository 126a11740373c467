import type { Features } from '../frameworks/cmp/state.js';
import type { Action } from '../frameworks/embodiment/actions.js';
import { toEuler } from '../frameworks/geometry/rotation.js';
import type { Vec3 } from '../frameworks/geometry/vector.js';
import type { Monty, MontyStep } from '../frameworks/monty/monty.js';
import { table } from './tables.js';

export interface SensorTrace {
  readonly id: string;
  readonly on_object: boolean;
  readonly used: boolean;
  readonly location: Vec3;
  readonly normal: Vec3;
  readonly features: Features;
}

export interface LearnerTrace {
  readonly id: string;
  readonly terminal_state: string | null;
  readonly possible_matches: readonly { readonly object: string; readonly evidence: number }[];
  readonly most_likely_rotation: Vec3 | null;
  readonly goal: Vec3 | null;
}

/** One step of one episode, as plain JSON. */
export interface TraceStep {
  readonly episode: number;
  readonly step: number;
  readonly sensors: readonly SensorTrace[];
  /** Only those that took something in. */
  readonly learning_modules: readonly LearnerTrace[];
  readonly actions: readonly Action[];
}

export function traceStep(
  episode: number,
  step: number,
  monty: Monty,
  record: MontyStep,
): TraceStep {
  const informed = monty.parts.learners.filter(({ module }) => record.learners.includes(module.id));
  return {
    episode,
    step,
    sensors: [...record.states].map(([id, state]) => ({
      id,
      on_object: state.onObject,
      used: state.useState,
      location: state.location,
      normal: state.poseVectors[0],
      features: state.nonMorphologicalFeatures,
    })),
    learning_modules: informed.map(({ module }) => {
      const { terminalState, possibleMatches, mostLikely } = module.verdict();
      return {
        id: module.id,
        terminal_state: terminalState,
        possible_matches: possibleMatches.map(({ object, evidence }) => ({ object, evidence })),
        most_likely_rotation: mostLikely && toEuler(mostLikely.objectToBody.rotation),
        goal: record.goals.find(({ goal }) => goal.senderId === module.id)?.goal.location ?? null,
      };
    }),
    actions: record.actions,
  };
}

/** A line for each step, from the first sensor and the first learning module that was informed. */
export function traceTable(steps: readonly TraceStep[]): string {
  const triple = (values: Vec3, digits: number): string =>
    values.map((value) => value.toFixed(digits)).join(' ');
  const rows = steps.map(({ step, sensors: [sensor], learning_modules, actions }) => {
    const learner = learning_modules.at(0);
    const matches = learner?.possible_matches ?? [];
    const named = matches
      .slice(0, 3)
      .map(({ object, evidence }) => `${object} ${evidence.toFixed(1)}`);
    return [
      String(step),
      sensor.on_object
        ? `${triple(sensor.location, 3)}${sensor.used ? '' : ' (not used)'}`
        : 'nothing',
      [...named, ...(matches.length > 3 ? [`${matches.length - 3} more`] : [])].join(', '),
      learner?.most_likely_rotation ? triple(learner.most_likely_rotation, 0) : '',
      learner?.goal
        ? `jump to ${triple(learner.goal, 3)}`
        : (actions.at(0)?.action ?? learner?.terminal_state ?? 'stop'),
    ];
  });
  return table(
    [['Step', 'Sensed at', 'Possible matches and evidence', 'Rotation', 'Then'], ...rows],
    [0],
  );
}
