import { describe, expect, it } from 'vitest';
import { classicMatcherSchema } from '../../../../configs/classic-schema.js';
import { transformPoint } from '../../../../frameworks/geometry/pose.js';
import { Random } from '../../../../frameworks/geometry/random.js';
import { rotate, rotationBetween, toEuler } from '../../../../frameworks/geometry/rotation.js';
import { range } from '../../../../frameworks/geometry/scalar.js';
import { distance } from '../../../../frameworks/geometry/vector.js';
import { classicMatcher } from '../../../../frameworks/learning/classic/classic-matcher.js';
import { reading } from '../../memory/readings.js';
import { DOME, HANDLE, objectsOf, POSE, posed, SADDLE, TUBE } from '../shapes.js';
import { expectNear } from '../../../support/monty-vectors.js';

const SHEETS = objectsOf({ dome: DOME, saddle: SADDLE });
const FIXED = { bursts: null };

const matcherOf = (options = {}, objects = SHEETS) =>
  classicMatcher(classicMatcherSchema.parse(options))(objects, new Random(1));

/** Returns what `read` gives after each step. */
const feed = (matcher, states, read = () => matcher.verdict()) =>
  states.map((state) => {
    matcher.observe([state]);
    return read();
  });

/** Scattered points of a sheet. */
const tour = (sheet, steps) => posed(range(steps).map((step) => sheet[(30 + 53 * step) % 144]));
const counts = ({ space }) => space.candidates.map(({ hypotheses }) => hypotheses.count);

describe('evidence', () => {
  it('is 1 for a perfect first observation, and 2 for each after it', () => {
    const verdicts = feed(matcherOf(FIXED), tour(DOME, 5));
    expectNear(
      verdicts.map(({ mostLikely }) => mostLikely.evidence),
      [1, 3, 5, 7, 9],
      0.01,
    );
    expect(distance(verdicts[4].mostLikely.objectToBody.position, POSE.position)).toBeLessThan(
      1e-5,
    );
  });

  it('is a moving average when the two weights sum to 1', () => {
    const verdicts = feed(
      matcherOf({ ...FIXED, pastWeight: 0.5, presentWeight: 0.5 }),
      tour(DOME, 4),
    );
    expectNear(
      verdicts.map(({ mostLikely }) => mostLikely.evidence),
      [1, 1.5, 1.75, 1.875],
      0.01,
    );
  });

  it.for(['mean', 'median', 'x_percent_threshold', '80%', 0.9])(
    'spares the weak hypotheses their misses at the update threshold %s',
    (evidenceUpdateThreshold) => {
      const [all, some] = ['all', evidenceUpdateThreshold].map((threshold) => {
        const matcher = matcherOf({ ...FIXED, evidenceUpdateThreshold: threshold });
        feed(matcher, tour(DOME, 8));
        return matcher.space.candidates[0].hypotheses.allEvidence();
      });
      expect(Math.max(...some)).toBe(Math.max(...all));
      expect(Math.min(...some)).toBeGreaterThan(Math.min(...all) + 2);
    },
  );

  it.for([
    ['informed', 2],
    ['uniform', 256],
    [[toEuler(POSE.rotation), [0, 0, 0], [0, 90, 0]], 3],
  ])('starts from the poses %j', ([initialPossiblePoses, perNode]) => {
    const matcher = matcherOf({ ...FIXED, initialPossiblePoses }, SHEETS.slice(0, 1));
    const { mostLikely } = feed(matcher, tour(DOME, 4)).at(-1);
    expect(counts(matcher)).toEqual([144 * perNode]);
    expect(rotationBetween(mostLikely.objectToBody.rotation, POSE.rotation)).toBeLessThan(
      perNode === 256 ? 0.6 : 1e-3,
    );
  });

  it('lists the best hypotheses of all objects, and the best evidence of each', () => {
    const matcher = matcherOf(FIXED);
    expect(matcher.hypotheses()).toEqual([]);
    feed(matcher, tour(DOME, 3));
    const all = matcher.space.candidates.map(({ hypotheses }) => [...hypotheses.allEvidence()]);
    expect(matcher.hypotheses().map(({ evidence }) => evidence)).toEqual(
      all
        .flat()
        .sort((a, b) => b - a)
        .slice(0, 300),
    );
    expect(matcher.hypotheses()[0]).toEqual(matcher.verdict().mostLikely);
    expect([...matcher.evidenceByObject().values()]).toEqual(all.map((each) => Math.max(...each)));
  });
});

describe('burst sampling', () => {
  it('adds 0.4 hypotheses a node for five steps, then deletes those that gain little', () => {
    const matcher = matcherOf();
    const seen = feed(matcher, tour(DOME, 16), () => counts(matcher));
    expect(seen.slice(0, 5)).toEqual([58, 116, 174, 232, 290].map((count) => [count, count]));
    const [dome, saddle] = seen.at(-1);
    expect(dome).toBeGreaterThan(0);
    expect(dome).toBeLessThan(200);
    expect(saddle).toBe(0);
  });

  it('follows a swap of objects, which fixed hypotheses cannot', () => {
    const moved = posed(tour(SADDLE, 25), { ...POSE, position: [1, 0, 0] });
    const [bursting, fixed] = [{}, FIXED].map((options) =>
      feed(matcherOf(options), [...tour(DOME, 25), ...moved]).at(-1),
    );
    expect([bursting.mostLikely.object, fixed.mostLikely.object]).toEqual(['saddle', 'dome']);
  });

  it('is refused with an update threshold', () => {
    expect(() => matcherOf({ evidenceUpdateThreshold: '80%' })).toThrow('bursts');
  });
});

