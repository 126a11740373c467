import { cellAt, depthError, ROLE, type SceneView } from '../../cmp/scene-view.js';
import { clamp } from '../../geometry/scalar.js';
import type { Outline } from './aligner.js';
import { Contact } from './contact.js';
import type { Placement } from './pair-votes.js';
import type { Sighting } from './points.js';
import type { Shell } from './shell.js';
import { bell, BRIGHTNESS, TINT_SIZE, tintAgreement, writeTint } from './tints.js';

/** Radians by which a normal strays. */
const NORMAL_ERROR = 0.4;
/** As a logarithm: the most that an object is taken to be lit more or less than its model. */
const MAX_EXPOSURE = 0.5;

/** How a placed model agrees with a view. */
export interface Agreement extends SeenAgreement, ModelAgreement {}

/** Of the points that were seen on the object. */
interface SeenAgreement {
  /** In [0, 1]: how well they lie on the model. */
  readonly shape: number;
  /** The share that are nowhere near it. */
  readonly missed: number;
  /** In [0, 1]: how well the colours agree where they lie on it. */
  readonly color: number;
  /** How much better that is than if the model's colours were shuffled. */
  readonly pattern: number;
  /** How much more the model's colours vary there than those that were seen, if they do. */
  readonly blank: number;
}

/** Of the model's side that faces the camera. Areas are shares of what is seen of the object. */
interface ModelAgreement {
  /** Where the camera saw through it, or it is sunk in the table. */
  readonly refuted: number;
  /** The part of that which is more than a camera's blur from any surface. */
  readonly plainly: number;
  /** Where it lies on something that is not the object. */
  readonly astray: number;
  /** Where it explains, by shape and colour, what was not known to be the object. */
  readonly further: number;
  /** The share of that side which something else hides, or for which there is no depth. */
  readonly unseen: number;
}

/** Checks placed models against the whole of a view: its surface, its colours and its outline. */
export class ViewCheck implements Outline {
  readonly view: SceneView;
  readonly nearest: Float32Array;
  readonly error: number;
  readonly objectCells: number;
  private readonly nearestAround: Float32Array;
  private readonly tints: Float32Array;
  private readonly contact: Contact = new Contact();
  private readonly fits: Float32Array = new Float32Array(4096);
  private readonly nodes: Int32Array = new Int32Array(4096);

  /** @param depth the object's, in metres */
  constructor(view: SceneView, depth: number) {
    const { roles, colors } = view;
    this.view = view;
    this.nearest = nearestDepths(view.depths, view.columns);
    this.nearestAround = nearestDepths(nearestDepths(this.nearest, view.columns), view.columns);
    this.error = depthError(depth);
    this.objectCells = roles.reduce((sum, role) => sum + +(role === ROLE.object), 0);
    this.tints = new Float32Array(TINT_SIZE * roles.length);
    for (let cell = 0; cell < roles.length; cell++)
      if (roles[cell] === ROLE.maybe)
        writeTint(this.tints, cell, colors[3 * cell], colors[3 * cell + 1], colors[3 * cell + 2]);
  }

  /** Metres by which a surface that was seen may miss a model's. */
  tolerance(shell: Shell): number {
    return Math.hypot(this.error, 0.15 * shell.spacing);
  }

  check(shell: Shell, m: Placement, seen: Sighting): Agreement {
    const { contact, fits, nodes } = this;
    const variance = this.tolerance(shell) ** 2;
    let total = 0, brighter = 0, missed = 0; // prettier-ignore
    for (let point = 0; point < seen.certain; point++) {
      fits[point] = 0;
      missed++;
      if (!contact.measure(shell, m, seen, point)) continue;
      const { height, overhang, facing, node } = contact;
      const square = (height * height + overhang * overhang) / variance;
      const fit = bell(square + (2 - 2 * facing) / NORMAL_ERROR ** 2);
      if (square < 6 && facing > 0.5) missed--;
      fits[point] = fit;
      nodes[point] = node;
      total += fit;
      brighter +=
        fit *
        (seen.tints[TINT_SIZE * point + BRIGHTNESS] - shell.tints[TINT_SIZE * node + BRIGHTNESS]);
    }
    const exposure = clamp((0.8 * brighter) / total || 0, -MAX_EXPOSURE, MAX_EXPOSURE);
    const { color, pattern, blank } = this.checkColors(shell, seen, exposure);
    const { refuted, plainly, astray, further, unseen } = this.checkModel(shell, m, exposure);
    const shape = total / seen.certain;
    return {
      shape,
      missed: missed / seen.certain,
      color,
      pattern,
      blank,
      refuted,
      plainly,
      astray,
      further,
      unseen,
    };
  }

