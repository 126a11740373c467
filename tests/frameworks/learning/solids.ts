import { Random } from '../../../frameworks/geometry/random.js';
import { fromEuler } from '../../../frameworks/geometry/rotation.js';
import { range } from '../../../frameworks/geometry/scalar.js';
import { add, normalize, scale } from '../../../frameworks/geometry/vector.js';
import { Readings } from '../../../frameworks/registration/readings.js';
import { buildSurfaceIndex } from '../../../frameworks/registration/surface-index.js';
import { reading, tableOf } from '../memory/readings.js';

export const ERRORS = {
  location: 0.002,
  normal: 0.04,
  features: [{ feature: 'hsv', component: 0, error: 0.1, weight: 1 }],
};

export const POSE = { position: [0.1, 1.4, -0.2], rotation: fromEuler([20, 110, -40]) };

/** The point of an ellipsoid that a unit direction is stretched to. */
export function onEllipsoid(radii, direction, hue = 0.3) {
  return reading(
    direction.map((value, axis) => value * radii[axis]),
    {
      normal: normalize(direction.map((value, axis) => value / radii[axis])),
      features: { hsv: [hue, 1, 1] },
    },
  );
}

/** A learned model's nodes are in no spatial order. */
function shuffled(items) {
  const random = new Random(1);
  const keyed = items.map((item) => ({ item, key: random.next() }));
  return keyed.sort((a, b) => a.key - b.key).map(({ item }) => item);
}

/** Evenly spread, along a Fibonacci spiral. */
export function ellipsoid(radii, hue = 0.3, count = 3000) {
  const points = range(count).map((at) => {
    const y = 1 - (2 * at + 1) / count;
    const [ring, turn] = [Math.sqrt(1 - y * y), at * Math.PI * (3 - Math.sqrt(5))];
    return onEllipsoid(radii, [ring * Math.cos(turn), y, ring * Math.sin(turn)], hue);
  });
  return shuffled(points);
}

/** A ball of 4 cm radius with one of 1.5 cm stuck to its +X side. */
export const KNOBBED = shuffled([
  ...ellipsoid([0.04, 0.04, 0.04]),
  ...ellipsoid([0.015, 0.015, 0.015], 0.3, 420).map((state) =>
    state.with({ location: add(state.location, scale([1, 0, 0], 0.055)) }),
  ),
]);

export const indexOf = (states, name = 'solid') => buildSurfaceIndex(name, tableOf(states), ERRORS);

export function readingsOf(states) {
  const readings = new Readings(ERRORS.features);
  for (const state of states) readings.addState(state);
  return readings;
}
