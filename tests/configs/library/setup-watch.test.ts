import { expect, it, vi } from 'vitest';
import { compose, createMonty, fromEuler, lookAt, surfaceState } from '../../../configs/index.js';
import { AT_REST, meet, runEpisode, solidsModel } from './robots.js';

const CAMERA = { agent: { type: 'distant', range: 0.15 } };
const LEARNING = { label: 'new' };

function warningsOf(sense, options, config = {}) {
  const warnings = [];
  const warn = (text) => warnings.push(text);
  const episodes = { maxTotalSteps: 150 };
  runEpisode(createMonty({ ...config, episodes }, solidsModel(), { warn }), sense, options);
  return warnings.join('\n');
}

/** The same probe, with each contact's point, normal and colour changed. */
const altered = (sense, change) => (move) => {
  const reading = sense(move);
  const state = reading?.state ?? reading;
  if (!state?.location) return reading;
  return { state: surfaceState(...change(state.location, state.normal)), pose: reading.pose };
};
const times = (vector, factor) => vector.map((value) => factor * value);
const inward = (point, normal) => [point, times(normal, -1)];

it.each(['slab', 'bracket', 'ball'])('says nothing of a sound probe or camera at a %s', (name) => {
  for (const options of [undefined, LEARNING]) {
    expect(warningsOf(meet(name, 1).probe, options)).toBe('');
    expect(warningsOf(meet(name, 1).camera, options, CAMERA)).toBe('');
  }
});

it.each(['slab', 'ball'])('says nothing of a %s that a sound camera finds unknown', (name) => {
  const [module] = solidsModel().modules;
  const objects = module.objects.filter((each) => (each.name === 'ball') !== (name === 'ball'));
  const warn = vi.fn();
  const monty = createMonty(CAMERA, { modules: [{ ...module, objects }] }, { warn });
  expect(runEpisode(monty, meet(name, 1).camera).verdict.terminalState).toBe('no_match');
  expect(warn).not.toHaveBeenCalled();
});

it('names a probe that gives no hypothesis', () => {
  const { anywhere } = meet('ball', 0);
  let steps = 0;
  const sense = () => anywhere().with({ useState: steps++ === 0 });
  expect(warningsOf(sense)).toContain('100 steps have given no hypothesis');
});

it.each([
  ['reports', (pose) => pose],
  ['reports and obeys', (pose, flip) => compose(pose, flip)],
])('names an optical frame, if the camera %s poses in it', (_, obeyed) => {
  const { photograph } = meet('ball', 0, AT_REST);
  const flip = { position: [0, 0, 0], rotation: fromEuler([180, 0, 0]) };
  const sense = (move) => {
    const image = photograph(move ? obeyed(move.pose, flip) : lookAt([0, 0.1, 0.1], [0, 0, 0]));
    return { ...image, pose: compose(image.pose, flip) };
  };
  expect(warningsOf(sense, undefined, CAMERA)).toContain('optical frame');
});

it.each([undefined, LEARNING])('names inward normals and millimetres, with %j', (options) => {
  for (const name of ['ball', 'slab']) {
    const { probe, anywhere } = meet(name, 0, AT_REST);
    const first = anywhere();
    const fromOnePlace = (move) => (move ? probe(move) : first);
    for (const sense of [probe, fromOnePlace]) {
      expect(warningsOf(altered(sense, inward), options)).toMatch(/normals.* point out of/);
    }
    const inMillimetres = altered(fromOnePlace, (point, normal) => [times(point, 1000), normal]);
    expect(warningsOf(inMillimetres, options)).toContain('millimetres');
  }
});

it('names inward normals that are learned without following a move', () => {
  const sense = altered(meet('slab', 0).anywhere, inward);
  expect(warningsOf(sense, LEARNING)).toContain('negate them');
});

it('names colours that are all 0 or 1', () => {
  const painted = (rgb) => altered(meet('ball', 0).probe, (point, normal) => [point, normal, rgb]);
  expect(warningsOf(painted([1, 0, 0]), LEARNING)).toContain('multiply them by 255');
  expect(warningsOf(painted([2, 0, 0]), LEARNING)).toBe('');
});
