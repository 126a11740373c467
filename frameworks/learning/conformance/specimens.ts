import { State } from '../../cmp/state.js';
import { range } from '../../geometry/scalar.js';
import { cross, normalize, tangent, X_AXIS } from '../../geometry/vector.js';

/** A small object, as the States of one path over it, in its own frame. */
export interface Specimen {
  readonly name: string;
  readonly path: readonly State[];
}

/** The path runs to and fro over a square of this many points a side, this many metres apart. */
const SIDE = 12;
const PITCH = 0.004;

/** The sheet z = a·x² + b·y² + c·x³ + d·y³, which has no symmetry. */
function sheet(name: string, hue: number, [a, b, c, d]: readonly number[]): Specimen {
  const signedLog = (value: number): number => Math.sign(value) * Math.log1p(Math.abs(value));
  const path = range(SIDE * SIDE).map((at) => {
    const row = Math.floor(at / SIDE);
    const column = row % 2 === 0 ? at % SIDE : SIDE - 1 - (at % SIDE);
    const [x, y] = [column, row].map((place) => (place - SIDE / 2) * PITCH);
    const normal = normalize([-2 * a * x - 3 * c * x * x, -2 * b * y - 3 * d * y * y, 1]);
    const direction = tangent(normal, X_AXIS);
    return new State({
      location: [x, y, (a + c * x) * x * x + (b + d * y) * y * y],
      morphologicalFeatures: {
        poseVectors: [normal, direction, cross(normal, direction)],
        poseFullyDefined: true,
        onObject: true,
      },
      nonMorphologicalFeatures: {
        hsv: [hue + (0.3 * column) / SIDE, 0.4 + (0.6 * row) / SIDE, 0.8],
        principalCurvaturesLog: [signedLog(2 * a + 6 * c * x), signedLog(2 * b + 6 * d * y)],
      },
      confidence: 1,
      useState: true,
      senderId: 'patch',
      senderType: 'SM',
    });
  });
  return { name, path };
}

/** Two that differ in shape and in colour. */
export function specimens(): [Specimen, Specimen] {
  return [sheet('dome', 0.05, [-10, -25, 80, 100]), sheet('saddle', 0.55, [16, -14, -120, 90])];
}
