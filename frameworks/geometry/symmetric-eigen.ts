export interface PrincipalAxes {
  readonly larger: number;
  readonly smaller: number;
  /** Radians from the first axis to the larger value's direction. */
  readonly angle: number;
}

/** The eigenvalues and eigenvectors of the symmetric matrix [[xx, xy], [xy, yy]]. */
export function principalAxes(xx: number, xy: number, yy: number): PrincipalAxes {
  const middle = (xx + yy) / 2;
  const spread = Math.sqrt(((xx - yy) / 2) ** 2 + xy * xy);
  return {
    larger: middle + spread,
    smaller: middle - spread,
    angle: Math.atan2(2 * xy, xx - yy) / 2,
  };
}