  private checkColors(
    shell: Shell,
    seen: Sighting,
    exposure: number,
  ): Pick<Agreement, 'color' | 'pattern' | 'blank'> {
    const { fits, nodes } = this;
    let total = 1e-9, color = 0, pairs = 1e-9, pattern = 0, blank = 0; // prettier-ignore
    for (let point = 0; point < seen.certain; point++) {
      if (fits[point] === 0) continue;
      const agreement = tintAgreement(seen.tints, point, shell.tints, nodes[point], exposure);
      total += fits[point];
      color += fits[point] * agreement;
      const other = (point * 7919 + (seen.certain >> 1)) % seen.certain;
      const weight = fits[point] * fits[other];
      if (weight === 0) continue;
      pairs += weight;
      pattern +=
        weight *
        (agreement - tintAgreement(seen.tints, point, shell.tints, nodes[other], exposure));
      blank +=
        weight *
        (tintAgreement(seen.tints, point, seen.tints, other, 0) -
          tintAgreement(shell.tints, nodes[point], shell.tints, nodes[other], 0));
    }
    // A model without colour predicts no markings.
    if (Number.isNaN(shell.tints[0])) blank = 0;
    return { color: color / total, pattern: pattern / pairs, blank: Math.max(0, blank / pairs) };
  }

  /** Looks where each point of the model that faces the camera would appear. */
  private checkModel(shell: Shell, m: Placement, exposure: number): ModelAgreement {
    const { view, nearest } = this;
    const { depths, roles, normals, intrinsics } = view;
    const { locations: p, normals: n } = shell;
    const tolerance = this.tolerance(shell);
    const perPoint = (shell.pointArea * intrinsics.fx * intrinsics.fy) / this.objectCells;
    let refuted = 0, plainly = 0, astray = 0, unseen = 0, further = 0, whole = 1; // prettier-ignore
    for (let node = 0, at = 0; node < shell.count; node++, at += 3) {
      const dx = p[at] - m[9], dy = p[at + 1] - m[10], dz = p[at + 2] - m[11]; // prettier-ignore
      const towards = -(dx * n[at] + dy * n[at + 1] + dz * n[at + 2]);
      if (towards <= 0) continue;
      const z = m[2] * dx + m[5] * dy + m[8] * dz;
      const cell = cellAt(
        view,
        m[0] * dx + m[3] * dy + m[6] * dz,
        m[1] * dx + m[4] * dy + m[7] * dz,
        z,
      );
      const facing = towards / Math.sqrt(dx * dx + dy * dy + dz * dz);
      const area = (perPoint * Math.max(facing, 0.3)) / (z * z);
      if (cell < 0 || depths[cell] === 0) {
        unseen += 0.5 * area;
        continue;
      }
      const clear = (nearest[cell] + z) / tolerance;
      const gap = ((depths[cell] + z) * Math.max(facing, 0.4)) / tolerance;
      const role = roles[cell];
      if (clear > 2 && gap > 1.5) {
        refuted += area * Math.min(1, (gap - 1.5) / 2);
        if (this.nearestAround[cell] + z > 2 * tolerance) plainly += area;
      } else if (role === ROLE.object || gap > 2.5) continue;
      else if (gap < -2.5) {
        if (role !== ROLE.support) unseen += area;
        else {
          refuted += area;
          if (gap < -5) plainly += area;
        }
      } else if (role !== ROLE.maybe) astray += area * facing;
      else {
        let cosine = 0;
        for (let row = 0; row < 3; row++)
          for (let axis = 0; axis < 3; axis++)
            cosine += n[at + row] * m[3 * row + axis] * normals[3 * cell + axis];
        const fit = bell(gap * gap + (2 - 2 * cosine) / NORMAL_ERROR ** 2);
        whole += area * fit;
        further +=
          area * (fit * tintAgreement(this.tints, cell, shell.tints, node, exposure) - 0.1);
      }
    }
    return {
      refuted: refuted / whole,
      plainly: plainly / whole,
      astray: astray / whole,
      further: further / whole,
      unseen: unseen / (unseen + whole),
    };
  }
}

/** Depth cameras blur outlines, so space counts as empty only if it is empty beside too. */
function nearestDepths(depths: Float32Array, columns: number): Float32Array {
  const nearest = depths.slice();
  for (let cell = columns; cell < depths.length - columns; cell++) {
    for (let side = 0; side < 4; side++) {
      const beside = depths[cell + (side < 2 ? (2 * side - 1) * columns : 2 * side - 5)];
      if (beside > 0 && beside < nearest[cell]) nearest[cell] = beside;
    }
  }
  return nearest;
}
