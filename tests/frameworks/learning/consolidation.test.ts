import { expect, it } from 'vitest';
import { IDENTITY } from '../../../frameworks/geometry/pose.js';
import { Random } from '../../../frameworks/geometry/random.js';
import { consolidate } from '../../../frameworks/learning/consolidation.js';
import { defaultMatcher } from '../../../frameworks/learning/evidence/default-matcher.js';
import { GraphMemory } from '../../../frameworks/memory/graph-memory.js';
import { GridObjectModel } from '../../../frameworks/memory/grid-object-model.js';
import { listNodes } from '../../../frameworks/memory/node-table.js';
import { ellipsoid, ERRORS, KNOBBED, POSE } from './solids.js';

const EGG = [0.06, 0.04, 0.025];
const matcher = defaultMatcher({
  errors: ERRORS,
  objectMargin: 10,
  poseMargin: 5,
  minReadings: 100,
  posePatience: 150,
  maxMisfit: 1.8,
  unknownAfter: 100,
});

function consolidated(older, newer) {
  const memory = new GraphMemory(
    (nodes) => new GridObjectModel({ size: 0.6, voxelSize: 0.001, maxNodes: 8000 }, nodes),
  );
  memory.learn('older', new Map([['patch', older]]), IDENTITY);
  memory.learn('newer', new Map([['patch', newer]]), POSE);
  return { memory, update: consolidate(memory, 'newer', matcher, new Random(1)) };
}

it('merges two models of one object into the older, in its frame', () => {
  const { memory, update } = consolidated(ellipsoid(EGG, 0.3, 1500), ellipsoid(EGG, 0.3, 1400));
  expect(update).toEqual({ object: 'older', merged: ['newer'] });
  const nodes = listNodes(memory.get('older').channels.get('patch'));
  expect(nodes.length).toBeGreaterThan(2000);
  for (const { location } of nodes)
    expect(Math.hypot(...location.map((value, axis) => value / EGG[axis]))).toBeCloseTo(1, 1);
});

it.each([
  ['another colour', ellipsoid(EGG, 0.3), ellipsoid(EGG, 0.7)],
  ['another size', ellipsoid(EGG), ellipsoid([0.07, 0.05, 0.035])],
])('keeps apart an object of %s', (_, older, newer) => {
  expect(consolidated(older, newer).update).toEqual({ object: 'newer', merged: [] });
});

it('keeps apart an object and the same with one more part', () => {
  expect(consolidated(KNOBBED, ellipsoid([0.04, 0.04, 0.04])).update.merged).toEqual([]);
});
