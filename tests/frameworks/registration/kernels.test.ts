import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { stretchedNode } from '../../../experiments/bench/stretched-copies.js';
import { compose, IDENTITY, invert, transformPoint } from '../../../frameworks/geometry/pose.js';
import { Random } from '../../../frameworks/geometry/random.js';
import { fromEuler, rotate, rotationBetween } from '../../../frameworks/geometry/rotation.js';
import { mean, range, toDegrees } from '../../../frameworks/geometry/scalar.js';
import {
  add,
  along,
  angleBetween,
  distance,
  length,
  negate,
  subtract,
  tangent,
  vectorAt,
} from '../../../frameworks/geometry/vector.js';
import { EmptySpace } from '../../../frameworks/registration/empty-space.js';
import { spins } from '../../../frameworks/registration/spins.js';
import { Hypotheses } from '../../../frameworks/registration/hypotheses.js';
import { ObjectRanking } from '../../../frameworks/registration/object-ranking.js';
import { PairProposer } from '../../../frameworks/registration/pair-proposer.js';
import { PoseRefiner } from '../../../frameworks/registration/pose-refiner.js';
import { PoseSearch } from '../../../frameworks/registration/pose-search.js';
import { ReadingFit, WORST_EVIDENCE } from '../../../frameworks/registration/reading-fit.js';
import { SymmetryTest } from '../../../frameworks/registration/symmetry.js';
import { denoised } from '../../../frameworks/registration/denoise.js';
import { nodeFromState } from '../../../frameworks/memory/node-table.js';
import { PointPair } from '../../../frameworks/registration/pair-table.js';
import { tableOf } from '../memory/readings.js';
import { ellipsoid, indexOf, KNOBBED, onEllipsoid, POSE, readingsOf } from '../learning/solids.js';

const BALL = [0.04, 0.04, 0.04];
const EGG = [0.06, 0.04, 0.025];
const [ball, egg] = [indexOf(ellipsoid(BALL)), indexOf(ellipsoid(EGG))];

const forSeeds = (check, numRuns = 25) =>
  fc.assert(
    fc.property(fc.nat(), (seed) => void check(new Random(seed))),
    { seed: 7, numRuns },
  );

function hypothesesOf(...poses) {
  const hypotheses = new Hypotheses(poses.length);
  for (const pose of poses) hypotheses.add(0, pose);
  return hypotheses;
}

const sensed = (radii, count, random, hue = 0.3) =>
  range(count).map(() => onEllipsoid(radii, random.direction(), hue).transformed(POSE));

/** To the true rotation or one of the three half turns that leave an ellipsoid as it is. */
const degreesOff = ({ rotation }) =>
  Math.min(
    ...[
      [0, 0, 0],
      [180, 0, 0],
      [0, 180, 0],
      [0, 0, 180],
    ].map((euler) =>
      toDegrees(
        rotationBetween(
          rotation,
          compose({ ...IDENTITY, rotation: fromEuler(euler) }, invert(POSE)).rotation,
        ),
      ),
    ),
  );

describe('the fit of one reading', () => {
  const fit = new ReadingFit();
  const truth = hypothesesOf(invert(POSE));

  it("measures the height off a ball as its distance from the ball's surface", () =>
    forSeeds((random) => {
      const height = random.uniform(-0.003, 0.003);
      const readings = readingsOf(
        sensed(
          BALL.map((radius) => radius + height),
          1,
          random,
        ),
      );
      expect(fit.measure(ball, truth, 0, readings, 0)).toBe(true);
      expect(Math.abs(fit.height - height)).toBeLessThan(0.0001);
      expect(Math.hypot(fit.tiltU, fit.tiltV)).toBeLessThan(0.025);
    }));

  it('gives less for a wrong height or colour, and a bounded least where there is no surface', () =>
    forSeeds((random) => {
      const evidence = (radii, hue) =>
        fit.evidence(ball, truth, 0, readingsOf(sensed(radii, 1, random, hue)), 0);
      const right = evidence(BALL, 0.3);
      // Two deviations off costs 2 nats, and three cost 4.5 before they level off.
      expect(right - evidence([0.044, 0.044, 0.044], 0.3)).toBeCloseTo(1.9, 0);
      expect(right - evidence(BALL, 0.6)).toBeCloseTo(3.9, 0);
      expect(evidence([0.1, 0.1, 0.1], 0.3)).toBe(WORST_EVIDENCE);
    }));
});

