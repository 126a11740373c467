import type { SceneView } from '../../cmp/scene-view.js';
import type { State } from '../../cmp/state.js';
import { componentsOf } from '../../memory/node-table.js';
import { hsvToRgb, TINT_SIZE, writeTint } from './tints.js';

/** Places on a surface, as parallel arrays. */
export interface Points {
  readonly count: number;
  readonly locations: Float32Array;
  readonly normals: Float32Array;
  /** NaN where there is no colour. */
  readonly tints: Float32Array;
}

/** What was seen. The first `certain` points are on the object, and the others may be. */
export interface Sighting extends Points {
  readonly certain: number;
}

export function emptyPoints(count: number): Points {
  return {
    count,
    locations: new Float32Array(3 * count),
    normals: new Float32Array(3 * count),
    tints: new Float32Array(TINT_SIZE * count).fill(NaN),
  };
}

export function pointsOfStates(states: readonly State[]): Points {
  const points = emptyPoints(states.length);
  const rgb = new Float32Array(3);
  states.forEach(({ location, poseVectors, nonMorphologicalFeatures: { hsv } }, at) => {
    points.locations.set(location, 3 * at);
    points.normals.set(poseVectors[0], 3 * at);
    if (hsv === undefined) return;
    hsvToRgb(componentsOf(hsv), 0, rgb);
    writeTint(points.tints, at, rgb[0], rgb[1], rgb[2]);
  });
  return points;
}

export function pointsOfCells(
  { locations, normals, colors }: SceneView,
  cells: readonly number[],
): Points {
  const points = emptyPoints(cells.length);
  cells.forEach((cell, at) => {
    points.locations.set(locations.subarray(3 * cell, 3 * cell + 3), 3 * at);
    points.normals.set(normals.subarray(3 * cell, 3 * cell + 3), 3 * at);
    writeTint(points.tints, at, colors[3 * cell], colors[3 * cell + 1], colors[3 * cell + 2]);
  });
  return points;
}
