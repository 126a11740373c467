import { ROLE } from '../../cmp/scene-view.js';
import { BRIGHTNESS, COLOR_COMPONENTS } from '../../registration/color.js';
import type { Hypotheses } from '../../registration/hypotheses.js';
import { POSE_SIZE } from '../../registration/packed-pose.js';
import { ReadingFit } from '../../registration/reading-fit.js';
import { Readings } from '../../registration/readings.js';
import type { SeenSpace } from '../../registration/seen-space.js';
import type { SurfaceIndex } from '../../registration/surface-index.js';
import { bell, colorAgreement } from './reading-agreement.js';
import { addCell } from './view-readings.js';

/** Standard deviations within which a surfel lies on the surface that was seen. */
const TOUCHING = 2.5;
/** The least cosine by which a surfel is foreshortened, since one that is grazed may be turned. */
const MIN_FACING = 0.35;
/** The area that a surfel stands for, in spacings squared. */
const SURFEL_AREA = 1.1;
/** What shape and colour agree by on a neighbour, by chance. */
const CHANCE_AGREEMENT = 0.1;

/** Of a placed model's side that faces the camera. Areas are shares of what is seen of the object. */
export interface ModelAgreement {
  /** Where the camera saw through it, or it is sunk in the table. */
  readonly refuted: number;
  /** Where it explains, by shape and colour, what was not known to be the object. */
  readonly further: number;
}

/** Looks where each surfel of a placed model would appear in a frame. */
export class ModelCheck {
  private readonly space: SeenSpace;
  private readonly objectCells: number;
  private readonly fit: ReadingFit = new ReadingFit();
  /** The cell in hand. */
  private readonly cell: Readings = new Readings(COLOR_COMPONENTS);

  /** @param extraVariance that of the frame's readings */
  constructor(space: SeenSpace, extraVariance: number) {
    this.space = space;
    this.objectCells = space.view.roles.reduce((sum, role) => sum + +(role === ROLE.object), 0);
    this.cell.extraVariance = extraVariance;
  }

  /** @param exposure how much brighter the frame is than the model, as a logarithm */
  check(
    index: SurfaceIndex,
    hypotheses: Hypotheses,
    hypothesis: number,
    exposure: number,
  ): ModelAgreement {
    const { space, fit, cell } = this;
    const { depths, roles, intrinsics } = space.view;
    const { surfels, stride, spacing } = index;
    const error = Math.sqrt(index.locationError ** 2 + cell.extraVariance);
    const perSurfel =
      (SURFEL_AREA * spacing ** 2 * intrinsics.fx * intrinsics.fy) / this.objectCells;
    let refuted = 0, further = 0, whole = 1; // prettier-ignore
    cell.biases[BRIGHTNESS] = exposure;
    for (let at = 0; at < surfels.length; at += stride) {
      space.locate(surfels, at, hypotheses.poses, POSE_SIZE * hypothesis);
      if (space.facing <= 0 || space.cell < 0 || depths[space.cell] === 0) continue;
      const facing = Math.max(space.facing, MIN_FACING);
      const area = (perSurfel * facing) / (space.depth * space.depth);
      const inFront = ((depths[space.cell] - space.depth) * facing) / error;
      const role = roles[space.cell];
      if (space.seenThrough(error) || (inFront < -TOUCHING && role === ROLE.support))
        refuted += area;
      else if (Math.abs(inFront) < TOUCHING && role === ROLE.maybe) {
        cell.count = 0;
        addCell(cell, space.view, space.cell, 1);
        const shape = fit.measure(index, hypotheses, hypothesis, cell, 0)
          ? bell(fit.shapeSquare)
          : 0;
        whole += area * shape;
        further += area * (shape * colorAgreement(surfels, at, cell, 0) - CHANCE_AGREEMENT);
      }
    }
    return { refuted: refuted / whole, further: further / whole };
  }
}
