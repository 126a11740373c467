import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import {
  Configuration,
  loadHabitatConfig,
  loadPrefab,
  loadScene,
  loadSceneDataset,
  lookAt,
  saveHabitatConfig,
  Simulator,
  staticTriangles,
} from '../../../experiments/simulator.js';
import { boundsOf } from '../../../frameworks/geometry/vector.js';
import { InputError } from '../../../frameworks/input/input-error.js';
import { TemplateManager } from '../../../frameworks/simulator/scenes/template-manager.js';
import { expectClose } from '../geometry/close.js';
import { realData, scratchFolder } from '../../support/files.js';
import { boxObj, filesOf } from './scene-files.js';

const BRICK = boxObj([1, 2, 3], [2, 4, 7]);
const Z_UP = { up: [0, 0, 1], front: [0, 1, 0] };
const quiet = { warn: () => {} };

function expectBounds(scene, min, max, tolerance = 1e-5) {
  const bounds = boundsOf(staticTriangles(scene));
  expectClose([...bounds.min, ...bounds.max], [...min, ...max], tolerance);
}

function sceneWith(template, instance, top = {}) {
  const at = filesOf({
    'objects/brick.obj': BRICK,
    'objects/brick.object_config.json': { render_asset: 'brick.obj', ...template },
    'scenes/a.scene_instance.json': {
      ...top,
      object_instances: [{ template_name: 'brick', ...instance }],
    },
  });
  return loadScene(at('scenes/a.scene_instance.json'), quiet);
}

describe('an instance', () => {
  const COM = { translation_origin: 'COM' };
  // prettier-ignore
  it.each([
    ["places the asset's own origin", {}, { translation: [10, 0, 0] }, {}, [11, 2, 3], [12, 4, 7]],
    ['or its centre of mass', {}, { translation: [10, 0, 0] }, COM, [9.5, -1, -2], [10.5, 1, 2]],
    ["overrides the scene's choice", {}, { translation_origin: 'asset_local' }, COM, [1, 2, 3], [2, 4, 7]],
    ['keeps the origin for a COM of zeros', { COM: [0, 0, 0] }, COM, {}, [1, 2, 3], [2, 4, 7]],
    ['scales a given COM', { COM: [1, 2, 3], scale: [2, 1, 1] }, COM, {}, [0, 0, 0], [2, 2, 4]],
    ['turns upright, then scales', { ...Z_UP, scale: [1, 10, 1] }, {}, {}, [1, 30, -4], [2, 70, -2]],
    ['turns its front to −Z', { front: [1, 0, 0] }, {}, {}, [3, 2, -2], [7, 4, -1]],
    ['multiplies all three scales', { scale: [2, 1, 1] }, { uniform_scale: 3, non_uniform_scale: [1, 1, 2] }, {}, [6, 6, 18], [12, 12, 42]],
    ['applies its units', { units_to_meters: 0.01 }, {}, {}, [0.01, 0.02, 0.03], [0.02, 0.04, 0.07]],
    ['reads a rotation as w, x, y, z', {}, { rotation: [0, 0, 1, 0] }, {}, [-2, 2, -7], [-1, 4, -3]],
    ['collides by its collision mesh', { collision_asset: 'cubeSolid', collision_asset_size: [1, 2, 3] }, {}, {}, [-1, -2, -3], [1, 2, 3]],
  ])('%s', async (_, template, instance, top, min, max) => {
    expectBounds(await sceneWith(template, instance, top), min, max);
  });

  it('is drawn where it is placed, with its semantic id and merged user values', async () => {
    const scene = await sceneWith(
      { COM: [0, 1, 0], scale: [1, 1, 2], semantic_id: 7, user_defined: { a: 1, b: 1 } },
      { motion_type: 'kinematic', user_defined: { b: 2 } },
    );
    const simulator = new Simulator({ scene });
    const { depth, semantic } = simulator.photograph(lookAt([1.5, 3, 20], [1.5, 3, 0]), {
      width: 1,
      height: 1,
    });
    expect([depth[0], semantic[0]]).toEqual([6, 7]);
    const brick = simulator.objects.get('brick');
    expect([brick.motionType, brick.position]).toEqual(['kinematic', [0, 1, 0]]);
    expect([brick.userDefined.get('a'), brick.userDefined.get('b')]).toEqual([1, 2]);
    expect(staticTriangles(scene)).toHaveLength(0);
  });
});

