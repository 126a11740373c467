import { depthError, hasNormal, ROLE, type SceneView } from '../../cmp/scene-view.js';
import { solveSymmetric } from '../../geometry/cholesky.js';
import { best } from '../../geometry/scalar.js';
import { distance, dot, length, scale, vectorAt, type Vec3 } from '../../geometry/vector.js';

const MAX_PLANES = 3;
const SAMPLES = 1200;
const TRIES = 40;
/** Of the surface that is seen round the object. */
const MIN_SHARE = 0.12;
/** The cosine of the most that a cell's normal may differ from its plane's. */
const SAME_WAY = 0.85;

/** The points for which `normal · p + offset = 0`. The normal is towards the camera. */
interface Plane {
  readonly normal: Vec3;
  readonly offset: number;
}

/**
 * Marks the wide planes that the attended cell is in front of. An object's own faces are never
 * among them, since it lies on or behind those.
 * @param reach metres from that cell within which planes are sought
 */
export function markSupports(view: SceneView, attended: number, reach: number): void {
  const spot = vectorAt(view.locations, 3 * attended);
  let samples: number[] = [];
  const stride = Math.floor(view.depths.length / SAMPLES) | 1;
  for (let cell = 0; cell < view.depths.length; cell += stride)
    if (hasNormal(view, cell) && distance(vectorAt(view.locations, 3 * cell), spot) < reach)
      samples.push(cell);
  const least = Math.max(20, MIN_SHARE * samples.length);
  const isBehind = (plane: Plane): boolean =>
    heightOf(view, plane, attended) > 1.5 * slack(view, attended);
  for (let found = 0; found < MAX_PLANES; found++) {
    const widest = best(
      guessPlanes(view, samples).filter(isBehind),
      (each) => on(view, each, samples).length,
    );
    const plane = widest && refit(view, refit(view, widest, samples), samples);
    if (!plane || !isBehind(plane) || on(view, plane, samples).length < least) return;
    mark(view, plane);
    samples = samples.filter((cell) => view.roles[cell] !== ROLE.support);
  }
}

function guessPlanes(view: SceneView, samples: readonly number[]): Plane[] {
  const stride = Math.ceil(samples.length / TRIES);
  return samples
    .filter((_, at) => at % stride === 0)
    .map((cell) => {
      const normal = vectorAt(view.normals, 3 * cell);
      return refit(
        view,
        { normal, offset: -dot(normal, vectorAt(view.locations, 3 * cell)) },
        samples,
      );
    });
}

const slack = (view: SceneView, cell: number): number => 1.5 * depthError(view.depths[cell]);

function heightOf({ locations: p }: SceneView, { normal, offset }: Plane, cell: number): number {
  return (
    normal[0] * p[3 * cell] + normal[1] * p[3 * cell + 1] + normal[2] * p[3 * cell + 2] + offset
  );
}

function facing({ normals: n }: SceneView, { normal }: Plane, cell: number): number {
  return normal[0] * n[3 * cell] + normal[1] * n[3 * cell + 1] + normal[2] * n[3 * cell + 2];
}

function on(view: SceneView, plane: Plane, cells: readonly number[], slacks: number = 1): number[] {
  return cells.filter(
    (cell) =>
      Math.abs(heightOf(view, plane, cell)) < slacks * slack(view, cell) &&
      facing(view, plane, cell) > SAME_WAY,
  );
}

/** On a plane, inverse depth is linear in the direction of sight. */
function refit(view: SceneView, plane: Plane, samples: readonly number[]): Plane {
  const matrix = new Float64Array(9);
  const solution = new Float64Array(3);
  for (const cell of on(view, plane, samples, 2)) {
    const weight = view.depths[cell] ** -2;
    for (let row = 0; row < 3; row++) {
      const weighted = weight * view.locations[3 * cell + row];
      solution[row] -= weighted;
      for (let column = 0; column <= row; column++)
        matrix[3 * row + column] += weighted * view.locations[3 * cell + column];
    }
  }
  if (!solveSymmetric(matrix, solution)) return plane;
  const offset = 1 / length(vectorAt(solution, 0));
  return { normal: scale(vectorAt(solution, 0), offset), offset };
}

function mark(view: SceneView, plane: Plane): void {
  for (let cell = 0; cell < view.depths.length; cell++) {
    if (view.depths[cell] === 0) continue;
    const height = Math.abs(heightOf(view, plane, cell)) / slack(view, cell);
    if (height < 0.6 || (height < 1.3 && facing(view, plane, cell) > SAME_WAY))
      view.roles[cell] = ROLE.support;
  }
}
