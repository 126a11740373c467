import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { builtInBehind, usePlugin } from '../../../configs/assembly/plugins.js';
import * as monty from '../../../configs/index.js';
import {
  EnvironmentDataset,
  OmniglotEnvironment,
  Simulator,
} from '../../../experiments/simulator.js';
import { angleBetween, cross, distance, dot } from '../../../frameworks/geometry/vector.js';
import { expectClose } from '../../frameworks/geometry/close.js';
import { AT_REST, meet, runEpisode, solidsModel } from './robots.js';

const { createLearningModule, createSensorModule, InputError, Random, surfaceState } = monty;

function verdictOf(module, name) {
  const { anywhere, random } = meet(name, 3);
  module.startEpisode({ random });
  for (let step = 0; step < 40; step++) module.matchingStep({ states: [anywhere()] });
  return module.verdict();
}

describe('createLearningModule', () => {
  const learned = () => solidsModel().modules[0];

  it('heeds keys beyond the expected errors', () => {
    expect(verdictOf(createLearningModule(learned()), 'ball').terminalState).toBe('match');
    const patient = createLearningModule(learned(), { minReadings: 100 });
    expect(verdictOf(patient, 'ball').terminalState).toBe(null);
  });

  it.each([
    [{ locationError: '2mm' }, '"locationError": expected number'],
    [{ grid: { voxelSize: 0 } }, '"grid.voxelSize"'],
    [{ matcher: 'clasic' }, 'Did you mean "classic"?'],
    [{ features: { hardness: { errors: [] } } }, '"features.hardness.errors"'],
    ['precise', 'give an object'],
  ])('refuses %j', (options, message) => {
    expect(() => createLearningModule(undefined, options)).toThrow(InputError);
    expect(() => createLearningModule(undefined, options)).toThrow(message);
  });

  it('tells a model, or options, from what one module knows', () => {
    expect(() => createLearningModule(solidsModel())).toThrow('model.modules[0]');
    expect(() => createLearningModule({ locationError: 0.001 })).toThrow('options come second');
  });

  it('warns of unknown keys, on the console unless it has a handler, and works', () => {
    const warn = vi.fn();
    const options = { locationEror: 1, grid: { sise: 1 }, features: { hsvv: { errors: [1] } } };
    const module = createLearningModule(learned(), { ...options, warn });
    expect(warn.mock.calls.map(([text]) => /Did you mean "(\w+)"/.exec(text)[1]).sort()).toEqual([
      'hsv',
      'locationError',
      'size',
    ]);
    expect(verdictOf(module, 'ball').mostLikely.object).toBe('ball');
    const onConsole = vi.spyOn(console, 'warn').mockImplementation(() => {});
    createLearningModule(undefined, { id: 'mine' });
    expect(onConsole).toHaveBeenCalledOnce();
    onConsole.mockRestore();
  });

  describe.each([{}, { sdr: {} }])('with %j', (options) => {
    const [random, state] = [new Random(), surfaceState([0, 0, 0], [0, 1, 0])];

    it.each([
      ['matchingStep', state, '{ states: [state] }'],
      ['matchingStep', [state], '{ states: [state] }'],
      ['exploratoryStep', undefined, '{ states: [state] }'],
      ['exploratoryStep', { states: [null] }, 'must hold States'],
      ['startEpisode', 'cup', 'takes { random, label }'],
      ['startEpisode', { random, label: 'cup' }, '{ object, objectToBody }'],
      ['startEpisode', { label: { object: 'cup', objectToBody: {} } }, 'must be a pose'],
    ])('refuses a wrong %s (%#)', (method, given, message) => {
      const module = { ...createLearningModule(undefined, options) };
      expect(() => module[method](given)).toThrow(InputError);
      expect(() => module[method](given)).toThrow(message);
    });

    it('starts with no argument, and warns once of what is no State', () => {
      const warn = vi.fn();
      const module = createLearningModule(learned(), { ...options, warn });
      module.startEpisode();
      const { anywhere } = meet('ball', 3);
      for (let step = 0; step < 40; step++) module.matchingStep({ states: [anywhere(), {}] });
      expect(module.verdict().mostLikely.object).toBe('ball');
      expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('must hold States'));
    });
  });

  it('warns of a location error in millimetres, as a whole Monty does', () => {
    const warn = vi.fn();
    for (const locationError of [0.02, 2]) {
      createLearningModule(undefined, { locationError, warn });
      monty.createMonty({ learning: { locationError } }, undefined, { warn });
    }
    expect(warn.mock.calls).toEqual(Array(2).fill([expect.stringContaining('2 mm, give 0.002')]));
  });

  it('compares only the features that it is given', () => {
    const evidence = (features, color) => {
      const module = createLearningModule(undefined, { features });
      const { anywhere, random } = meet('ball', 0, AT_REST);
      const painted = (rgb, { location, normal } = anywhere()) => ({
        states: [surfaceState(location, normal, rgb)],
      });
      module.startEpisode({ random, label: { object: 'ball', objectToBody: AT_REST } });
      for (let step = 0; step < 300; step++) module.exploratoryStep(painted([255, 0, 0]));
      module.updateMemory();
      module.startEpisode({ random });
      for (let step = 0; step < 12; step++) module.matchingStep(painted(color));
      return module.evidenceByObject().get('ball');
    };
    expect(evidence({}, [0, 0, 255])).toBe(evidence({}, [255, 0, 0]));
    expect(evidence(undefined, [0, 0, 255])).toBeLessThan(evidence(undefined, [255, 0, 0]));
  });
});

