import { cellsOf, ROLE, type SceneView } from '../../cmp/scene-view.js';
import type { State } from '../../cmp/state.js';
import { range } from '../../geometry/scalar.js';
import { distance, vectorAt, type Vec3 } from '../../geometry/vector.js';
import { componentsOf } from '../../memory/node-table.js';
import { COLOR_COMPONENTS, describeColor, hsvToRgb } from '../../registration/color.js';
import { READING_FEATURES, Readings } from '../../registration/readings.js';

/** The confidence of a reading beside the object, which is as likely to be of a neighbour. */
const BESIDE = 0.5;

/** Readings of a frame. The first `own` are on the object, and the others may be. */
export class ViewReadings extends Readings {
  readonly own: number;

  private constructor(own: number) {
    super(COLOR_COMPONENTS);
    this.own = own;
  }

  static ofStates(own: readonly State[], beside: readonly State[]): ViewReadings {
    const readings = new ViewReadings(own.length);
    [...own, ...beside].forEach((state, at) => {
      const color = hsvToRgb(componentsOf(state.nonMorphologicalFeatures.hsv ?? [NaN, NaN, NaN]));
      describeColor(color, 0, color, 0);
      const confidence = state.confidence * (at < own.length ? 1 : BESIDE);
      readings.add({ location: state.location, normal: state.poseVectors[0] }, color, confidence);
    });
    return readings;
  }

  /** An even sample of at most `count` of the object's cells, and as many within `reach` metres. */
  static ofCells(view: SceneView, count: number, center: Vec3, reach: number): ViewReadings {
    const own = evenly(cellsOf(view, ROLE.object), count);
    const beside = cellsOf(view, ROLE.maybe).filter(
      (cell) => distance(vectorAt(view.locations, 3 * cell), center) < reach,
    );
    const readings = new ViewReadings(own.length);
    for (const cell of own) addCell(readings, view, cell, 1);
    for (const cell of evenly(beside, count)) addCell(readings, view, cell, BESIDE);
    return readings;
  }

  onObject(): Readings {
    const readings = new Readings(this.components);
    readings.values = this.values;
    readings.confidences.push(...this.confidences.slice(0, this.own));
    readings.count = this.own;
    return readings;
  }
}

export function addCell(
  readings: Readings,
  view: SceneView,
  cell: number,
  confidence: number,
): void {
  const at = readings.addBlank(confidence);
  for (let axis = 0; axis < 3; axis++) {
    readings.values[at + axis] = view.locations[3 * cell + axis];
    readings.values[at + 3 + axis] = view.normals[3 * cell + axis];
  }
  describeColor(view.colors, 3 * cell, readings.values, at + READING_FEATURES);
}

/** Golden-ratio jitter keeps the picks from falling into columns of the image. */
function evenly(cells: readonly number[], most: number): number[] {
  const count = Math.min(cells.length, most);
  return range(count).map(
    (k) => cells[Math.floor(((k + ((k * 0.618) % 1)) * cells.length) / count)],
  );
}
