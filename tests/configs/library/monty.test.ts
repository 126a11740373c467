import { afterEach, describe, expect, it, vi } from 'vitest';
import {
  compose,
  createLearningModule,
  createMonty,
  decodeModel,
  encodeModel,
  fromEuler,
  GoalState,
  InputError,
  lookAt,
  prepareModel,
  Random,
  surfaceState,
} from '../../../configs/index.js';
import { applyAction } from '../../../frameworks/embodiment/kinematics.js';
import { distance } from '../../../frameworks/geometry/vector.js';
import { buildSurfaceIndex } from '../../../frameworks/registration/surface-index.js';
import { expectClose } from '../../frameworks/geometry/close.js';
import { AT_REST, meet, NAMES, runEpisode, solidsModel } from './robots.js';

vi.mock('../../../frameworks/registration/surface-index.js', { spy: true });

const CAMERA = { agent: { type: 'distant', range: 0.15 } };
const TOP = surfaceState([0, 0.012, 0], [0, 1, 0]);

function expectRecognised(monty, robotFor, names = NAMES) {
  for (const [seed, object] of names.entries()) {
    const world = meet(object, seed);
    const { verdict } = runEpisode(monty, robotFor(world));
    expect(verdict).toMatchObject({ terminalState: 'match', mostLikely: { object } });
    if (object === 'bracket')
      expect(world.errorOf(verdict.mostLikely.objectToBody)).toBeLessThan(0.005);
  }
}

/** A Monty whose module always wants one place, and a list of what that module is given. */
function spied(config = {}) {
  const inputs = [];
  const goal = new GoalState({
    location: [0.02, 0.012, 0],
    poseVectors: [[0, -1, 0], null, null],
    senderId: 'LM_0',
  });
  const learning = ({ builtIn }) => ({
    ...builtIn(),
    matchingStep: (input) => inputs.push(input) && input.states[0].useState,
    proposeGoal: () => goal,
  });
  const monty = createMonty(config, solidsModel(), { plugins: { learning } });
  return { monty, goal, last: () => inputs.at(-1) };
}

describe('recognising', () => {
  const onConsole = vi.spyOn(console, 'warn');
  afterEach(() => expect(onConsole.mock.calls.splice(0)).toEqual([]));

  it.each(
    Object.entries({
      'follows every move': (world) => world.probe,
      'gives no poses': (world) => (move) => {
        const reading = world.probe(move);
        return reading?.state ?? reading;
      },
      'ignores every move': (world) => world.anywhere,
      'refuses half the moves': (world) => (move) =>
        move && world.random.chance(0.5) ? null : world.probe(move),
      'cannot probe upwards': (world) => (move) =>
        move && move.to[1] > move.from[1] + 0.01 ? null : world.probe(move),
    }),
  )('names and places solids by a probe that %s', (_, robotFor) => {
    expectRecognised(createMonty({}, solidsModel()), robotFor);
  });

  it('does so by a camera that misses its poses, with a model made by touch', () => {
    const lens = { width: 48, height: 40, intrinsics: { fx: 150, fy: 156, cx: 22.3, cy: 20.9 } };
    const sloppy =
      ({ camera, photograph, random }) =>
      (move) => {
        const error = {
          position: random.normalVector(0.005),
          rotation: fromEuler(random.normalVector(2)),
        };
        return move ? photograph(compose(move.pose, error), lens) : camera();
      };
    expectRecognised(createMonty(CAMERA, solidsModel()), sloppy);
  });

  it('saccades over the image of a camera that never moves', () => {
    const world = meet('bracket', 0, AT_REST);
    const lens = { width: 100, height: 80, intrinsics: { fx: 160, fy: 160, cx: 50, cy: 40 } };
    const image = world.photograph(lookAt([-0.05, 0.12, 0.12], [0, 0, 0]), lens);
    const { verdict } = runEpisode(createMonty(CAMERA, solidsModel()), () => image);
    expect(verdict).toMatchObject({ terminalState: 'match', mostLikely: { object: 'bracket' } });
    expect(world.errorOf(verdict.mostLikely.objectToBody)).toBeLessThan(0.005);
  });

  it('gives no answer to a robot that is stuck', () => {
    const config = { sensor: { filter: null }, episodes: { maxTotalSteps: 150 } };
    const summary = runEpisode(createMonty(config, solidsModel()), () => TOP);
    expect(summary).toMatchObject({ steps: 150, verdict: { terminalState: null } });
  });

  it('lets a finger and an eye on two agents vote', () => {
    const heard = new Set();
    const learning = ({ builtIn, id }) => {
      const module = builtIn();
      return { ...module, receiveVotes: (votes) => heard.add(id) && module.receiveVotes(votes) };
    };
    const config = {
      agents: [
        { id: 'hand', sensors: [{ id: 'finger' }] },
        { id: 'head', ...CAMERA.agent, sensors: [{ id: 'eye' }] },
      ],
      modules: [
        { id: 'touch', inputs: ['finger'], votesFrom: ['sight'] },
        { id: 'sight', inputs: ['eye'], votesFrom: ['touch'] },
      ],
      episodes: { minLmsMatch: 2 },
    };
    const monty = createMonty(config, solidsModel(), { plugins: { learning } });
    const both = (world) => (_, step) => {
      const moveOf = (id) => step?.moves.find(({ sensorId }) => sensorId === id);
      return { finger: world.probe(moveOf('finger')), eye: world.camera(moveOf('eye')) };
    };
    expectRecognised(monty, both, ['bracket']);
    expect([...heard].sort()).toEqual(['sight', 'touch']);
    monty.startEpisode();
    expect(() => monty.step(TOP)).toThrow('name each reading, as in { finger: reading }');
    expect(() => monty.step({ eyes: null })).toThrow('Did you mean "eye"?');
  });

  it('repeats itself for one seed', () => {
    const run = (seed) => runEpisode(createMonty({ seed }, solidsModel()), meet('slab', 1).probe);
    expect(run(1)).toEqual(run(1));
    expect(run(2)).not.toEqual(run(1));
  });
});

