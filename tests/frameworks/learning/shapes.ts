import { fromEuler } from '../../../frameworks/geometry/rotation.js';
import { range } from '../../../frameworks/geometry/scalar.js';
import { specimens } from '../../../frameworks/learning/conformance/specimens.js';
import { reading, tableOf } from '../memory/readings.js';

/** Paths to and fro over two sheets, 12 points a row and 4 mm apart. */
export const [DOME, SADDLE] = specimens().map(({ path }) => path);

/** No turn of 180°, so that it differs from its inverse. */
export const POSE = { position: [0.1, 1.4, -0.2], rotation: fromEuler([20, 110, -40]) };

export const posed = (states, pose = POSE) => states.map((state) => state.transformed(pose));

export const painted = (states, hue) =>
  states.map((state) => state.with({ nonMorphologicalFeatures: { hsv: [hue, 1, 1] } }));

/** Five rings of 36 points round the y axis. */
export const TUBE = painted(
  range(180).map((at) => {
    const normal = [Math.sin((at * Math.PI) / 18), 0, Math.cos((at * Math.PI) / 18)];
    const location = [0.03 * normal[0], 0.005 * Math.floor(at / 36), 0.03 * normal[2]];
    return reading(location, { normal, direction: [0, 1, 0] });
  }),
  0.3,
);

/** A plate on the tube's +X side, 4 cm out from it. */
export const HANDLE = painted(
  range(25).map((at) =>
    reading([0.07, 0.005 * (at % 5), 0.005 * Math.floor(at / 5) - 0.01], { normal: [1, 0, 0] }),
  ),
  0.3,
);

/** @param paths each object's States, by its name */
export const objectsOf = (paths) =>
  Object.entries(paths).map(([name, states]) => ({
    name,
    channels: new Map([['patch', tableOf(states)]]),
  }));