describe("Monty's classes", () => {
  it.each(['EvidenceGraphLM', 'EvidenceSDRGraphLM', 'FeatureGraphLM', 'DisplacementGraphLM'])(
    'has a %s that conforms, even when spread',
    (name) => monty.checkLearningModule((learned) => ({ ...new monty[name](learned) })),
  );

  it('lets a subclass override a method, and call the one that it replaces', () => {
    class Modest extends monty.EvidenceSDRGraphLM {
      verdict() {
        return { ...super.verdict(), confidence: 0.25 };
      }
    }
    const module = { ...new Modest(solidsModel().modules[0], { sdr: { onBits: 7 } }) };
    expect(verdictOf(module, 'ball')).toMatchObject({ terminalState: 'match', confidence: 0.25 });
    expect(module.output().confidence).toBe(0.25);
    expect(module.output().feature('objectId')).toHaveLength(7);
  });

  it('keeps States in a buffer, and learns them into models and a memory', () => {
    const buffer = new monty.FeatureAtLocationBuffer();
    for (const x of [0.0001, 0.0003, 0.0105]) buffer.append([surfaceState([x, 0, 0], [0, 1, 0])]);
    const states = buffer.channels.get('patch');
    expectClose(
      [...new monty.GridObjectModel().extended(states).nodes.locations],
      [0.0002, 0, 0, 0.0105, 0, 0],
      1e-6,
    );
    expect(new monty.GraphObjectModel({ distance: 0.02 }).extended(states).nodes.count).toBe(1);
    const memory = new monty.GraphMemory();
    memory.learn('line', buffer.channels, AT_REST);
    expect(memory.get('line').channels.get('patch').count).toBe(2);
    expect(() => new monty.GridObjectModel({ size: -1 })).toThrow(InputError);
  });

  it('trains codes to the overlaps that evidence asks for', () => {
    const [targets, encoder] = [new monty.EvidenceSDRTargetOverlaps(), new monty.EncoderSDR()];
    targets.addEvidence(new Map(Object.entries({ cup: 10, mug: 5, fork: 0 })), 10);
    encoder.setObjects(new Set(['cup', 'mug', 'fork']));
    encoder.train(targets.pairs);
    const shared = encoder.sdrOf('cup').filter((bit) => encoder.sdrOf('mug').includes(bit));
    expect(Math.abs(shared.length - 41 / 2)).toBeLessThan(2);
  });

  it('traces a drawing through a dataset', async () => {
    const drawing = {
      width: 20,
      height: 20,
      ink: new Uint8Array(400).fill(1),
      strokes: [
        [
          [5, 10],
          [15, 10],
        ],
      ],
    };
    const environment = new OmniglotEnvironment({ drawings: () => drawing });
    environment.addObject({ name: 'dash' });
    const { observations } = await new EnvironmentDataset(environment).reset(new Random());
    expect(observations.agent_id_0.patch.depthImage().valid).toContain(1);
  });
});