describe('terminal conditions', () => {
  const firstMatch = (verdicts) =>
    verdicts.findIndex(({ terminalState }) => terminalState === 'match') + 1;

  it('matches one pose, but only after minSteps and above the evidence threshold', () => {
    const at = (options) =>
      firstMatch(feed(matcherOf({ ...FIXED, xPercentThreshold: 2, ...options }), tour(DOME, 22)));
    expect(at({})).toBeGreaterThan(0);
    expect(at({})).toBeLessThan(10);
    expect(at({ minSteps: 20 })).toBe(21);
    // Evidence is 2 × steps − 1.
    expect(at({ objectEvidenceThreshold: 30 })).toBe(16);
  });

  it('never chooses between twins', () => {
    const verdicts = feed(matcherOf({}, objectsOf({ a: DOME, b: DOME })), tour(DOME, 15));
    expect(firstMatch(verdicts)).toBe(0);
    expect(verdicts.at(-1).possibleMatches).toHaveLength(2);
  });

  it('calls a tube symmetric when its possible poses have lasted long enough', () => {
    const [early, late] = [5, 9].map((requiredSymmetryEvidence) => {
      const matcher = matcherOf(
        { ...FIXED, minSteps: 10, requiredSymmetryEvidence },
        objectsOf({ tube: TUBE }),
      );
      const verdicts = feed(matcher, posed(TUBE.slice(72, 96)));
      expect(verdicts.at(-1).symmetric).toBe(true);
      return firstMatch(verdicts);
    });
    expect([early, late]).toEqual([16, 20]);
  });

  it('finds no match in an empty memory, or when no evidence is positive', () => {
    expect(feed(matcherOf({}, []), tour(DOME, 1))[0].terminalState).toBe('no_match');
    const strewn = range(3).map((at) => reading([at, 0, 0]));
    expect(feed(matcherOf(FIXED), strewn).at(-1).terminalState).toBe('no_match');
  });
});

describe('votes', () => {
  /** The receiver senses one point, which lies 3 cm from the sender's last. */
  function voted(options = {}) {
    const [sender, receiver] = [0, 1].map(() =>
      matcherOf({ ...FIXED, voteEvidenceThreshold: 0.999, ...options }),
    );
    feed(sender, [...tour(DOME, 5), ...posed([DOME[0]])]);
    feed(receiver, posed([DOME[8]]));
    const { hypotheses } = receiver.space.candidates[0];
    const before = hypotheses.allEvidence();
    const vote = { ...sender.vote(), senderId: 'LM_0' };
    receiver.hear([vote]);
    return { vote, hypotheses, before };
  }

  it('carry only the best hypotheses, with the best of all at 1', () => {
    const { vote } = voted();
    expect(
      [...vote.candidates].map(([name, poses]) => [name, poses.map(({ evidence }) => evidence)]),
    ).toEqual([['dome', [1]]]);
    expect(vote.ruledOut).toEqual(['saddle']);
    expect(
      voted({ voteEvidenceThreshold: 0.8 }).vote.candidates.get('dome').length,
    ).toBeGreaterThan(1);
  });

  it("reward just the hypotheses at the receiver's own place on a turned object", () => {
    const { hypotheses, before } = voted({ voteWeight: 0.5 });
    const near = range(hypotheses.count).map(
      (each) => distance(hypotheses.location(each), DOME[8].location) < 0.01,
    );
    expect(near).toContain(true);
    expectNear(
      hypotheses.allEvidence(),
      before.map((evidence, each) => evidence + 0.5 * near[each]),
      1e-9,
    );
  });

  it('keep bounded evidence within its bounds', () => {
    const { hypotheses, before } = voted({ pastWeight: 0.5, presentWeight: 0.5 });
    expect(hypotheses.evidence(9)).toBeCloseTo((before[9] + 1) / 2, 9);
  });

  it('are neither sent nor heard in a step without an observation', () => {
    const matcher = matcherOf(FIXED);
    const [verdict] = feed(matcher, posed([DOME[8]]));
    matcher.observe([]);
    matcher.hear([voted().vote]);
    expect([matcher.vote(), matcher.verdict()]).toEqual([undefined, verdict]);
  });
});

describe('goals', () => {
  // The tube is shown unturned on its axis, so that the handle's place is known.
  const upright = { ...FIXED, initialPossiblePoses: [toEuler(POSE.rotation)] };
  const circling = posed(range(75).map((step) => TUBE[72 + (step % 36)]));
  const MUG = [...TUBE, ...HANDLE];

  function goalsOf(options, objects) {
    const matcher = matcherOf({ ...upright, ...options }, objectsOf(objects));
    const targets = feed(matcher, circling, () => matcher.nextTarget());
    return targets.flatMap((target, at) => (target ? { ...target, step: at + 1 } : []));
  }

  it('go to the part of the leader that the runner-up lacks', () => {
    const [{ location, normal }] = goalsOf({}, { mug: MUG, cup: TUBE });
    const gaps = HANDLE.map((node) => distance(transformPoint(POSE, node.location), location));
    expect(Math.min(...gaps)).toBeLessThan(0.011);
    expectNear(normal, rotate(POSE.rotation, [1, 0, 0]), 1e-5);
  });

  it('come after 10 steps, then 20, then 40, while nothing changes', () => {
    const steps = (options) => goalsOf(options, { mug: MUG, cup: TUBE }).map(({ step }) => step);
    expect(steps({})).toEqual([10, 30, 70]);
    expect(steps({ goals: { waitGrowthMultiplier: 1, elapsedStepsFactor: 25 } })).toEqual([
      25, 50, 75,
    ]);
    expect(steps({ goals: null })).toEqual([]);
  });

  it('test the pose as often as they may once one object is left', () => {
    expect(
      goalsOf({}, { mug: MUG })
        .slice(0, 3)
        .map(({ step }) => step),
    ).toEqual([6, 12, 18]);
  });
});