describe('what counts as evidence', () => {
  it('turns a goal into a stretch to probe, and into actions that lead there', () => {
    const { monty, goal } = spied({ agent: { range: 0.01, reach: 0.04 } });
    const { move, actions, goals } = monty.step(TOP);
    expect(move.goal).toBe(goal);
    expect(goals).toEqual([{ agentId: 'agent_id_0', sensorId: 'patch', goal }]);
    expectClose(
      [...move.from, ...move.target, ...move.to],
      [0.02, 0.022, 0, 0.02, 0.012, 0, 0.02, -0.018, 0],
    );
    expectClose(actions.reduce(applyAction, { ...AT_REST, sensors: {} }).position, move.from);
  });

  it('is a stretch that was probed, as far as it was, and none that was not', () => {
    const { monty, last } = spied();
    const { move } = monty.step(TOP);
    const emptyAfter = (reading) => {
      expect(monty.step(reading).move.goal).toBe(move.goal);
      return last().attempt && distance(last().attempt.from, last().attempt.to);
    };
    expect(emptyAfter({ miss: true })).toBeCloseTo(0.05);
    expectClose(last().attempt.from, [0.02, 0.037, 0]);
    expect(emptyAfter({ miss: true, distance: 0.03 })).toBeCloseTo(0.03);
    expect(emptyAfter(null)).toBeUndefined();
    expect(emptyAfter({ miss: true, pose: lookAt([1, 0, 0], [0, 0, 0]) })).toBeUndefined();
    expect(emptyAfter(surfaceState([0.02, 0.012, 0], [0, 1, 0]))).toBe(0);
    expect(emptyAfter(surfaceState([-0.03, 0.012, 0], [0, 1, 0]))).toBeUndefined();
    expect(last().states[0].useState).toBe(true);
  });

  it('is the space before whatever a camera sees, but not a hole in its depths', () => {
    const { monty, last } = spied(CAMERA);
    const { pose } = monty.step(TOP).move;
    const emptyAfter = (metres, mask) => {
      const depth = new Float32Array(81).fill(metres);
      monty.step({ width: 9, height: 9, hfov: 10, depth, mask, pose });
      expect(last().states[0].onObject).toBe(false);
      return distance(last().attempt.from, last().attempt.to);
    };
    expect([emptyAfter(0), emptyAfter(NaN)]).toEqual([0, 0]);
    expect(emptyAfter(Infinity)).toBeCloseTo(0.3);
    expect(emptyAfter(0.08, new Uint8Array(81))).toBeCloseTo(0.08);
  });

  it('never sends a probe in search of an object that it has not found', () => {
    const monty = createMonty({}, solidsModel());
    for (const reading of [null, { miss: true }, { miss: true, pose: AT_REST }])
      expect(monty.step(reading)).toMatchObject({ done: false, moves: [], actions: [] });
    expect(monty.step(TOP).states.get('patch').useState).toBe(true);
  });
});

