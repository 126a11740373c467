import { expect, test } from 'vitest';
import { fromEuler } from '../../../frameworks/geometry/rotation.js';
import { withChangeFilter } from '../../../frameworks/sensors/change-filter.js';
import { stateWith } from '../cmp/states.js';

const at = (x, changes = {}) => stateWith({ location: [x, 0, 0], ...changes });
const having = (nonMorphologicalFeatures) => stateWith({ nonMorphologicalFeatures });

/** A mark for each State: + if it passed. A frame is a State, or a State and its context. */
function passes(thresholds, frames) {
  const module = withChangeFilter({ id: 'patch', step: (state) => state }, thresholds);
  const marks = frames.map((frame) => {
    const [state, context] = [frame].flat();
    const result = module.step(state, { motorOnly: false, attending: false, ...context });
    expect(result.with({ useState: state.useState })).toEqual(state);
    return result.useState ? '+' : '-';
  });
  return marks.join('');
}

test('distance is measured from the last State that passed', () => {
  expect(
    passes(
      { distance: 10 },
      [0, 6, 10, 11, 17, 0].map((x) => at(x)),
    ),
  ).toBe('+--+-+');
});

test('without thresholds only the first passes', () => {
  expect(passes({}, [at(0), at(100)])).toBe('+-');
});

test('a State passes after enough were held back', () => {
  expect(
    passes(
      { nSteps: 2, distance: 1 },
      [0, 0, 0, 0, 0, 5, 5, 5, 5].map((x) => at(x)),
    ),
  ).toBe('+--+-+--+');
});

test('the normal counts, and a spin about it does not', () => {
  const turned = (angles) =>
    at(0).transformed({ position: [0, 0, 0], rotation: fromEuler(angles) });
  const frames = [
    [0, 0, 0],
    [0, 0, 90],
    [44, 0, 0],
    [46, 0, 0],
  ].map(turned);
  expect(passes({ normalAngle: Math.PI / 4 }, frames)).toBe('+--+');
});

test('hue is circular, and each component has its own threshold', () => {
  const colors = [
    [0.98, 0, 0],
    [0.03, 0.4, 0],
    [0.1, 0, 0],
    [0.1, 0.95, 0],
    [0.1, 0.95, 0.25],
  ];
  expect(
    passes(
      { features: { hsv: [0.1, 0.5, 0.2] } },
      colors.map((hsv) => having({ hsv })),
    ),
  ).toBe('+-+++');
});

test('one threshold serves a number or a whole list, and a missing feature never fires', () => {
  const frames = [{ k: [0, 0], d: 0 }, { k: [1, -2], d: 0.5 }, { k: [0, 3], d: 0 }, { d: 1.5 }, {}];
  expect(passes({ features: { k: 2, d: 1 } }, frames.map(having))).toBe('+-++-');
});

test('unusable and motor-only States leave no trace', () => {
  const unusable = at(50, { useState: false });
  const frames = [unusable, at(0), unusable, [unusable, { motorOnly: true }], at(0), at(0), at(0)];
  expect(passes({ distance: 1, nSteps: 2 }, frames)).toBe('-+----+');
});

test('attention lets a usable State through, and it becomes the reference', () => {
  const attending = { attending: true };
  const frames = [at(0), [at(8), attending], at(12), [at(0, { useState: false }), attending]];
  expect(passes({ distance: 10 }, frames)).toBe('++--');
});