describe('a stage', () => {
  it('keeps its origin, takes up and units, and is seen from inside', async () => {
    const at = filesOf({
      'room.obj': BRICK,
      'room.navmesh': '',
      'room.stage_config.json': { render_asset: 'room.obj', ...Z_UP },
    });
    const scene = await loadScene(at('room.obj'));
    expectBounds(scene, [1, 2, 3], [2, 4, 7]);
    expect(scene.navmesh).toBe(at('room.navmesh'));
    expectBounds(
      await loadScene(at('room.obj'), { up: 'z', units: 'cm' }),
      [0.01, 0.03, -0.04],
      [0.02, 0.07, -0.02],
    );
    expectBounds(await loadScene(at('room.stage_config.json')), [1, 3, -4], [2, 7, -2]);
    expectBounds(await loadScene(at('room.stage_config.json'), { up: 'y' }), [1, 2, 3], [2, 4, 7]);
    const picture = new Simulator({ scene }).photograph(lookAt([1.5, 3, 6], [1.5, 3, 0]), {
      width: 1,
      height: 1,
    });
    expect(picture.depth[0]).toBe(3);
  });
});

describe('what is missing', () => {
  const at = () =>
    filesOf({
      'Meshes/Brick é.obj': BRICK,
      'lost.object_config.json': { render_asset: 'gone.glb' },
      'bare.object_config.json': {},
      'soft.object_config.json': Buffer.from(
        `\ufeff${JSON.stringify({ render_asset: 'meshes\\brick É.OBJ', collision_asset: 'gone.glb', up: [0, 0, 1] })}`,
        'utf16le',
      ),
      'a.scene_instance.json': {
        object_instances: [{ template_name: 'soft' }],
        articulated_object_instances: [{ template_name: 'fridge' }, { template_name: 'door' }],
        default_lighting: 'dusk',
      },
      'b.scene_instance.json': { object_instances: [{ template_name: 'sofy' }] },
    });

  it('is an error for a render mesh or a template', async () => {
    const path = at();
    await expect(loadPrefab(path('lost.object_config.json'))).rejects.toThrow(
      /lost.object_config.json: its render mesh ".*gone.glb" does not exist/,
    );
    await expect(loadPrefab(path('bare.object_config.json'))).rejects.toThrow('names no mesh');
    await expect(loadScene(path('b.scene_instance.json'))).rejects.toThrow(
      /b.scene_instance.json: .*Did you mean "soft"/,
    );
    await expect(loadScene(path('none.glb'))).rejects.toThrow('none.glb does not exist');
    await expect(loadScene(path('soft.object_config.json'))).rejects.toThrow('kind "object"');
  });

  it('is a warning for anything else', async () => {
    const warnings = [];
    const scene = await loadScene(at()('a.scene_instance.json'), {
      warn: (text) => warnings.push(text),
    });
    expectBounds(scene, [1, 2, 3], [2, 4, 7]);
    expect(warnings).toEqual(
      [
        /skipped: "fridge", "door"/,
        /gone.glb.*render mesh serves/,
        /not at right angles/,
        /no lighting setup "dusk"/,
      ].map((each) => expect.stringMatching(each)),
    );
  });
});

it('warns when it has to guess the code page of a config', () => {
  const at = filesOf({ 'a.json': Buffer.from('{"name": "café"}', 'latin1') });
  const warnings = [];
  const config = loadHabitatConfig(at('a.json'), { warn: (text) => warnings.push(text) });
  expect([config.get('name'), warnings]).toEqual([
    'café',
    [expect.stringContaining('Windows-1252')],
  ]);
});

describe('names', () => {
  it('prefer an exact match, and are refused when they fit several', () => {
    const templates = new TemplateManager('template');
    for (const name of ['a/armchair', 'a/chair', 'a/lamp', 'b/lamp'])
      templates.register(`${name}.object_config.json`, new Configuration().set('name', name));
    const found = ['chair', 'ARM', 'b/lamp', 'a\\lamp.object_config.json'].map((name) =>
      templates.get(name).get('name'),
    );
    expect(found).toEqual(['a/chair', 'a/armchair', 'b/lamp', 'a/lamp']);
    for (const name of ['hair', 'lamp'])
      expect(() => templates.get(name)).toThrow('fits 2 templates');
    templates.get('chair').set('name', 'changed');
    expect(templates.get('chair').get('name')).toBe('a/chair');
    templates.remove('chair');
    expect(templates.handles('chair')).toEqual(['a/armchair.object_config.json']);
  });

  it('find rigid objects too, and a scene outlasts the objects of an episode', async () => {
    const [cube, cone] = await Promise.all(
      ['cubeSolid', 'coneSolid'].map((name) => loadPrefab(name)),
    );
    const simulator = new Simulator({ assets: () => cone });
    const [first, second] = [simulator.objects.add(cube), simulator.objects.add(cube)];
    expect(simulator.addObject({ name: 'cone' })).toBe(102);
    expect(simulator.objects.get('cubeSolid:1')).toBe(second);
    expect(() => simulator.objects.get('cubeSolid')).toThrow('fits 2 objects');
    simulator.objects.remove(second);
    simulator.removeAllObjects();
    expect(simulator.objects.all()).toEqual([first]);
  });
});