describe('learning', () => {
  it('gives a model that lies on the object, and survives its bytes', () => {
    const model = decodeModel(encodeModel(solidsModel()), 'the model');
    expect(model.modules[0].objects.map(({ name }) => name)).toEqual(NAMES);
    const [{ count, locations }] = model.modules[0].objects[2].channels.values();
    expect(count).toBeGreaterThan(900);
    for (let at = 0; at < 3 * count; at += 3)
      expect(Math.hypot(...locations.subarray(at, at + 3))).toBeCloseTo(0.03, 4);
    expectRecognised(createMonty({}, model), (world) => world.probe, ['bracket']);
  });

  it('starts a model for each new object, and extends it when that comes back', () => {
    const monty = createMonty({ episodes: { exploratorySteps: 500 } });
    const summaries = ['bracket', 'ball', 'bracket'].map((name, seed) =>
      runEpisode(monty, meet(name, seed).probe, { learn: true }),
    );
    expect(summaries.map(({ learned, verdict }) => [learned, verdict.terminalState])).toEqual([
      ['new_object0', 'no_match'],
      ['new_object1', 'no_match'],
      ['new_object0', 'match'],
    ]);
    expect(monty.model().modules[0].objects).toHaveLength(2);
  });

  it('learns at endEpisode alone, and says so', () => {
    const warn = vi.fn();
    const monty = createMonty({}, undefined, { warn });
    monty.startEpisode({ label: 'dropped' });
    monty.step(TOP);
    expect(() => monty.model()).toThrow('Call endEpisode first');
    monty.startEpisode({ label: 'kept' });
    expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('taught nothing'));
    monty.step(TOP);
    expect(monty.endEpisode()).toMatchObject({ learned: 'kept', steps: 1 });
    expect(monty.model().modules[0].objects).toMatchObject([{ name: 'kept' }]);
    expect(() => monty.step(TOP)).toThrow('Call startEpisode');
    expect(() => monty.startEpisode({ label: 'kept' })).toThrow('say where it is now');
  });

  it("tells twins apart by a feature of the caller's own", () => {
    const monty = createMonty({
      learning: { features: { hardness: { errors: [0.05] } } },
      episodes: { exploratorySteps: 300 },
    });
    const feel =
      (hardness, { anywhere }) =>
      () => {
        const { location, normal } = anywhere();
        return surfaceState(location, normal, null, { features: { hardness } });
      };
    const twins = Object.entries({ sponge: 0.1, steel: 0.9 });
    for (const [label, hardness] of twins)
      runEpisode(monty, feel(hardness, meet('ball', 0, AT_REST)), { label });
    for (const [object, hardness] of twins)
      expect(runEpisode(monty, feel(hardness, meet('ball', 1))).verdict).toMatchObject({
        terminalState: 'match',
        mostLikely: { object },
      });
  });
});

it('builds no index after prepareModel', () => {
  const model = decodeModel(encodeModel(solidsModel()), 'the model');
  const learning = { locationError: 0.0015 };
  buildSurfaceIndex.mockClear();
  prepareModel(model, { learning });
  expect(buildSurfaceIndex).toHaveBeenCalledTimes(3);
  runEpisode(createMonty({ learning }, model), meet('ball', 0).probe);
  createLearningModule(model.modules[0], learning).startEpisode({ random: new Random() });
  expect(buildSurfaceIndex).toHaveBeenCalledTimes(3);
});

