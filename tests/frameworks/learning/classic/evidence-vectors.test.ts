import { expect, it } from 'vitest';
import { classicMatcherSchema } from '../../../../configs/classic-schema.js';
import { State } from '../../../../frameworks/cmp/state.js';
import { invert, transformPoint } from '../../../../frameworks/geometry/pose.js';
import { Random } from '../../../../frameworks/geometry/random.js';
import { fromEuler, rotationBetween } from '../../../../frameworks/geometry/rotation.js';
import { channelModel } from '../../../../frameworks/learning/classic/channel-model.js';
import { ClassicMatcher } from '../../../../frameworks/learning/classic/classic-matcher.js';
import { tabulate } from '../../../../frameworks/memory/node-table.js';
import { expectNear, recorded } from '../../../support/monty-vectors.js';

/** @param oblique keeps Monty's third pose vectors, where our tables imply a perpendicular one */
function modelOf({ pos, x, feature_mapping: columns }, oblique) {
  const read = (node, name) => x[node].slice(...columns[name]);
  const model = channelModel(
    tabulate(
      pos.map((location, node) => ({
        location,
        normal: read(node, 'pose_vectors').slice(0, 3),
        direction: read(node, 'pose_vectors').slice(3, 6),
        poseFullyDefined: read(node, 'pose_fully_defined')[0] === 1,
        weight: 1,
        features: new Map([
          ['hsv', read(node, 'hsv')],
          ['principalCurvaturesLog', read(node, 'principal_curvatures_log')],
        ]),
      })),
    ),
  );
  const thirds = Float64Array.from(pos.flatMap((_, node) => read(node, 'pose_vectors').slice(6)));
  return oblique ? { ...model, secondDirections: thirds } : model;
}

const stateOf = ({ location, morphological_features: shape, non_morphological_features: rest }) =>
  new State({
    location,
    morphologicalFeatures: {
      poseVectors: shape.pose_vectors,
      poseFullyDefined: shape.pose_fully_defined,
      onObject: true,
    },
    nonMorphologicalFeatures: {
      hsv: rest.hsv,
      principalCurvaturesLog: rest.principal_curvatures_log,
    },
    confidence: 1,
    useState: true,
    senderId: 'patch',
    senderType: 'SM',
  });

/** Yields after each scored step. All other parameters of the runs are our defaults. */
function* replay(context, name, oblique) {
  const { runs, models, object_order, sequences } = recorded(context, 'evidence');
  const { parameters, sequence, steps } = runs.find((run) => run.name === name);
  const options = classicMatcherSchema.parse({
    maxNneighbors: parameters.max_nneighbors,
    evidenceUpdateThreshold: parameters.evidence_threshold_config,
    bursts: parameters.hypotheses_updater === 'default' ? null : {},
  });
  const objects = object_order.map((object) => ({
    name: object,
    channels: new Map([['patch', modelOf(models[object], oblique)]]),
  }));
  const matcher = new ClassicMatcher(objects, options, new Random());
  for (const [at, sensed] of sequences[sequence].states.entries()) {
    const step = steps[at];
    expect(matcher.observe(sensed.process_features_in_lm ? [stateOf(sensed)] : [])).toBe(
      step.scored,
    );
    if (step.scored) yield { matcher, step, sensed, label: `step ${step.step}` };
  }
}

const RUNS = ['banana', 'can'].flatMap((sequence) =>
  ['default_all', 'default_80', 'burst'].map((updater) => `${sequence}/${updater}`),
);

it.for(RUNS)("gives every hypothesis Monty's evidence in %s", (name, context) => {
  for (const { matcher, step, label } of replay(context, name, true)) {
    expect(matcher.space.burstStepsLeft, label).toBe(step.burst_steps_left ?? 0);
    for (const { name: object, hypotheses } of matcher.space.candidates) {
      const evidence = hypotheses.allEvidence();
      const { num_hypotheses, sum_evidence, max_evidence } = step.objects[object];
      expect(evidence.length, label).toBe(num_hypotheses);
      expectNear(
        evidence.reduce((sum, each) => sum + each, 0),
        sum_evidence,
        1e-3,
        label,
      );
      if (num_hypotheses > 0) expectNear(Math.max(...evidence), max_evidence, 1e-5, label);
      if (!step.evidence) continue;
      const theirs = Float64Array.from(step.evidence[object]);
      // Nodes with equal feature scores may enter a burst in either order.
      if (name.endsWith('burst')) [evidence, theirs].forEach((each) => each.sort());
      expectNear(evidence, theirs, 1e-5, label);
    }
  }
});

it.for(RUNS)('decides as Monty does in %s', (name, context) => {
  for (const { matcher, step, sensed, label } of replay(context, name, true)) {
    const { terminalState, possibleMatches, mostLikely } = matcher.verdict();
    expect(possibleMatches.map(({ object }) => object).sort(), label).toEqual(
      step.possible_matches.toSorted(),
    );
    expect([terminalState, matcher.symmetry.evidence, mostLikely.object], label).toEqual([
      step.terminal_state,
      step.symmetry_evidence,
      step.mlh.object,
    ]);
    if (step.mlh.num_tied > 1) continue;
    const { objectToBody } = mostLikely;
    expectNear(
      transformPoint(invert(objectToBody), sensed.location),
      step.mlh.location,
      1e-7,
      label,
    );
    const theirs = fromEuler(step.mlh.object_rotation_euler_xyz_degrees);
    expect(rotationBetween(objectToBody.rotation, theirs), label).toBeLessThan(0.01);
  }
});

it.for(RUNS)('stays near Monty with perpendicular node frames in %s', (name, context) => {
  for (const { matcher, step, label } of replay(context, name, false)) {
    const { mostLikely, terminalState } = matcher.verdict();
    expect([mostLikely.object, terminalState], label).toEqual([
      step.mlh.object,
      step.terminal_state,
    ]);
    expectNear(mostLikely.evidence, step.mlh.evidence, 0.02, label);
  }
});
