import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import {
  Configuration,
  createHabitatConfig,
  loadPrefab,
  loadScene,
  Simulator,
} from '../../../experiments/simulator.js';
import { Random } from '../../../frameworks/geometry/random.js';
import { fromEuler, rotate } from '../../../frameworks/geometry/rotation.js';
import { add, vectorAt } from '../../../frameworks/geometry/vector.js';
import { generateMesh } from '../../../frameworks/simulator/generated/generate-mesh.js';
import { ObjectAsset } from '../../../frameworks/simulator/object-asset.js';
import { expectClose } from '../geometry/close.js';
import { realData } from '../../support/files.js';
import { boxObj, filesOf, objOf } from './scene-files.js';
import { EYE } from './shapes.js';

/** 0.2 m across. */
const cubeWith = (values = {}) => {
  const config = createHabitatConfig('object').set('render_asset', 'cubeSolid');
  for (const [key, value] of Object.entries({ scale: [0.1, 0.1, 0.1], ...values }))
    config.set(key, value);
  return loadPrefab(config);
};
const cube = await cubeWith();
const UNDAMPED = { linear_damping: 0, angular_damping: 0 };
/** Its top is at y = 0. */
const TABLE = {
  prefab: cube,
  placement: { position: [0, -0.01, 0], scale: [20, 0.1, 20], motionType: 'static' },
};

async function open(setup = { scene: { objects: [TABLE] } }, config = undefined) {
  const simulator = new Simulator(setup);
  onTestFinished(() => simulator.close());
  return { simulator, objects: simulator.objects, physics: await simulator.startPhysics(config) };
}

function lowestPoint(object) {
  const { asset, rotation, position } = object.snapshot();
  const { vertices } = asset.surface;
  let lowest = Infinity;
  for (let at = 0; at < vertices.length; at += 3)
    lowest = Math.min(lowest, add(rotate(rotation, vectorAt(vertices, at)), position)[1]);
  return lowest;
}

describe('bodies', () => {
  it('fall by g t² / 2 if dynamic, keep their speed if kinematic, and stay if static', async () => {
    const { objects, physics } = await open({}, new Configuration().set('gravity', [0, -2, 0]));
    const prefab = await cubeWith(UNDAMPED);
    const all = ['dynamic', 'kinematic', 'static'].map((motionType, z) =>
      objects.add(prefab, { motionType, position: [0, 0, z] }),
    );
    for (const object of all) object.linearVelocity = [0.5, 0, 0];
    for (let frame = 0; frame < 120; frame++) physics.step(1 / 60);
    expect(physics.time).toBeCloseTo(2, 9);
    expectClose(
      all.flatMap(({ position }) => position),
      [1, -4, 0, 1, 0, 1, 0, 0, 2],
      0.01,
    );
  });

  it("take the stage's gravity and friction: a slide stops after v² / 2μg", async () => {
    const at = filesOf({
      'floor.obj': boxObj([-9, -1, -1], [9, 0, 20]),
      'floor.stage_config.json': {
        render_asset: 'floor.obj',
        gravity: [0, -5, 0],
        friction_coefficient: 0.8,
      },
    });
    const { objects, physics } = await open({
      scene: await loadScene(at('floor.stage_config.json')),
    });
    const box = objects.add(await cubeWith({ ...UNDAMPED, mass: 4 }), {
      motionType: 'dynamic',
      position: [0, 0.1, 0],
    });
    physics.applyImpulse(box, [8, 0, 0]);
    expectClose(box.linearVelocity, [2, 0, 0], 1e-5);
    expect(physics.settle()).toBe(true);
    expect(box.position[0]).toBeCloseTo(2 ** 2 / (2 * 0.8 * 0.5 * 5), 1);
    expect(physics.contacts(box)).toMatchObject([{ withStage: true }]);
  });

  it('spin by the inertia of their shape, or by the one given', async () => {
    for (const [values, inertia] of [
      [{ mass: 3 }, (3 * 0.2 ** 2) / 6],
      [{ inertia: [2, 2, 2] }, 2],
    ]) {
      const { objects, physics } = await open({});
      const box = objects.add(await cubeWith(values), { motionType: 'dynamic' });
      physics.applyImpulse(box, [0, 1, 0], [0.1, 0, 0]);
      expectClose(box.angularVelocity, [0, 0, 0.1 / inertia], 1e-3);
    }
  });

  it('topple when the centre of mass is beyond the edge, and fall when their support goes', async () => {
    const { objects, physics } = await open();
    const [even, lopsided] = [cube, await cubeWith({ COM: [0.9, 0, 0] })].map((prefab, z) =>
      objects.add(prefab, {
        motionType: 'dynamic',
        position: [1.95 - 0.1 * prefab.meshOrigin[0], 0.1, z],
      }),
    );
    physics.step(3);
    expect(even.position[1]).toBeCloseTo(0.1, 3);
    expect(lopsided.position[1]).toBeLessThan(-1);
    objects.remove(objects.all()[0]);
    physics.step(1);
    expect(even.position[1]).toBeLessThan(-1);
    even.motionType = 'static';
    const { position } = even;
    physics.step(1);
    expect(even.position).toEqual(position);
  });

  const sheet = (size) =>
    objOf([
      [
        [-size, 0, -size],
        [0, 0, size],
        [size, 0, -size],
      ],
    ]);

  it('do not pass through a floor without thickness', async () => {
    const { objects, physics } = await open({
      scene: await loadScene(filesOf({ 'floor.obj': sheet(9) })('floor.obj')),
    });
    const die = objects.add(cube, {
      motionType: 'dynamic',
      scale: [0.1, 0.1, 0.1],
      position: [0, 5, 0],
    });
    expect(physics.settle()).toBe(true);
    expect(die.position[1]).toBeCloseTo(0.01, 3);
  });

  it('fall even if their mesh is flat', async () => {
    const { objects, physics } = await open();
    const prefab = await loadPrefab(filesOf({ 'card.obj': sheet(0.05) })('card.obj'));
    const card = objects.add(prefab, {
      motionType: 'dynamic',
      position: [0, 0.05, 0],
      rotation: fromEuler([20, 0, 10]),
    });
    expect(physics.settle()).toBe(true);
    expect(card.position[1]).toBeCloseTo(0, 3);
  });
});

