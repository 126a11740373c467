import { distance, dot, length, subtract, vectorAt } from '../../geometry/vector.js';
import { areaVector, type Triangles } from './triangles.js';
import { numberDistinct } from './weld.js';

/** Scans have pinholes: a shell counts as closed while they are under this share of its area. */
const MAX_HOLE_SHARE = 0.02;

/** A connected set of triangles. */
interface Shell {
  area: number;
  volume: number;
  rimLength: number;
  consistent: boolean;
}

/**
 * Which side of each triangle is outside: 1 for the anticlockwise side, −1 for the other, and 0
 * for both, where its shell is open or is not wound consistently.
 */
export function outwardSides(triangles: Triangles): Int8Array {
  const { vertices, corners } = triangles;
  const roots = connectedRoots(triangles);
  const shells = new Map<number, Shell>();
  const shellOf = (vertex: number): Shell => {
    let shell = shells.get(roots[vertex]);
    if (!shell) {
      shell = { area: 0, volume: 0, rimLength: 0, consistent: true };
      shells.set(roots[vertex], shell);
    }
    return shell;
  };
  const sides = new Int8Array(corners.length / 3);
  for (let triangle = 0; triangle < sides.length; triangle++) {
    const vertex = corners[3 * triangle];
    const normal = areaVector(triangles, triangle);
    // The apex lies on the shell, so that a hole costs little volume wherever the shell is.
    const fromApex = subtract(
      vectorAt(vertices, 3 * vertex),
      vectorAt(vertices, 3 * roots[vertex]),
    );
    const shell = shellOf(vertex);
    shell.area += length(normal) / 2;
    shell.volume += dot(fromApex, normal) / 6;
  }
  measureRims(triangles, shellOf);
  return sides.map((_, triangle) => outwardSide(shellOf(corners[3 * triangle])));
}

function outwardSide({ area, volume, rimLength, consistent }: Shell): number {
  const largestHole = rimLength ** 2 / (4 * Math.PI);
  const flat = Math.abs(volume) < 1e-6 * area ** 1.5;
  return consistent && !flat && largestHole < MAX_HOLE_SHARE * area ? Math.sign(volume) : 0;
}

/** In a closed, consistently wound shell, each edge is run along as often one way as the other. */
function measureRims({ vertices, corners }: Triangles, shellOf: (vertex: number) => Shell): void {
  const ends = new Int32Array(2 * corners.length);
  for (let corner = 0; corner < corners.length; corner++) {
    const next = corners[corner % 3 === 2 ? corner - 2 : corner + 1];
    ends[2 * corner] = Math.min(corners[corner], next);
    ends[2 * corner + 1] = Math.max(corners[corner], next);
  }
  const { ids, firsts } = numberDistinct(ends, 2);
  const balance = new Int32Array(firsts.length);
  for (let corner = 0; corner < corners.length; corner++) {
    balance[ids[corner]] += corners[corner] === ends[2 * corner] ? 1 : -1;
  }
  for (let edge = 0; edge < firsts.length; edge++) {
    const from = ends[2 * firsts[edge]];
    const to = ends[2 * firsts[edge] + 1];
    if (balance[edge] === 0 || from === to) continue;
    const shell = shellOf(from);
    shell.rimLength += distance(vectorAt(vertices, 3 * from), vectorAt(vertices, 3 * to));
    if (Math.abs(balance[edge]) > 1) shell.consistent = false;
  }
}

/** For each vertex, the one that stands for all those connected to it. */
function connectedRoots({ vertices, corners }: Triangles): Int32Array {
  const parents = new Int32Array(vertices.length / 3).map((_, vertex) => vertex);
  const rootOf = (start: number): number => {
    let vertex = start;
    while (parents[vertex] !== vertex) {
      parents[vertex] = parents[parents[vertex]];
      vertex = parents[vertex];
    }
    return vertex;
  };
  for (let at = 0; at < corners.length; at += 3) {
    const root = rootOf(corners[at]);
    parents[rootOf(corners[at + 1])] = root;
    parents[rootOf(corners[at + 2])] = root;
  }
  return parents.map((_, vertex) => rootOf(vertex));
}
