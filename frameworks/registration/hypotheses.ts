import type { Pose } from '../geometry/pose.js';
import { fromMatrix, toMatrix } from '../geometry/rotation.js';
import { vectorAt, type Vec3 } from '../geometry/vector.js';
import { POSE_SIZE, TRANSLATION, type PoseTolerance } from './packed-pose.js';

/** Hypotheses of object and pose, as parallel arrays of a fixed capacity. */
export class Hypotheses {
  readonly objects: Int32Array;
  readonly poses: Float64Array;
  readonly evidence: Float64Array;
  /** The part of the evidence that came from votes. */
  readonly support: Float64Array;
  count: number = 0;

  constructor(capacity: number) {
    this.objects = new Int32Array(capacity);
    this.poses = new Float64Array(POSE_SIZE * capacity);
    this.evidence = new Float64Array(capacity);
    this.support = new Float64Array(capacity);
  }

  /** Overwrites one of these with one of another's. */
  set(target: number, source: Hypotheses, from: number): void {
    this.objects[target] = source.objects[from];
    this.evidence[target] = source.evidence[from];
    this.support[target] = source.support[from];
    for (let k = 0; k < POSE_SIZE; k++) {
      this.poses[POSE_SIZE * target + k] = source.poses[POSE_SIZE * from + k];
    }
  }

  append(source: Hypotheses, from: number): void {
    this.set(this.count++, source, from);
  }

  add(object: number, { rotation, position }: Pose): void {
    const at = POSE_SIZE * this.count;
    this.poses.fill(0, at, at + POSE_SIZE).set([...toMatrix(rotation), ...position], at);
    this.objects[this.count++] = object;
  }

  /** Their numbers, best first. */
  ranking(): number[] {
    const { evidence } = this;
    return Array.from({ length: this.count }, (_, at) => at).sort(
      (a, b) => evidence[b] - evidence[a] || a - b,
    );
  }

  bodyToModel(hypothesis: number): Pose {
    const pose = this.poses.subarray(POSE_SIZE * hypothesis, POSE_SIZE * (hypothesis + 1));
    return { rotation: fromMatrix(pose), position: vectorAt(pose, TRANSLATION) };
  }

  /** Whether two hypotheses turn the body alike, and put a point of it in one place on the model. */
  samePose(
    a: number,
    other: Hypotheses,
    b: number,
    point: Vec3,
    { cosine, metres }: PoseTolerance,
  ): boolean {
    return (
      this.rotationCosine(a, other, b) >= cosine &&
      this.squaredGap(a, other, b, point) < metres * metres
    );
  }

  /** The cosine of the angle between two hypotheses' rotations. */
  rotationCosine(a: number, other: Hypotheses, b: number): number {
    let trace = 0;
    for (let k = 0; k < 9; k++)
      trace += this.poses[POSE_SIZE * a + k] * other.poses[POSE_SIZE * b + k];
    return (trace - 1) / 2;
  }

  /** The squared distance between where two hypotheses put a body-frame point on the model. */
  private squaredGap(a: number, other: Hypotheses, b: number, point: Vec3): number {
    let square = 0;
    for (let row = 0; row < 3; row++) {
      let gap =
        this.poses[POSE_SIZE * a + TRANSLATION + row] -
        other.poses[POSE_SIZE * b + TRANSLATION + row];
      for (let column = 0; column < 3; column++) {
        const k = 3 * row + column;
        gap += (this.poses[POSE_SIZE * a + k] - other.poses[POSE_SIZE * b + k]) * point[column];
      }
      square += gap * gap;
    }
    return square;
  }
}
