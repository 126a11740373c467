import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { invert, transformPoint } from '../../../frameworks/geometry/pose.js';
import { Random } from '../../../frameworks/geometry/random.js';
import { NO_ROTATION, rotate, rotationBetween } from '../../../frameworks/geometry/rotation.js';
import { range } from '../../../frameworks/geometry/scalar.js';
import { along, distance, scale } from '../../../frameworks/geometry/vector.js';
import { reading } from '../memory/readings.js';
import { DISPLACEMENT, FEATURE, makerOf, PPF } from './kinds.js';
import { DOME, HANDLE, objectsOf, painted, POSE, posed, SADDLE, TUBE } from './shapes.js';

const SHEETS = { dome: DOME, saddle: SADDLE };
/** The rows alternate in direction. */
const DIAGONAL = range(12).map((row) => DOME[12 * row + (row % 2 ? 11 - row : row)]);
const WALK = DOME.slice(40, 70);

function started(learning, paths = SHEETS, id = 'LM_0') {
  const module = makerOf(learning)({ id, objects: objectsOf(paths) });
  module.startEpisode({ random: new Random(1) });
  return module;
}

function feed(module, states) {
  for (const state of states) module.matchingStep({ states: [state] });
  return module.verdict();
}

const possible = (module) =>
  module
    .verdict()
    .possibleMatches.map(({ object }) => object)
    .sort();

function expectAt({ terminalState, mostLikely }, object, pose, radians = 1e-3) {
  expect([terminalState, mostLikely.object]).toEqual(['match', object]);
  expect(rotationBetween(mostLikely.objectToBody.rotation, pose.rotation)).toBeLessThan(radians);
  expect(distance(mostLikely.objectToBody.position, pose.position)).toBeLessThan(radians / 20);
}

const anyPose = fc.nat().map((seed) => {
  const random = new Random(seed);
  return { position: random.direction(), rotation: random.rotation() };
});

it.for([PPF, FEATURE])('a $type module that has ruled out everything does not vote', (learning) => {
  const module = started(learning);
  expect(
    feed(
      module,
      range(5).map((at) => reading([at, 0, 0])),
    ).terminalState,
  ).toBe('no_match');
  expect(module.sendVote()).toBeUndefined();
});

describe('the displacement module', () => {
  const resized = (states, size) =>
    states.map((state) => state.with({ location: scale(state.location, size) }));
  const RELATIVE = { ...PPF, displacement: { useRelativeLen: true } };

  it('knows an object by displacements wherever it is, but not when it is turned', () => {
    const moved = { position: [1, 2, 3], rotation: NO_ROTATION };
    const exact = {
      ...DISPLACEMENT,
      displacement: { ...DISPLACEMENT.displacement, tolerance: 1e-4 },
    };
    expectAt(feed(started(exact), posed(WALK, moved)), 'dome', moved);
    expect(feed(started(exact), posed(WALK)).terminalState).toBe('no_match');
  });

  it('finds any pose by point-pair features', () => {
    fc.assert(
      fc.property(anyPose, (pose) => expectAt(feed(started(PPF), posed(WALK, pose)), 'dome', pose)),
      { seed: 1, numRuns: 8 },
    );
  });

  it('follows edges that the learned path never took', () => {
    expectAt(feed(started(PPF), posed(DIAGONAL)), 'dome', POSE);
  });

  it.for([0.5, 2])('finds the scale %d by relative lengths, and only by them', (size) => {
    const states = posed(resized(WALK, size));
    const verdict = feed(started(RELATIVE), states);
    expectAt(verdict, 'dome', POSE);
    expect(verdict.mostLikely.scale).toBeCloseTo(size, 4);
    expect(feed(started(PPF), states).terminalState).toBe('no_match');
  });

  it('tells an object from its mirror image, whose point-pair features are the same', () => {
    const flip = ([x, y, z]) => [-x, y, z];
    const mirror = DOME.map(({ location, normal }) =>
      reading(flip(location), { normal: flip(normal) }),
    );
    const module = started(PPF, { mirror, dome: DOME });
    feed(module, posed([...DIAGONAL, ...DOME.slice(133)]));
    expect(possible(module)).toEqual(['dome']);
  });

  it('rules an object out on the word of one neighbour that knows it', () => {
    const [sender, receiver] = [started(PPF), started(PPF, { ...SHEETS, tube: TUBE }, 'LM_1')];
    feed(sender, posed(WALK));
    feed(receiver, posed([DOME[0]]));
    expect(possible(receiver)).toEqual(['dome', 'saddle', 'tube']);
    receiver.receiveVotes([sender.sendVote()]);
    expect(possible(receiver)).toEqual(['dome', 'tube']);
  });

  it('learns without labels, through the pose that it finds, and not from a larger copy', () => {
    const module = started(RELATIVE, {});
    const lesson = (matching, exploring) => {
      module.startEpisode({ random: new Random(1) });
      feed(module, matching);
      for (const state of exploring) module.exploratoryStep({ states: [state] });
      module.updateMemory();
      return module.learned().objects.map(({ channels }) => channels.get('patch').count);
    };
    expect(lesson([DOME[0]], DOME.slice(1, 96))).toEqual([96]);
    expect(lesson(posed(resized(WALK, 2)), posed(resized(DOME, 2)))).toEqual([96]);
    expect(lesson(posed(WALK), posed(DOME))).toEqual([144]);
    expect(lesson(SADDLE.slice(0, 20), SADDLE.slice(20))).toEqual([144, 144]);
  });
});