it('warns of each method that the wiring needs and a module lacks', () => {
  const warn = vi.fn();
  const learning = ({ builtIn, id }) =>
    id === 'low'
      ? {
          ...builtIn(),
          sendVote: undefined,
          receiveVotes: undefined,
          output: undefined,
          proposeGoal: undefined,
        }
      : { ...builtIn(), output: undefined, sendVote: undefined };
  const modules = [
    { id: 'low', inputs: ['patch'], votesFrom: ['peer'] },
    { id: 'high', inputs: ['patch', 'low'] },
    { id: 'peer', inputs: ['patch'], votesFrom: ['low'] },
  ];
  createMonty({ modules }, undefined, { plugins: { learning }, warn });
  expect(
    warn.mock.calls.map(([text]) => /"(\w+)" has no (\w+)/.exec(text).slice(1).join('.')),
  ).toEqual(['low.sendVote', 'low.receiveVotes', 'low.output', 'low.proposeGoal', 'peer.sendVote']);
});

it('warns when a camera is kept beyond its reach', () => {
  const warn = vi.fn();
  const monty = createMonty({}, solidsModel(), { warn });
  const image = meet('ball', 0).camera();
  for (let step = 0; step < 50; step++) monty.step(image);
  expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('"agent.range"'));
});

const IMAGE = { width: 2, height: 2, hfov: 60, depth: [1, 1, 1, 1], pose: AT_REST };

it.each([
  [() => createMonty({ learning: { locationError: '2mm' } }), '"learning.locationError"'],
  [() => createMonty({ locationError: 0.002 }), 'Did you mean "learning.locationError"?'],
  [() => createMonty({ agent: { range: 0.2, reach: 0.1 } }), '"agent.reach" must be more'],
  [() => createMonty({ learning: { features: { warmth: 1 } } }), '"learning.features.warmth"'],
  [() => createMonty(solidsModel()), 'swapped'],
  [() => createMonty({ model: solidsModel() }), 'as its own argument'],
  [() => createMonty({}, 'my.monty'), 'loadModel'],
  [() => createMonty({ model: 'my.monty' }), 'loadModel'],
  [() => createMonty({ policy: { plugin: { path: 'p.ts' } } }), 'loads no files'],
  [() => createMonty({}, undefined, { plugin: {} }), 'Did you mean "plugins"?'],
  [() => createMonty({}, undefined, { plugins: { learning: () => ({}) } }), 'no "learned" method'],
  [() => createMonty().startEpisode({ lable: 'cup' }), 'Did you mean "label"?'],
  [() => createMonty().startEpisode({ label: { object: 'cup' } }), 'objectToBody must be a pose'],
  [() => createMonty(Promise.resolve({})), 'Await it'],
  [() => createMonty().step(Promise.resolve(TOP)), 'Await it'],
  [() => createMonty().startEpisode({ learn: 'no' }), 'true or false'],
  [() => prepareModel({ learning: {} }), 'the model first'],
  [() => createMonty().step(), 'a reading is a State'],
  [() => createMonty().step({ state: { location: [0, 0, 0] } }), 'surfaceState'],
  [() => createMonty().step({ miss: true, distance: -1 }), '"distance"'],
  [() => createMonty().step({ ...IMAGE, pose: undefined }), 'pose must be a pose'],
  [() => createMonty().step({ ...IMAGE, hfov: undefined }), '"intrinsics"'],
  [() => createMonty().step({ ...IMAGE, depth: new Uint16Array(4) }), 'must be metres'],
  [() => createMonty().step({ ...IMAGE, rgb: [0, 0, 0] }), '12 or 16 numbers'],
  [() => createMonty().step({ ...IMAGE, rgb: Array(4).fill([1, 0.5, 0, 255]).flat() }), 'by 255'],
  [() => createMonty().step({ ...IMAGE, at: [2, 0] }), '"at"'],
])('refuses wrong input %#', (call, message) => {
  expect(call).toThrow(InputError);
  expect(call).toThrow(message);
});
