import { describe, expect, it } from 'vitest';
import { IDENTITY } from '../../../frameworks/geometry/pose.js';
import { Random } from '../../../frameworks/geometry/random.js';
import { aboutAxis } from '../../../frameworks/geometry/rotation.js';
import { FeatureAtLocationBuffer } from '../../../frameworks/memory/buffer.js';
import { GraphMemory } from '../../../frameworks/memory/graph-memory.js';
import {
  GridObjectModel,
  GridTooSmallError,
} from '../../../frameworks/memory/grid-object-model.js';
import { listNodes } from '../../../frameworks/memory/node-table.js';
import { stateWith, UPRIGHT } from '../cmp/states.js';
import { expectClose } from '../geometry/close.js';
import { cloud, GRID, reading } from './readings.js';

const QUARTER_TURN = { position: [0, 0.1, 0], rotation: aboutAxis([0, 1, 0], Math.PI / 2) };
const seen = (channels) => new Map(Object.entries(channels));
const names = (memory) => memory.objects.map(({ name }) => name);
const nodesOf = (memory, name) => listNodes(memory.get(name).channels.get('patch'));

function memoryOf(objects) {
  const memory = new GraphMemory((nodes) => new GridObjectModel(GRID, nodes));
  for (const [name, states] of Object.entries(objects))
    memory.learn(name, seen({ patch: states }), IDENTITY);
  return memory;
}

const threeObjects = () =>
  memoryOf(
    Object.fromEntries(
      ['mug', 'can', 'box'].map((name) => [name, cloud(30, 0.1, new Random(name))]),
    ),
  );

describe('GraphMemory', () => {
  it("learns in the model's frame", () => {
    const memory = memoryOf({});
    memory.learn('mug', seen({ patch: [reading([0, 0, 0.05])] }), QUARTER_TURN);
    const [{ location, normal }] = nodesOf(memory, 'mug');
    expectClose(
      [location, normal],
      [
        [0.05, 0.1, 0],
        [1, 0, 0],
      ],
      1e-7,
    );
  });

  it('extends one object in its place, and touches no other', () => {
    const memory = threeObjects();
    const before = structuredClone(memory.objects);
    memory.learn('can', seen({ patch: [reading([0.1, 0, 0])] }), IDENTITY);
    expect(names(memory)).toEqual(['mug', 'can', 'box']);
    expect(nodesOf(memory, 'can')).toHaveLength(before[1].channels.get('patch').count + 1);
    expect([memory.get('mug'), memory.get('box')]).toEqual([before[0], before[2]]);
  });

  it('carries on the main channel under a new sensor name, and keeps the others apart', () => {
    const memory = memoryOf({ mug: [reading([0, 0, 0])] });
    memory.learn(
      'mug',
      seen({ eye: [reading([0.05, 0, 0])], child: [reading([0, 0, 0])] }),
      IDENTITY,
    );
    expect([...memory.get('mug').channels].map(([id, { count }]) => [id, count])).toEqual([
      ['patch', 2],
      ['child', 1],
    ]);
  });

  it.each(['mug', 'new'])('changes nothing when one channel of "%s" outgrows the grid', (name) => {
    const memory = threeObjects();
    const before = structuredClone(memory.objects);
    const observed = seen({
      patch: cloud(30, 0.1, new Random(1)),
      child: cloud(30, 2, new Random(2)),
    });
    expect(() => memory.learn(name, observed, IDENTITY)).toThrow(GridTooSmallError);
    expect(memory.objects).toEqual(before);
  });

  it('learns no object from nothing', () => {
    const memory = memoryOf({});
    memory.learn('mug', seen({}), IDENTITY);
    expect(memory.objects).toEqual([]);
  });

  it('merges one model into the frame of another, and forgets it', () => {
    const memory = memoryOf({
      mug: [reading([0, 0, 0])],
      twin: [reading([0, 0, 0.05], { features: { hsv: [0.25, 0.5, 1] } })],
      can: [reading([0, 0, 0])],
    });
    const can = structuredClone(memory.get('can'));
    memory.merge('mug', 'twin', QUARTER_TURN);
    expect(names(memory)).toEqual(['mug', 'can']);
    const [, { location, normal, features }] = nodesOf(memory, 'mug');
    expectClose(
      [location, normal, features.get('hsv')],
      [
        [0.05, 0.1, 0],
        [1, 0, 0],
        [0.25, 0.5, 1],
      ],
      1e-7,
    );
    expect(memory.get('can')).toEqual(can);
  });

  it('weighs a merged node by the observations that it stands for', () => {
    const memory = memoryOf({
      mug: [reading([0.001, 0, 0])],
      twin: Array(3).fill(reading([0.009, 0, 0])),
    });
    memory.merge('mug', 'twin', IDENTITY);
    const [{ weight, location }] = nodesOf(memory, 'mug');
    expectClose([weight, location[0]], [4, 0.007], 1e-7);
  });

  it('keeps both objects when a merge outgrows the grid', () => {
    const memory = threeObjects();
    const before = structuredClone(memory.objects);
    expect(() => memory.merge('mug', 'can', { ...IDENTITY, position: [1, 0, 0] })).toThrow(
      GridTooSmallError,
    );
    expect(memory.objects).toEqual(before);
  });

  it('forgets one object, and says whether it knew it', () => {
    const memory = threeObjects();
    const before = structuredClone(memory.objects);
    expect(['can', 'can', 'constructor'].map((name) => memory.forget(name))).toEqual([
      true,
      false,
      false,
    ]);
    expect(memory.objects).toEqual([before[0], before[2]]);
  });
});