describe('poses', () => {
  it('are refined from 10° and 3 mm off to the truth', () =>
    forSeeds((random) => {
      const nudge = {
        rotation: fromEuler(along([0, 0, 0], random.direction(), 10)),
        position: along([0, 0, 0], random.direction(), 0.003),
      };
      const hypotheses = hypothesesOf(compose(nudge, invert(POSE)));
      new PoseRefiner().refine(egg, hypotheses, 0, readingsOf(sensed(EGG, 30, random)), 10);
      expect(degreesOff(hypotheses.bodyToModel(0))).toBeLessThan(1.5);
      expect(length(transformPoint(hypotheses.bodyToModel(0), POSE.position))).toBeLessThan(0.001);
    }));

  it('that a pair proposes are rigid, put both readings on the model, and include the truth', () => {
    const pair = [
      [0.8, 0.6, 0],
      [0, -0.6, 0.8],
    ].map((direction) => onEllipsoid(EGG, direction).transformed(POSE));
    const proposer = new PairProposer(readingsOf(pair), 0, 1);
    const poses = [];
    proposer.propose(egg, () => poses.push(proposer.proposal.bodyToModel(0)));
    const seeds = [...egg.seeds].map((at) => vectorAt(egg.surfels, at));
    for (const pose of poses) {
      for (const { location, normal } of pair) {
        const place = transformPoint(pose, location);
        expect(Math.min(...seeds.map((seed) => distance(seed, place)))).toBeLessThan(
          egg.seedSpacing,
        );
        expect(
          angleBetween(
            rotate(pose.rotation, normal),
            place.map((value, axis) => value / EGG[axis] ** 2),
          ),
        ).toBeLessThan(1.1);
      }
    }
    expect(Math.min(...poses.map(degreesOff))).toBeLessThan(12);
  });

  it('are searched for among objects, and the best is the true object near its true pose', () =>
    forSeeds((random) => {
      const found = new PoseSearch(readingsOf(sensed(EGG, 10, random))).search(
        [ball, egg],
        [0, 1],
        [],
        { posesPerObject: 12, proposalsPerObject: Infinity },
      );
      expect(found.objects[0]).toBe(1);
      expect(degreesOff(found.bodyToModel(0))).toBeLessThan(25);
    }, 10));

  it.each([
    ['any turn of a ball', ball, [40, 70, 10], 'same'],
    ['a half turn of an ellipsoid', egg, [0, 180, 0], 'same'],
    ['an ellipsoid 15° off', egg, [15, 0, 0], 'similar'],
    ['a turn about a knob', indexOf(KNOBBED), [70, 0, 0], 'same'],
    ['a turn that moves a knob', indexOf(KNOBBED), [0, 120, 0], 'different'],
  ])('are compared by shape: %s', (_, index, euler, likeness) => {
    const turned = compose({ ...IDENTITY, rotation: fromEuler(euler) }, invert(POSE));
    expect(new SymmetryTest(index).compare(hypothesesOf(invert(POSE), turned), 0, 1)).toBe(
      likeness,
    );
  });

  it('are proposed for the leader, by a half turn round each axis of an ellipsoid', () => {
    const twins = spins(hypothesesOf(invert(POSE)), egg, 2);
    const poses = [invert(POSE), ...range(twins.count).map((h) => twins.bodyToModel(h))];
    expect(poses).toHaveLength(4);
    poses.forEach((pose, at) => {
      expect(degreesOff(pose)).toBeLessThan(15);
      expect(length(transformPoint(pose, POSE.position))).toBeLessThan(0.005);
      for (const other of poses.slice(at + 1))
        expect(toDegrees(rotationBetween(pose.rotation, other.rotation))).toBeCloseTo(180, 1);
    });
  });
});

