import { STRIDE, type Figure } from './figure.js';
import { Warp } from './warp.js';

/* Lengths are in figures' radii, so costs are in squared radii. */

/** How far a point looks for partners, in each round of a fit. */
const BLURS = [0.5, 0.38, 0.28, 0.21, 0.16, 0.12];
/** The cost of lines that cross squarely, and of following one line in opposite senses. */
const CROSSING_COST = 0.15;
const REVERSAL_COST = 0.03;
/** Past this squared gap, the cost of a stray point grows only slowly. */
const STRAY_GAP = 0.5;
const STRAIN_WEIGHT = 0.7;
/** For the squared log of the ratio of the figures' lengths of line. */
const LENGTH_WEIGHT = 0.08;
/** Lets a point that has no partner near go unmatched. */
const SLACK = 0.01;

/**
 * Bends one figure onto another, and returns the cost: the gaps that remain on either side, and the
 * strain of the bending. It is near 0 for equal figures, whatever their places and sizes.
 */
export function bendingCost(moving: Figure, fixed: Figure): number {
  const warp = new Warp(moving);
  const gaps = new Float64Array(moving.count * fixed.count);
  let strain = 0;
  for (const blur of BLURS) {
    measureGaps(warp.points, fixed.points, gaps);
    strain = warp.bend(softPartners(gaps, fixed, blur));
  }
  measureGaps(warp.points, fixed.points, gaps);
  const lengthRatio = moving.count / moving.radius / (fixed.count / fixed.radius);
  return (
    residue(gaps, fixed.count) + STRAIN_WEIGHT * strain + LENGTH_WEIGHT * Math.log(lengthRatio) ** 2
  );
}

/** Squared, in place and direction, with a row for each point of `from`. */
function measureGaps(from: Float64Array, to: Float64Array, gaps: Float64Array): void {
  for (let a = 0, pair = 0; a < from.length; a += STRIDE) {
    for (let b = 0; b < to.length; b += STRIDE) {
      const x = from[a] - to[b];
      const y = from[a + 1] - to[b + 1];
      const cosine = from[a + 2] * to[b + 2] + from[a + 3] * to[b + 3];
      const turn = CROSSING_COST * (1 - cosine * cosine) + (REVERSAL_COST * (1 - cosine)) / 2;
      gaps[pair++] = x * x + y * y + turn;
    }
  }
}

/**
 * Shares the fixed points out among the moving ones, so that every point has about one partner's
 * worth (Sinkhorn's scaling). Overwrites `gaps`, and returns pulls for {@link Warp.bend}.
 */
function softPartners(gaps: Float64Array, { count, points }: Figure, blur: number): Float64Array {
  const rows = gaps.length / count;
  for (let pair = 0; pair < gaps.length; pair++) {
    // Its fourth power is a Gaussian with heavier tails, and needs no exponential.
    const root = 1 / (1 + gaps[pair] / (8 * blur * blur));
    gaps[pair] = root * root * root * root;
  }
  const rowScale = new Float64Array(rows).fill(1 / rows);
  const columnScale = new Float64Array(count);
  const pulls = new Float64Array(3 * rows);
  for (let pass = 0; pass < 2; pass++) {
    columnScale.fill(SLACK * blur);
    for (let row = 0, pair = 0; row < rows; row++) {
      for (let column = 0; column < count; column++)
        columnScale[column] += gaps[pair++] * rowScale[row];
    }
    for (let column = 0; column < count; column++)
      columnScale[column] = 1 / count / columnScale[column];
    for (let row = 0, pair = 0; row < rows; row++) {
      let sum = 0;
      let x = 0;
      let y = 0;
      for (let column = 0; column < count; column++) {
        const share = gaps[pair++] * columnScale[column];
        sum += share;
        x += share * points[STRIDE * column];
        y += share * points[STRIDE * column + 1];
      }
      rowScale[row] = 1 / rows / (sum + SLACK);
      pulls[3 * row] = sum * rowScale[row];
      pulls[3 * row + 1] = x * rowScale[row];
      pulls[3 * row + 2] = y * rowScale[row];
    }
  }
  return pulls;
}

/** The mean cost of the gap to the nearest partner, summed over the two figures. */
function residue(gaps: Float64Array, columns: number): number {
  const byRow = new Float64Array(gaps.length / columns).fill(Infinity);
  const byColumn = new Float64Array(columns).fill(Infinity);
  for (let row = 0, pair = 0; row < byRow.length; row++) {
    for (let column = 0; column < columns; column++, pair++) {
      if (gaps[pair] < byRow[row]) byRow[row] = gaps[pair];
      if (gaps[pair] < byColumn[column]) byColumn[column] = gaps[pair];
    }
  }
  const cost = (least: Float64Array): number =>
    least.reduce((sum, gap) => sum + STRAY_GAP * Math.log1p(gap / STRAY_GAP), 0) / least.length;
  return cost(byRow) + cost(byColumn);
}
