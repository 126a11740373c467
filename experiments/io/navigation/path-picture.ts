import { clamp, quantile, range } from '../../../frameworks/geometry/scalar.js';
import { along, scale, vectorAt, type Vec3 } from '../../../frameworks/geometry/vector.js';
import { between, planDistance } from '../../../frameworks/simulator/navigation/ground-plan.js';
import {
  ANY_ISLAND,
  type PathFinder,
} from '../../../frameworks/simulator/navigation/path-finder.js';
import {
  topDownMap,
  type TopDownMap,
} from '../../../frameworks/simulator/navigation/top-down-map.js';
import type { Texture } from '../../../frameworks/simulator/texture.js';

const LONGEST_SIDE = 1000;
const MAX_PATHS = 50;
const OBSTACLE: Vec3 = [52, 58, 68];
const WALKED_ISLAND: Vec3 = [244, 244, 240];
const OTHER_ISLAND: Vec3 = [140, 146, 154];
const FAILED: Vec3 = [220, 30, 30];
// prettier-ignore
const PATH_COLORS: readonly Vec3[] = [
  [0, 114, 178], [0, 158, 115], [204, 121, 167], [86, 180, 233], [190, 150, 0], [110, 80, 190],
];

export interface WalkedPath {
  readonly trail: readonly Vec3[];
  readonly goals: readonly Vec3[];
  readonly success: boolean;
}

/**
 * The navmesh from above, with +X to the right and +Z down, and up to 50 paths, failures
 * first. A dot marks each start and a ring each goal. Failures are red.
 */
export function pathPicture(pathFinder: PathFinder, paths: readonly WalkedPath[]): Texture {
  const { min, max } = pathFinder.bounds;
  const shown = paths.toSorted((a, b) => Number(a.success) - Number(b.success)).slice(0, MAX_PATHS);
  const level =
    quantile(
      shown.map(({ trail }) => trail[0][1]),
      0.5,
    ) || min[1];
  const metersPerPixel = Math.max(max[0] - min[0], max[2] - min[2]) / LONGEST_SIDE;
  const canvas = new Canvas(topDownMap(pathFinder, metersPerPixel, level, Infinity));
  canvas.ground(new Set(shown.map(({ trail }) => pathFinder.getIsland(trail[0]))));
  shown.toReversed().forEach(({ trail, goals, success }, at) => {
    const color = success ? PATH_COLORS[at % PATH_COLORS.length] : FAILED;
    trail.slice(1).forEach((point, step) => canvas.line(trail[step], point, color));
    canvas.ring(trail[0], 0, 5, color);
    for (const goal of goals) canvas.ring(goal, 7, 1.2, color);
  });
  return canvas;
}

class Canvas implements Texture {
  readonly width: number;
  readonly height: number;
  readonly rgb: Uint8Array;
  private readonly map: TopDownMap;

  constructor(map: TopDownMap) {
    this.map = map;
    this.width = Math.max(1, map.width);
    this.height = Math.max(1, map.height);
    this.rgb = new Uint8Array(3 * this.width * this.height);
  }

  ground(walked: ReadonlySet<number>): void {
    this.map.islands.forEach((island, pixel) => {
      const floor = walked.has(island) ? WALKED_ISLAND : OTHER_ISLAND;
      this.rgb.set(island === ANY_ISLAND ? OBSTACLE : floor, 3 * pixel);
    });
  }

  line(from: Vec3, to: Vec3, color: Vec3): void {
    const dabs = Math.ceil(planDistance(from, to) / this.map.metersPerPixel);
    for (const dab of range(dabs)) this.ring(between(from, to, dab / dabs), 0, 1.1, color);
  }

  /** Paints, with soft edges, what is within `reach` of a circle. Both sizes are in pixels. */
  ring(center: Vec3, radius: number, reach: number, color: Vec3): void {
    const { width, height, origin, metersPerPixel } = this.map;
    const { rgb } = this;
    const [x, z] = [0, 2].map((axis) => (center[axis] - origin[axis]) / metersPerPixel);
    const extent = radius + reach + 1;
    for (let row = Math.max(0, Math.floor(z - extent)); row < Math.min(height, z + extent); row++) {
      for (
        let column = Math.max(0, Math.floor(x - extent));
        column < Math.min(width, x + extent);
        column++
      ) {
        const cover = clamp(reach + 0.5 - Math.abs(Math.hypot(column - x, row - z) - radius), 0, 1);
        const at = 3 * (row * width + column);
        rgb.set(along(scale(vectorAt(rgb, at), 1 - cover), color, cover), at);
      }
    }
  }
}