describe('queries', () => {
  it('see objects as soon as they are added or moved', async () => {
    const { objects, physics } = await open();
    const [table] = objects.all();
    const box = objects.add(cube, { position: [0, 0.5, 0] });
    const ghost = objects.add(await cubeWith({ is_collidable: false }), { position: [0, 0.5, 0] });
    const hits = physics.castRay([0, 2, 0], [0, -3, 0]);
    expect(hits.map(({ object }) => object)).toEqual([box, table]);
    expectClose(
      [hits[0].distance, hits[1].distance, ...hits[0].point, ...hits[0].normal],
      [1.4, 2, 0, 0.6, 0, 0, 1, 0],
      1e-5,
    );
    expect(physics.castRay([0, 2, 0], [0, -1, 0], 1.3)).toEqual([]);
    expect([physics.contactTest(box), physics.contactTest(ghost)]).toEqual([false, false]);
    box.position = [0.5, 0.095, 0];
    const [contact] = physics.contacts(box);
    expect(contact.other).toBe(table);
    expectClose([contact.distance, ...contact.normal], [-0.005, 0, 1, 0], 1e-4);
  });

  it('refuse what has no answer', async () => {
    const { simulator, objects, physics } = await open();
    expect(() => physics.castRay([0, 0, 0], [0, 0, 0])).toThrow('direction');
    for (const seconds of [-1, NaN, Infinity])
      expect(() => physics.step(seconds)).toThrow('Step physics');
    expect(() => objects.add(cube, { motionType: 'dinamic' })).toThrow('Did you mean "dynamic"?');
    objects.add(await cubeWith({ mass: 0 }), { motionType: 'dynamic' });
    expect(() => physics.step()).toThrow('has no mass');
    simulator.close();
    expect(() => physics.step()).toThrow('has ended');
  });
});

describe('addObject', () => {
  const mug = new ObjectAsset(generateMesh('mug'));
  const sensors = [{ id: 'eye', width: 96, height: 96 }];
  const agents = [{ id: 'agent', position: [0, 0.1, 0.6], actionSpace: [], sensors }];
  const assets = (name) => (name === 'mug' ? mug : cube);

  it('drops an object to rest, or says why it cannot', async () => {
    const drop = {
      name: 'mug',
      position: [0, 0.3, 0],
      rotation: fromEuler([50, 10, 70]),
      enablePhysics: true,
    };
    expect(() => new Simulator({ assets }).addObject(drop)).toThrow('Await startPhysics() first');
    const { simulator, objects } = await open({ assets, scene: { objects: [TABLE] } });
    simulator.addObject(drop);
    expect(Math.abs(lowestPoint(objects.get('mug')))).toBeLessThan(3e-4);
    objects.removeAll();
    expect(() => simulator.addObject({ ...drop, name: 'cube' })).toThrow('still moving');
    expect(objects.all()).toEqual([]);
  });

  it('slides an object clear of the others, and out of the way of the primary target', async () => {
    const { simulator, objects, physics } = await open({ agents, assets });
    const target = simulator.addObject({ name: 'mug', position: [0, 0.1, 0], semanticId: 9 });
    const pixelsOfTarget = () => {
      simulator.reset();
      return simulator.semanticImage(EYE).filter((id) => id === target).length;
    };
    const alone = pixelsOfTarget();
    simulator.addObject({ name: 'cube', position: [-0.01, 0.1, 0.3], primaryTarget: target });
    expect(pixelsOfTarget()).toBe(alone);
    expect(objects.get('cubeSolid:0').position[0]).toBeLessThan(-0.1);
    simulator.addObject({ name: 'cube', position: [0, 0.1, 0], avoidObjects: true });
    const beside = objects.get('cubeSolid:1');
    expect(physics.contactTest(beside)).toBe(false);
    expect(beside.position[0] - 0.1 - mug.bounds.max[0]).toBeLessThan(0.02);
    expect(() => simulator.addObject({ name: 'cube', primaryTarget: 5 })).toThrow('semantic id 5');
  });
});

it.for(['bowl', 'dice', 'strawberry'])(
  'a scanned %s comes to rest on the table',
  async (name, context) => {
    const prefab = await loadPrefab(join(realData(context, 'ycb'), name, 'textured.obj'), {
      up: 'z',
    });
    const random = new Random(3);
    for (let drop = 0; drop < 2; drop++) {
      const { objects, physics } = await open();
      const rotation = fromEuler([0, 0, 0].map(() => random.uniform(0, 360)));
      const object = objects.add(prefab, {
        position: [0, 0.25, 0],
        rotation,
        motionType: 'dynamic',
      });
      expect(physics.settle(10)).toBe(true);
      expect(Math.abs(lowestPoint(object))).toBeLessThan(3e-4);
    }
  },
);
