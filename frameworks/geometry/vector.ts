export type Vec3 = readonly [x: number, y: number, z: number];

export const ORIGIN: Vec3 = [0, 0, 0];
export const X_AXIS: Vec3 = [1, 0, 0];
export const Y_AXIS: Vec3 = [0, 1, 0];
export const Z_AXIS: Vec3 = [0, 0, 1];
export const FORWARD: Vec3 = [0, 0, -1];

export const add = (a: Vec3, b: Vec3): Vec3 => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];

export const subtract = (a: Vec3, b: Vec3): Vec3 => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];

export const scale = (v: Vec3, factor: number): Vec3 => [
  v[0] * factor,
  v[1] * factor,
  v[2] * factor,
];

/** Axis by axis. */
export const times = (a: Vec3, b: Vec3): Vec3 => [a[0] * b[0], a[1] * b[1], a[2] * b[2]];

export const negate = (v: Vec3): Vec3 => scale(v, -1);

export const dot = (a: Vec3, b: Vec3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

export const length = (v: Vec3): number => Math.sqrt(dot(v, v));

export const distance = (a: Vec3, b: Vec3): number => length(subtract(a, b));

/** `from + amount · direction` */
export function along(from: Vec3, direction: Vec3, amount: number): Vec3 {
  return [
    from[0] + direction[0] * amount,
    from[1] + direction[1] * amount,
    from[2] + direction[2] * amount,
  ];
}

export function cross(a: Vec3, b: Vec3): Vec3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** The zero vector stays zero. */
export const normalize = (v: Vec3): Vec3 => scale(v, 1 / (length(v) || 1));

/** Radians, in [0, π]. */
export const angleBetween = (a: Vec3, b: Vec3): number =>
  Math.atan2(length(cross(a, b)), dot(a, b));

/** The unit vector at right angles to the unit `normal` that is nearest to `direction`. */
export function tangent(normal: Vec3, direction: Vec3 = ORIGIN): Vec3 {
  const projected = along(direction, normal, -dot(direction, normal));
  if (length(projected) > 1e-9) return normalize(projected);
  return normalize(cross(normal, Math.abs(normal[0]) < 0.7 ? X_AXIS : Y_AXIS));
}

/** `cos(radians) · a + sin(radians) · b`: turns `a` towards a perpendicular `b`. */
export function turnTowards(a: Vec3, b: Vec3, radians: number): Vec3 {
  return along(scale(a, Math.cos(radians)), b, Math.sin(radians));
}

/** The three numbers that start at `offset`. */
export function vectorAt(values: ArrayLike<number>, offset: number): Vec3 {
  return [values[offset], values[offset + 1], values[offset + 2]];
}

export function isVector(value: unknown): value is Vec3 {
  if (!Array.isArray(value) || value.length !== 3) return false;
  return Number.isFinite(value[0]) && Number.isFinite(value[1]) && Number.isFinite(value[2]);
}

export interface Bounds {
  readonly min: Vec3;
  readonly max: Vec3;
}

/** The box around points that each take `stride` numbers. */
export function boundsOf(points: ArrayLike<number>, stride: number = 3): Bounds {
  const min: [number, number, number] = [Infinity, Infinity, Infinity];
  const max: [number, number, number] = [-Infinity, -Infinity, -Infinity];
  for (let at = 0; at < points.length; at += stride) {
    for (let axis = 0; axis < 3; axis++) {
      min[axis] = Math.min(min[axis], points[at + axis]);
      max[axis] = Math.max(max[axis], points[at + axis]);
    }
  }
  return { min, max };
}

/** The box round a point, and round an earlier box if there is one. */
export const enclosing = (point: Vec3, box?: Bounds): Bounds =>
  boundsOf(box ? [...box.min, ...box.max, ...point] : point);

export const centerOf = ({ min, max }: Bounds): Vec3 => scale(add(min, max), 0.5);

export const longestSide = ({ min, max }: Bounds): number =>
  Math.max(max[0] - min[0], max[1] - min[1], max[2] - min[2]);

export const diagonalOf = ({ min, max }: Bounds): number => distance(min, max);