describe('the feature module', () => {
  const withOptions = (featureMatching) => ({ ...FEATURE, featureMatching });
  const scattered = range(30).map((step) => DOME[(30 + 53 * step) % 144]);
  const MUG = [...TUBE, ...HANDLE];

  it('finds any pose from scattered points, none of which is on a node', () => {
    const random = new Random(2);
    const astray = scattered.map((state) =>
      state.with({ location: along(state.location, random.direction(), 0.001) }),
    );
    fc.assert(
      fc.property(anyPose, (pose) =>
        expectAt(feed(started(FEATURE), posed(astray, pose)), 'dome', pose, 0.2),
      ),
      { seed: 1, numRuns: 5 },
    );
  });

  it('tells twins apart by colour, across the ends of the hue circle, unless colour is left out', () => {
    const [seeing, blind] = [{}, { tolerances: { hsv: null } }].map((options) => {
      const module = started(withOptions(options), {
        red: painted(DOME, 0.98),
        green: painted(DOME, 0.3),
      });
      feed(module, posed(painted(scattered, 0.02)));
      return possible(module);
    });
    expect([seeing, blind]).toEqual([['red'], ['green', 'red']]);
  });

  it('forgives as many outliers as it is allowed', () => {
    const spoiled = posed(scattered.toSpliced(3, 0, reading([1, 0, 0]), reading([2, 0, 0])));
    const after = (allowedMisses) =>
      feed(started(withOptions({ allowedMisses })), spoiled).terminalState;
    expect([after(1), after(2)]).toEqual(['no_match', 'match']);
  });

  it('calls a tube symmetric, and not a tube with a handle', () => {
    // From rim to rim, which leaves only the turn about the axis open.
    const zigzag = range(18).map((step) => TUBE[((7 * step) % 36) + (step % 2) * 144]);
    const [tube, mug] = [TUBE, MUG].map((path) => feed(started(FEATURE, { path }), posed(zigzag)));
    expect([tube.terminalState, tube.symmetric]).toEqual(['match', true]);
    expect([mug.terminalState, mug.symmetric]).toEqual([null, false]);
  });

  it('takes from votes the object, and its own place on it', () => {
    const [sender, receiver] = [
      started(FEATURE),
      started({ ...FEATURE, featureMatching: { tolerances: { hsv: null } } }),
    ];
    feed(sender, posed(scattered));
    feed(receiver, posed([DOME[8]]));
    const offsets = () =>
      receiver
        .hypotheses()
        .map(({ objectToBody }) =>
          distance(transformPoint(objectToBody, DOME[8].location), posed([DOME[8]])[0].location),
        );
    expect(possible(receiver)).toEqual(['dome', 'saddle']);
    expect(Math.max(...offsets())).toBeGreaterThan(0.04);
    receiver.receiveVotes([sender.sendVote()]);
    expect(possible(receiver)).toEqual(['dome']);
    expect(Math.max(...offsets())).toBeLessThan(0.035);
  });

  it('keeps an object on a tie of votes, or if no voter knows it', () => {
    const vote = (inFavour, ruledOut) => ({
      senderId: 'other',
      observations: 1,
      ruledOut,
      candidates: new Map(inFavour.map((name) => [name, []])),
    });
    const module = started(FEATURE, { a: DOME, b: DOME, c: DOME });
    feed(module, [DOME[0]]);
    module.receiveVotes([vote(['a'], ['b']), vote([], ['a', 'b'])]);
    expect(possible(module)).toEqual(['a', 'c']);
  });

  describe('with a cup and a mug in the running', () => {
    function atGoal() {
      const options = { initialPossiblePoses: [[20, 110, -40]], allowedMisses: 0 };
      const module = started(withOptions(options), { cup: TUBE, mug: MUG });
      feed(module, posed([72, 81, 90, 99, 0, 144].map((at) => TUBE[at])));
      expect(possible(module)).toEqual(['cup', 'mug']);
      return { module, goal: module.proposeGoal() };
    }

    it('sends the sensor to face the handle, even if the cup leads', () => {
      const { module, goal } = atGoal();
      expect(module.verdict().mostLikely.object).toBe('cup');
      expect(transformPoint(invert(POSE), goal.location)[0]).toBeCloseTo(0.07, 2);
      expect(distance(goal.viewDirection, rotate(POSE.rotation, [-1, 0, 0]))).toBeLessThan(1e-5);
      feed(module, posed([HANDLE[12]]));
      expect(possible(module)).toEqual(['mug']);
    });

    it('gives up the mug if nothing is there', () => {
      const { module, goal } = atGoal();
      const [from, to] = [0.095, 0.045].map((x) => transformPoint(POSE, [x, 0.01, 0]));
      const nothing = TUBE[0].with({
        useState: false,
        morphologicalFeatures: { ...TUBE[0].morphologicalFeatures, onObject: false },
      });
      expect(module.matchingStep({ states: [nothing], attempt: { goal, from, to } })).toBe(true);
      expect(possible(module)).toEqual(['cup']);
    });
  });
});
