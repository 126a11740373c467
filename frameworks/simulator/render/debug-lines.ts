import { compose, IDENTITY, transformPoint, type Pose } from '../../geometry/pose.js';
import { range } from '../../geometry/scalar.js';
import {
  along,
  cross,
  distance,
  isVector,
  normalize,
  ORIGIN,
  subtract,
  tangent,
  turnTowards,
  Y_AXIS,
  type Vec3,
} from '../../geometry/vector.js';
import { InputError } from '../../input/input-error.js';

/** In the world. Colours are red, green and blue, from 0 to 255. */
export interface Segment {
  readonly from: Vec3;
  readonly to: Vec3;
  readonly fromColor: Vec3;
  readonly toColor: Vec3;
  /** Pixels. */
  readonly width: number;
}

const WIDEST = 100;
const CIRCLE_SEGMENTS = 48;

/** Lines to draw into a picture. Points are in the frame on top of the transform stack. */
export class DebugLines {
  private drawn: Segment[] = [];
  private frames: Pose[] = [IDENTITY];
  private width: number = 1;

  get segments(): readonly Segment[] {
    return this.drawn;
  }

  /** In pixels, for the lines that follow. */
  setWidth(pixels: number): this {
    if (!(pixels > 0 && pixels <= WIDEST)) {
      throw new InputError(`A line's width must be above 0, and at most ${WIDEST} pixels.`);
    }
    this.width = pixels;
    return this;
  }

  /** @param pose from the new frame into the present one */
  pushTransform(pose: Pose): this {
    this.frames.push(compose(this.frame, pose));
    return this;
  }

  popTransform(): this {
    if (this.frames.length === 1) throw new InputError('There is no transform left to pop.');
    this.frames.pop();
    return this;
  }

  /** With a second colour, it fades from one to the other. */
  line(from: Vec3, to: Vec3, color: Vec3, toColor: Vec3 = color): this {
    if (![from, to, color, toColor].every(isVector)) {
      throw new InputError("A line's ends and its colours must each be three finite numbers.");
    }
    const { frame, width } = this;
    const ends = { from: transformPoint(frame, from), to: transformPoint(frame, to) };
    this.drawn.push({ ...ends, fromColor: color, toColor, width });
    return this;
  }

  /** The twelve edges between two opposite corners. */
  box(min: Vec3, max: Vec3, color: Vec3): this {
    const corner = (bits: number): Vec3 => [
      (bits & 1 ? max : min)[0],
      (bits & 2 ? max : min)[1],
      (bits & 4 ? max : min)[2],
    ];
    for (const bits of range(8)) {
      for (const axis of [1, 2, 4]) {
        if (!(bits & axis)) this.line(corner(bits), corner(bits | axis), color);
      }
    }
    return this;
  }

  circle(center: Vec3, radius: number, color: Vec3, normal: Vec3 = Y_AXIS): this {
    const axis = normalize(normal);
    const across = tangent(axis);
    const points = range(CIRCLE_SEGMENTS + 1).map((step) => {
      const angle = (2 * Math.PI * step) / CIRCLE_SEGMENTS;
      return along(center, turnTowards(across, cross(axis, across), angle), radius);
    });
    return this.path(points, color);
  }

  /** With a radius, level circles mark both ends, and the path stops at their rims. */
  path(points: readonly Vec3[], color: Vec3, endRadius: number = 0): this {
    const last = points.length - 1;
    const trimmed = (end: Vec3, next: Vec3): Vec3 =>
      along(end, normalize(subtract(next, end)), Math.min(endRadius, distance(end, next)));
    for (let at = 0; at < last; at++) {
      const [from, to] = [points[at], points[at + 1]];
      this.line(
        at === 0 ? trimmed(from, to) : from,
        at + 1 === last ? trimmed(to, from) : to,
        color,
      );
    }
    if (endRadius <= 0 || last < 0) return this;
    return this.circle(points[0], endRadius, color).circle(points[last], endRadius, color);
  }

  /** The present frame's +X in red, +Y in green and +Z in blue. */
  axes(length: number = 1): this {
    return this.line(ORIGIN, [length, 0, 0], [255, 0, 0])
      .line(ORIGIN, [0, length, 0], [0, 255, 0])
      .line(ORIGIN, [0, 0, length], [0, 0, 255]);
  }

  /** Forgets the lines and the transforms. */
  clear(): void {
    this.drawn = [];
    this.frames = [IDENTITY];
  }

  private get frame(): Pose {
    return this.frames[this.frames.length - 1];
  }
}