describe('an empty line of sight', () => {
  it('counts against a ball only if it passes through it', () =>
    forSeeds((random) => {
      const direction = random.direction();
      const evidence = (miss, metres) => {
        const from = along(along(POSE.position, tangent(direction), miss), direction, -0.1);
        const space = new EmptySpace();
        space.add({ from, to: along(from, direction, metres) });
        return space.evidence(ball, hypothesesOf(invert(POSE)), 0, 0);
      };
      expect(evidence(random.uniform(0, 0.02), 0.2)).toBeLessThan(-4);
      expect(evidence(random.uniform(0.043, 0.1), 0.2)).toBeCloseTo(0);
      expect(evidence(0, 0.06)).toBeCloseTo(0);
    }));
});

describe('ranking without a pose', () => {
  it('bins a pair as its plain angles do, wherever it is', () =>
    forSeeds((random) => {
      const [a, b] = sensed(EGG, 2, random);
      const readings = readingsOf([a, b]);
      const pair = new PointPair();
      pair.measure(readings.values, 0, readings.stride);
      const line = subtract(b.location, a.location);
      const angles = [
        angleBetween(a.normal, line),
        angleBetween(b.normal, negate(line)),
        angleBetween(a.normal, b.normal),
      ];
      expect(pair.span).toBeCloseTo(length(line), 8);
      angles.forEach((angle, place) =>
        expect(
          Math.abs((Math.floor(pair.cell / 7 ** place) % 7) - toDegrees(angle) / 30),
        ).toBeLessThan(0.56),
      );
    }, 100));

  it('puts the true object before those of another size, shape or colour', () => {
    const kinds = [
      [BALL, 0.3],
      [BALL, 0.7],
      [[0.025, 0.025, 0.025], 0.3],
      [EGG, 0.3],
    ];
    const indexes = kinds.map(([radii, hue]) => indexOf(ellipsoid(radii, hue)));
    forSeeds((random) => {
      const truth = random.index(kinds.length);
      const [radii, hue] = kinds[truth];
      expect(
        new ObjectRanking(indexes, readingsOf(sensed(radii, 10, random, hue))).leaders(4, 1),
      ).toEqual([truth]);
    });
  });
});

describe('a model from noisy readings', () => {
  it('is brought nearer to the true surface, and its noise is measured', () => {
    const random = new Random(3);
    const noisy = ellipsoid(BALL).map((state) =>
      state.with({ location: add(state.location, random.normalVector(0.002)) }),
    );
    const { nodes, error } = denoised(tableOf(noisy), 0.007);
    const misses = range(nodes.count).map(
      (node) => (length(vectorAt(nodes.locations, 3 * node)) - 0.04) ** 2,
    );
    expect(Math.sqrt(mean(misses))).toBeLessThan(0.0011);
    expect(Math.abs(error - 0.002)).toBeLessThan(0.0005);
  });

  it('is told from a clean one, which is left as it is', () => {
    const clean = tableOf(ellipsoid(EGG));
    expect(denoised(clean, 0.007)).toEqual({ nodes: clean, error: 0 });
  });
});

it("a stretched copy of a ball has an ellipsoid's normals and curvatures", () =>
  forSeeds((random) => {
    const direction = random.direction();
    const state = onEllipsoid(BALL, direction).with({
      nonMorphologicalFeatures: {
        hsv: [0.9, 1, 1],
        principalCurvaturesLog: [Math.log(26), Math.log(26)],
      },
    });
    const node = stretchedNode(
      nodeFromState(state),
      EGG.map((radius) => radius / 0.04),
      0.3,
    );
    const [first, second] = node.features.get('principalCurvaturesLog').map(Math.expm1);
    const gradient = node.location.map((value, axis) => value / EGG[axis] ** 2);
    const gaussian = 1 / (EGG[0] * EGG[1] * EGG[2] * length(gradient) ** 2) ** 2;
    expect(angleBetween(node.normal, gradient)).toBeCloseTo(0, 5);
    expect((first * second) / gaussian).toBeCloseTo(1, 5);
    expect(node.features.get('hsv')[0]).toBeCloseTo(0.2);
  }));