it.each([
  ['capsule3DSolid', 0.175],
  ['capsule3DSolid_hemiRings_4_cylRings_1_segments_12_halfLen_3.25_useTexCoords_false', 0.425],
  ['coneSolid', 0.125],
  ['cubeSolid', 0.1],
  ['cylinderSolid', 0.1],
  ['icosphereSolid_subdivs_2', 0.1],
  ['uvSphereSolid', 0.1],
])('the primitive %s is closed, and of its size', async (name, half) => {
  const prefab = await loadPrefab(name);
  expectBounds(
    { objects: [{ prefab, placement: { motionType: 'static' } }] },
    [-0.1, -half, -0.1],
    [0.1, half, 0.1],
  );
  expect(new Set(prefab.asset.surface.outward)).toEqual(new Set([1]));
});

it('refuses a primitive that would not fit in memory', async () => {
  await expect(loadPrefab('icosphereSolid_subdivs_30')).rejects.toThrow('subdivs must be');
});

it('layers a data set: defaults, then the file, then a modified copy', async () => {
  const warnings = [];
  const at = filesOf({
    'x1/brick.obj': BRICK,
    'x1/brick.object_config.json': { mass: 3 },
    'x1/._brick.object_config.json': 'resource fork',
    'set.scene_dataset_config.json': {
      objects: {
        default_attributes: {
          mass: 2,
          margin: 0.5,
          render_asset: '%%CONFIG_NAME_AS_ASSET_FILENAME%%.obj',
        },
        paths: { '.json': ['x?/*', 'nowhere'] },
        configs: [
          {
            original_file: 'x1/brick.object_config.json',
            template_handle: 'heavy',
            attributes: { mass: 4 },
          },
        ],
      },
    },
  });
  const { objects } = loadSceneDataset(at('set.scene_dataset_config.json'), {
    warn: (text) => warnings.push(text),
  });
  saveHabitatConfig(at('out/copy.object_config.json'), objects.get('heavy'));
  expect(JSON.parse(readFileSync(at('out/copy.object_config.json'), 'utf8'))).toEqual({
    render_asset: '../x1/brick.obj',
    margin: 0.5,
    mass: 4,
  });
  expect(objects.get('brick').get('mass')).toBe(3);
  expect(objects.handles('x1')).toHaveLength(1);
  expect(warnings).toEqual([expect.stringContaining('no objects are at "nowhere"')]);
});

describe("Habitat's own files", () => {
  const configsIn = (folder) =>
    readdirSync(folder, { recursive: true })
      .filter((name) => name.endsWith('.json') && name !== 'expected.json')
      .map((name) => join(folder, name));

  it('all save elsewhere and reload equal', (context) => {
    const files = configsIn(realData(context, 'scenes'));
    const folder = scratchFolder();
    expect(files.length).toBeGreaterThan(30);
    for (const file of files) {
      const config = loadHabitatConfig(file, { warn: (text) => expect.fail(text) });
      saveHabitatConfig(join(folder, basename(file)), config);
      expect(loadHabitatConfig(join(folder, basename(file))).equals(config), file).toBe(true);
      const keysOf = (path) => Object.keys(JSON.parse(readFileSync(path, 'utf8'))).sort();
      expect(keysOf(join(folder, basename(file)))).toEqual(keysOf(file));
    }
  });

  it('load their meshes, unless the render mesh is really missing', async (context) => {
    const files = configsIn(realData(context, 'scenes')).filter(
      (file) => /(object|stage)_config/.test(file) && !/ycb|dataset_tests/.test(file),
    );
    for (const file of files) {
      const mesh = resolve(dirname(file), JSON.parse(readFileSync(file, 'utf8')).render_asset);
      const loading = (file.includes('stage_config') ? loadScene : loadPrefab)(file, quiet);
      if (existsSync(mesh)) await loading;
      else await expect(loading).rejects.toThrow(InputError);
    }
  });

  it('give the bounds and the layered values that they state', async (context) => {
    const assets = join(realData(context, 'scenes'), 'habitat-configs/test_assets');
    const room = await loadScene(join(assets, 'scenes/simple_room.stage_config.json'));
    expectBounds(room, [-5.247, -0.0614, -5.4486], [5.2798, 2.1535, 5.3979], 2e-4);
    const dataset = loadSceneDataset(
      join(assets, 'dataset_tests/dataset_0/test_dataset_0.scene_dataset_config.json'),
    );
    const masses = ['object0', 'dataset_test_object1', 'object2', 'slick', 'new_test'].map((name) =>
      dataset.objects.get(name).get('mass'),
    );
    expect(masses).toEqual([9, 0.038, 10, 3.5, 1.1]);
    expect(dataset.stages.handles()).toHaveLength(6);
    const scene = await loadScene('dataset_test_scene', { dataset });
    expectBounds(
      { ...scene, objects: [] },
      [-8.8988, 1.4069, -6.6988],
      [11.0988, 3.278, 13.2988],
      2e-4,
    );
    expect(scene.lights).toHaveLength(12);
    expect(scene.lights[0].vector).toEqual([1.5, 0.1, 1.5]);
  });
});
