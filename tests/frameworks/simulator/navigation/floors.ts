import { BoxGeometry } from 'three';
import { PathFinder } from '../../../../frameworks/simulator/navigation/path-finder.js';
import { defaultsOf } from '../../../../frameworks/simulator/configuration/schema.js';
import { buildPrefab } from '../../../../frameworks/simulator/scenes/prefab.js';
import { KINDS } from '../../../../frameworks/simulator/scenes/schemas.js';
import { trianglesOf } from '../shapes.js';

/** The corners of an upward rectangle, which may rise along x from `y` to `farY`. */
export function floor(x0, z0, x1, z1, y = 0, farY = y) {
  const [a, b, c, d] = [
    [x0, y, z0],
    [x0, y, z1],
    [x1, farY, z1],
    [x1, farY, z0],
  ];
  return [a, b, c, a, c, d].flat();
}

export function block(min, max) {
  const box = new BoxGeometry(...max.map((value, axis) => value - min[axis]));
  return trianglesOf(box.translate(...max.map((value, axis) => (value + min[axis]) / 2))).flat(2);
}

/** Without erosion or the ledge filter, the navmesh's outline is the floor's own. */
export const EXACT = {
  agentRadius: 0,
  filterLedgeSpans: false,
  cellSize: 0.125,
  cellHeight: 0.0625,
  regionMinSize: 2,
  edgeMaxError: 0.5,
};

export const navMeshOf = (pieces, settings = EXACT) =>
  PathFinder.build(Float32Array.from(pieces.flat()), settings);

/** 10 m square, round a hole from (3, 2) to (7, 7), with a separate floor from x = 12 to 15. */
export const COURTYARD = [
  floor(0, 0, 10, 2),
  floor(0, 7, 10, 10),
  floor(0, 2, 3, 7),
  floor(7, 2, 10, 7),
  floor(12, 0, 15, 4),
];

/** Corridors 1 m wide and 4 m long, joined at alternate ends. */
export function serpentine(count) {
  return Array.from({ length: count }, (_, k) => [
    floor(2 * k, 0, 2 * k + 1, 4),
    k + 1 < count ? floor(2 * k + 1, k % 2 ? 0 : 3, 2 * k + 2, k % 2 ? 1 : 4) : [],
  ]).flat();
}

export function prefabOf(name, kind, pieces) {
  const parts = [{ positions: Float32Array.from(pieces.flat()), color: [0.7, 0.7, 0.7] }];
  return buildPrefab(name, defaultsOf(KINDS[kind].schema), { render: { parts } });
}

export const sceneOf = (pieces) => ({
  stage: { prefab: prefabOf('stage', 'stage', pieces), placement: {} },
  objects: [],
});

export function objOf(pieces) {
  const corners = pieces.flat();
  const lines = [];
  for (let at = 0; at < corners.length; at += 3) {
    lines.push(`v ${corners.slice(at, at + 3).join(' ')}`);
    if (at % 9 === 6) lines.push('f -3 -2 -1');
  }
  return `${lines.join('\n')}\n`;
}
