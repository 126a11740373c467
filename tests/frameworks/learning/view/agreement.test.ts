import { describe, expect, it } from 'vitest';
import { ROLE } from '../../../../frameworks/cmp/scene-view.js';
import { invert } from '../../../../frameworks/geometry/pose.js';
import { fromEuler } from '../../../../frameworks/geometry/rotation.js';
import { add, length, vectorAt } from '../../../../frameworks/geometry/vector.js';
import { ModelCheck } from '../../../../frameworks/learning/view/model-agreement.js';
import { ReadingCheck } from '../../../../frameworks/learning/view/reading-agreement.js';
import { sampledModel } from '../../../../frameworks/learning/view/sampled-model.js';
import { ViewReadings } from '../../../../frameworks/learning/view/view-readings.js';
import { PoseRefiner } from '../../../../frameworks/registration/pose-refiner.js';
import { Readings } from '../../../../frameworks/registration/readings.js';
import { SeenSpace } from '../../../../frameworks/registration/seen-space.js';
import { ballModel, ballView, BLUE, CENTER, HALVED, placedAt, RADIUS, RED } from './ball-view.js';

const [red, halved] = [RED, HALVED].map((paint) => sampledModel(ballModel(paint), 'fine'));

describe('a sampled model', () => {
  it('keeps to the surface, and is spaced as its count and area say', () => {
    const { surfels, stride, spacing } = sampledModel(ballModel(), 'coarse');
    const count = surfels.length / stride;
    expect(count).toBeGreaterThan(150);
    expect(count).toBeLessThan(330);
    for (let at = 0; at < surfels.length; at += stride)
      expect(length(vectorAt(surfels, at))).toBeCloseTo(RADIUS, 4);
    expect((count * spacing ** 2) / (4 * Math.PI * RADIUS ** 2)).toBeCloseTo(0.9, 0.6);
  });
});

it('keeps the colours of a model that has some nodes without', () => {
  const nodes = ballModel();
  const { values } = nodes.features.get('hsv');
  for (let node = 0; node < nodes.count; node += 5) values.fill(NaN, 3 * node, 3 * node + 3);
  const check = new ReadingCheck(ViewReadings.ofCells(ballView(), 400, CENTER, 0));
  expect(check.check(sampledModel(nodes, 'coarse'), placedAt(CENTER), 0).color).toBeGreaterThan(
    0.97,
  );
});

it("does not take one side of a frame for the other's neighbour", () => {
  const view = ballView();
  const depths = view.depths.map((_, cell) => (cell % view.columns === view.columns - 1 ? 0.3 : 1));
  const space = new SeenSpace({ ...view, depths });
  const seenThrough = (column) =>
    Object.assign(space, { cell: 50 * view.columns + column, depth: 0.5 }).seenThrough(0.002);
  expect([0, 1, 96, 97, 99].map(seenThrough)).toEqual([true, true, true, false, false]);
});

describe("the readings' agreement", () => {
  function agreement(view, index, pose = placedAt(CENTER)) {
    const check = new ReadingCheck(ViewReadings.ofCells(view, 400, CENTER, 0));
    return { ...check.check(index, pose, 0), exposure: check.exposure };
  }

  it('is whole for the true model, and nothing for one elsewhere', () => {
    const { shape, missed, color, blank } = agreement(ballView(), red);
    expect(Math.min(shape, color)).toBeGreaterThan(0.97);
    expect(Math.max(missed, blank)).toBeLessThan(0.01);
    expect(agreement(ballView(), red, placedAt([0.3, 0, -0.5]))).toMatchObject({
      shape: 0,
      missed: 1,
    });
  });

  it('tells colour from shape', () => {
    const { shape, color } = agreement(ballView(BLUE), red);
    expect(shape).toBeGreaterThan(0.97);
    expect(color).toBeLessThan(0.05);
  });

  it('puts a dimmer ball down to the exposure', () => {
    const { color, exposure } = agreement(
      ballView(() => [140, 28, 28]),
      red,
    );
    expect(exposure).toBeCloseTo(Math.log((140 + 25) / (200 + 25)), 2);
    expect(color).toBeGreaterThan(0.95);
  });

  it('credits markings that coincide, and debits those that are reversed or missing', () => {
    // Of shuffled pairs, half are of one colour.
    expect(agreement(ballView(HALVED), halved).pattern).toBeCloseTo(0.45, 0.8);
    expect(
      agreement(ballView(HALVED), halved, placedAt(CENTER, fromEuler([0, 0, 180]))).pattern,
    ).toBeLessThan(-0.3);
    expect(agreement(ballView(), red).pattern).toBeCloseTo(0, 2);
    expect(agreement(ballView(), halved).blank).toBeGreaterThan(0.8);
  });

  it('says the same of any colour when the model has none', () => {
    const bare = sampledModel(ballModel(null), 'fine');
    const [first, second] = [RED, HALVED].map((paint) => agreement(ballView(paint), bare));
    expect(first).toEqual(second);
    expect(first).toMatchObject({ pattern: 0, blank: 0, exposure: 0 });
  });
});

describe("the model's agreement", () => {
  const agreement = (view, position) =>
    new ModelCheck(new SeenSpace(view), 0).check(red, placedAt(position), 0, 0);

  it('refutes nothing of the true pose, or of one that is hidden', () => {
    expect(agreement(ballView(), CENTER).refuted).toBe(0);
    expect(agreement(ballView(), [0, 0, -0.65]).refuted).toBe(0);
  });

  it.each([0.02, 0.04, 0.05])(
    'refutes as much as would hide what was seen, %d m aside',
    (aside) => {
      const center = add(CENTER, [aside, 0, 0]);
      const [seen, expected] = [ballView(), ballView(RED, { center })];
      const hiding = expected.depths.filter(
        (depth, cell) => depth < seen.depths[cell] - 0.01,
      ).length;
      const share = hiding / seen.depths.filter((depth) => depth < 0.7).length;
      expect(Math.abs(agreement(seen, center).refuted - share)).toBeLessThan(0.15);
    },
  );

  it('refutes what is sunk in the wall, but nothing where there is no depth', () => {
    const sunk = [0.11, 0, -0.9];
    expect(agreement(ballView(), sunk).refuted).toBeGreaterThan(0.1);
    expect(agreement(ballView(RED, { wall: 0 }), sunk).refuted).toBe(0);
  });

  it('credits the rest of the object, if it has the right colour', () => {
    const roleOf = ([x]) => (x < 0 ? ROLE.object : ROLE.maybe);
    expect(agreement(ballView(RED, { roleOf }), CENTER).further).toBeCloseTo(0.45, 0.8);
    expect(agreement(ballView(HALVED, { roleOf }), CENTER).further).toBeLessThan(0);
  });
});

it.each([
  [1, 0],
  [-1, 0],
  [0, 1],
  [0.6, -0.8],
])('draws a model into its outline from (%d, %d), with no readings', (x, y) => {
  const pose = placedAt(add(CENTER, [0.015 * x, 0.015 * y, 0]));
  const outline = new SeenSpace(ballView()).outline(0.0015, 5000);
  new PoseRefiner().refine(red, pose, 0, new Readings([]), 10, outline);
  const [right, up] = invert(pose.bodyToModel(0)).position;
  expect(Math.hypot(right, up)).toBeLessThan(0.008);
});