describe('a sensor module', () => {
  const lens = { width: 90, height: 70, intrinsics: { fx: 500, fy: 520, cx: 41.4, cy: 37.8 } };

  it("finds a ball's surface, normal and curvature at any pixel, from any side", () => {
    const pixel = fc.tuple(fc.integer({ min: 15, max: 70 }), fc.integer({ min: 15, max: 55 }));
    const sensor = createSensorModule({ features: ['principalCurvatures', 'hsv'] });
    const check = (seed, at) => {
      const { photograph, camera, pose } = meet('ball', seed);
      const image = { ...photograph(camera().pose, lens), at };
      const state = sensor.sense(image);
      const outward = state.location.map((value, axis) => value - pose.position[axis]);
      expect(Math.hypot(...outward)).toBeCloseTo(0.03, 4);
      expect(angleBetween(outward, state.normal)).toBeLessThan(0.01);
      for (const k of state.feature('principalCurvatures'))
        expect(Math.abs(k + 1 / 0.03)).toBeLessThan(1.5);
      const [x, y, z] = monty.transformPoint(monty.invert(image.pose), state.location);
      expectClose([41.4 - (500 * x) / z, 37.8 + (520 * y) / z], at ?? [41.4, 37.8], 1e-4);
      expectClose(state.feature('hsv'), [20 / 160 / 6, 0.8, 200 / 255]);
    };
    fc.assert(fc.property(fc.nat(), fc.option(pixel, { nil: undefined }), check), {
      seed: 1,
      numRuns: 12,
    });
  });

  it('reports no colour without one, nothing beyond reach, and no repeat through a filter', () => {
    const image = { ...meet('ball', 0).camera(), rgb: undefined };
    const eye = new monty.HabitatDistantPatchSM({ id: 'eye' });
    expect(Object.keys(eye.sense(image).nonMorphologicalFeatures)).toEqual([
      'principalCurvaturesLog',
    ]);
    expect(eye.sense(image)).toMatchObject({ useState: true, senderId: 'eye' });
    expect(new monty.HabitatSurfacePatchSM().sense(image).onObject).toBe(false);
    expect(eye.step(image)).toEqual(eye.sense(image));
    expect(eye.sense({ ...image, mask: Array(31 * 31).fill(false) }).onObject).toBe(false);
    const filter = new monty.FeatureChangeSM();
    expect([filter.sense(image).useState, filter.sense(image).useState]).toEqual([true, false]);
    expect(() => createSensorModule({ features: ['hsvv'] })).toThrow('Did you mean "hsv"?');
  });

  it('is not needed for a point and a normal', () => {
    const point = Float64Array.of(1, 2, 3);
    const state = surfaceState(point, [0, 3, 4], [0, 255, 0]);
    point.fill(0);
    const [normal, first, second] = state.poseVectors;
    expect(state.location).toEqual([1, 2, 3]);
    expectClose([...normal, ...state.feature('hsv')], [0, 0.6, 0.8, 1 / 3, 1, 1]);
    expect([dot(normal, first), distance(cross(normal, first), second)].map(Math.abs)).toEqual([
      0, 0,
    ]);
    for (const wrong of [
      [
        [0, 0],
        [0, 1, 0],
      ],
      [point, point],
      [point, [0, 1, 0], [0, 0, 256]],
      [point, [0, 1, 0], null, { confidence: 2 }],
      [point, [0, 1, 0], [0.8, 0.2, 1]],
      [point, [0, 1, 0], null, { hardness: 1 }],
    ])
      expect(() => surfaceState(...wrong)).toThrow(InputError);
  });
});

describe('a plug-in that spreads the built-in part', () => {
  it('changes nothing but the method that it writes', () => {
    const calls = { sensor: 0, learning: 0, policy: 0 };
    const counting =
      (kind, method) =>
      ({ builtIn }) => {
        const part = builtIn();
        return { ...part, [method]: (...given) => ++calls[kind] && part[method](...given) };
      };
    const spread = ({ builtIn }) => ({ ...builtIn() });
    const run = (plugins) => runEpisode(createMontyWith(plugins), meet('bracket', 2).probe);
    const createMontyWith = (plugins) => monty.createMonty({}, solidsModel(), { plugins });
    const plain = run({});
    expect(run({ sensor: spread, learning: spread, policy: spread })).toEqual(plain);
    const [sensor, policy] = [counting('sensor', 'step'), counting('policy', 'step')];
    expect(run({ sensor, policy, learning: counting('learning', 'proposeGoal') })).toEqual(plain);
    expect(calls.sensor).toBe(plain.steps);
    expect(Math.min(calls.learning, calls.policy)).toBeGreaterThan(0);
  });

  it('keeps getters live, unless it replaces them, and leads back to the simulator', () => {
    class Growing extends Simulator {
      #steps = 0;
      get steps() {
        return this.#steps;
      }
      get label() {
        return 'built in';
      }
      step(actions) {
        this.#steps++;
        return super.step(actions);
      }
    }
    const make = ({ builtIn }) => ({ ...builtIn(), label: 'mine' });
    const world = usePlugin(
      'environment',
      { path: 'p', options: {}, make },
      { builtIn: () => new Growing() },
    );
    world.step([]);
    expect(world).toMatchObject({ steps: 1, label: 'mine' });
    expect(builtInBehind(world)).toBeInstanceOf(Growing);
  });
});
