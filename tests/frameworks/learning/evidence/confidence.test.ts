import { describe, expect, it } from 'vitest';
import { OBJECT_ID, plainObjectId } from '../../../../frameworks/cmp/object-id.js';
import { Random } from '../../../../frameworks/geometry/random.js';
import { along, distance } from '../../../../frameworks/geometry/vector.js';
import { withParts } from '../../../../frameworks/learning/evidence/composite-world.js';
import { defaultMatcher } from '../../../../frameworks/learning/evidence/default-matcher.js';
import { GraphLM } from '../../../../frameworks/learning/graph-lm.js';
import { ObjectRanking } from '../../../../frameworks/registration/object-ranking.js';
import { tableOf } from '../../memory/readings.js';
import { CLASSIC, DISPLACEMENT, FEATURE, makerOf } from '../kinds.js';
import { DOME, objectsOf, painted, posed, SADDLE } from '../shapes.js';
import { POSE, readingsOf } from '../solids.js';
import {
  doubted,
  firstStep,
  hypothesesOf,
  indexesOf,
  known,
  matcherOf,
  OPTIONS,
  poolOf,
  sensed,
  SHAPES,
  verdictsOf,
} from './pools.js';

const interleaved = (a, b) => a.flatMap((state, at) => [state, b[at]]);

describe.each([{}, CLASSIC, FEATURE, DISPLACEMENT])('a module with %j', (learning) => {
  const started = (objects, label) => {
    const module = makerOf(learning)({ id: 'LM_0', objects });
    module.startEpisode({ random: new Random(1), label });
    return module;
  };
  const junk = doubted(posed(SADDLE), 0);

  it('answers as if States of confidence 0 had not come', () => {
    const after = (states) => {
      const module = started(objectsOf({ dome: DOME, saddle: SADDLE }));
      const taken = states.filter((state) => module.matchingStep({ states: [state] }));
      return { taken: taken.length, verdict: module.verdict() };
    };
    const clean = DOME.slice(0, 15);
    expect(after(clean).verdict.mostLikely.object).toBe('dome');
    expect(after(interleaved(clean, junk))).toEqual(after(clean));
  });

  it('learns nothing from them', () => {
    const learned = (states) => {
      const module = started([], { object: 'dome', objectToBody: POSE });
      for (const state of states) module.exploratoryStep({ states: [state] });
      module.updateMemory();
      return module.learned();
    };
    expect(learned(interleaved(posed(DOME), junk))).toEqual(learned(posed(DOME)));
  });
});

it('gives a reading of half confidence half the evidence, and needs twice as many', () => {
  const [whole, half] = [1, 0.5].map((confidence) => {
    const matcher = matcherOf(known('ball'));
    const verdicts = verdictsOf(matcher, doubted(sensed('ball', 24), confidence));
    const { evidence } = matcher.verdict().mostLikely;
    return { evidence, step: firstStep(verdicts, 'match'), votes: matcher.vote().observations };
  });
  expect([whole.step, half.step, whole.votes, half.votes]).toEqual([10, 20, 24, 12]);
  expect(half.evidence / whole.evidence).toBeCloseTo(0.5, 2);
});

it('does not call an object unknown for being faintly sensed', () => {
  const matcher = matcherOf(known('ball'), { unknownAfter: 20 });
  expect(firstStep(verdictsOf(matcher, doubted(sensed('ball', 40), 0.1)), 'no_match')).toBe(0);
});

it('ranks objects by readings as far as they are trusted', () => {
  const indexes = indexesOf(objectsOf({ green: SHAPES.ball, blue: painted(SHAPES.ball, 0.7) }));
  const [green, blue] = [sensed('ball', 3), painted(sensed('ball', 12).slice(3), 0.7)];
  const leader = (confidence) =>
    new ObjectRanking(indexes, readingsOf([...green, ...doubted(blue, confidence)])).leaders(1, 0);
  expect([1, 0.5, 0.2].map(leader)).toEqual([[1], [1], [0]]);
});

it('finds the pose through strays that the sensor doubts, which at full confidence hide it', () => {
  const random = new Random(3);
  const strays = sensed('egg', 60)
    .slice(30)
    .map((state) => state.with({ location: along(state.location, random.direction(), 0.1) }));
  const [doubtful, sure] = [0.02, 1].map((confidence) => {
    const states = interleaved(sensed('egg', 30), doubted(strays, confidence));
    return verdictsOf(matcherOf(known('egg', 'rod', 'ball')), states).at(-1);
  });
  expect(doubtful).toMatchObject({ terminalState: 'match', mostLikely: { object: 'egg' } });
  expect(distance(doubtful.mostLikely.objectToBody.position, POSE.position)).toBeLessThan(0.002);
  expect(sure.terminalState).not.toBe('match');
});

it('holds a lower module’s word against a hypothesis as far as that module is sure', () => {
  const naming = (object, states) =>
    states.map((state) =>
      state.with({
        nonMorphologicalFeatures: { [OBJECT_ID]: plainObjectId(object) },
        ...{ senderId: 'LM_0', senderType: 'LM' },
      }),
    );
  const [ball] = known('ball');
  const channels = new Map([...ball.channels, ['LM_0', tableOf(naming('star', SHAPES.ball))]]);
  const [whole, half] = [1, 0.5].map((confidence) => {
    const { parts } = poolOf([{ name: 'starred', channels }]);
    parts.add(doubted(naming('moon', sensed('ball', 1)), confidence)[0]);
    return parts.evidence(hypothesesOf([[0, POSE]]), 0, 0);
  });
  expect(whole).toBeLessThan(-10);
  expect(half).toBe(whole / 2);
});

it('is as sure of the part under its sensor while it inquires into another', () => {
  const matcher = withParts(defaultMatcher({ ...OPTIONS, cluttered: true }));
  const module = new GraphLM({ id: 'LM_0', memory: { objects: known('ball') }, matcher });
  module.startEpisode({ random: new Random(1) });
  const ball = sensed('ball', 21);
  for (const state of [...ball.slice(1), SHAPES.rod[0], ball[0]])
    module.matchingStep({ states: [state] });
  expect([module.verdict().confidence, module.output().confidence]).toEqual([0, 1]);
});