describe('FeatureAtLocationBuffer', () => {
  const child = (location, changes) =>
    reading(location, { senderId: 'child', senderType: 'LM', ...changes });

  it("gives each State its own channel's move, and a point pair only from a sensor", () => {
    const buffer = new FeatureAtLocationBuffer();
    const [first] = buffer.append([reading([1, 0, 0]), child([5, 0, 0])]);
    buffer.append([reading([2, 0, 0]), child([9, 9, 9], { useState: false })]);
    const [patch, part] = buffer.append([reading([2, 3, 0]), child([5, 0, 1])]);
    expect([first.displacement, patch.displacement, part.displacement]).toEqual([
      undefined,
      [0, 3, 0],
      [0, 0, 1],
    ]);
    expectClose(patch.ppf, [3, Math.PI / 2, Math.PI / 2, 0]);
    expect(part.ppf).toBeUndefined();
    expect(buffer.steps).toBe(3);
    expect([...buffer.channels].map(([id, states]) => [id, states.length])).toEqual([
      ['patch', 3],
      ['child', 2],
    ]);
  });

  it('keeps nothing of a step in which the main sensor is unusable or off the object', () => {
    const buffer = new FeatureAtLocationBuffer();
    buffer.append([reading([0, 0, 0])]);
    for (const changes of [
      { useState: false },
      { morphologicalFeatures: { ...UPRIGHT, onObject: false } },
    ]) {
      expect(buffer.append([stateWith(changes), child([0, 0, 0])])).toEqual([]);
    }
    expect(buffer.append([])).toEqual([]);
    expect([buffer.steps, [...buffer.channels.keys()]]).toEqual([1, ['patch']]);
    expect(buffer.append([reading([0, 1, 0])])[0].displacement).toEqual([0, 1, 0]);
  });

  it('carries on from the last location of an earlier buffer, and from nothing else', () => {
    const earlier = new FeatureAtLocationBuffer();
    earlier.append([reading([1, 0, 0])]);
    const buffer = new FeatureAtLocationBuffer(earlier);
    expect([buffer.steps, buffer.channels.size]).toEqual([0, 0]);
    expect(buffer.append([reading([3, 0, 0])])[0].displacement).toEqual([2, 0, 0]);
    expect(earlier.append([reading([4, 0, 0])])[0].displacement).toEqual([3, 0, 0]);
  });
});
