import type { Pose } from '../../geometry/pose.js';
import { fromMatrix, rotate, type Quaternion } from '../../geometry/rotation.js';
import { subtract, vectorAt, type Vec3 } from '../../geometry/vector.js';

/** A slope spans ten values of the evidence, and so nine gains. */
const GAINS = 9;

/** Where each part of a hypothesis lies in its row. */
export const LOCATION = 0;
/** Nine numbers, row by row, that take body vectors into the model. It is only nearly a rotation. */
export const ROTATION = 3;
export const EVIDENCE = 12;
const SERIAL = 13;
const AGE = 14;
const LAST_EVIDENCE = 15;
const FIRST_GAIN = 16;
export const ROW = FIRST_GAIN + GAINS;

/** One object's hypotheses, oldest first. A location is the main sensor's, in the model's frame. */
export class Hypotheses {
  rows: Float64Array = new Float64Array(0);
  count: number = 0;
  private added: number = 0;

  evidence(hypothesis: number): number {
    return this.rows[ROW * hypothesis + EVIDENCE];
  }

  allEvidence(): Float64Array {
    return new Float64Array(this.count).map((_, hypothesis) => this.evidence(hypothesis));
  }

  setEvidence(hypothesis: number, evidence: number): void {
    this.rows[ROW * hypothesis + EVIDENCE] = evidence;
  }

  location(hypothesis: number): Vec3 {
    return vectorAt(this.rows, ROW * hypothesis + LOCATION);
  }

  rotation(hypothesis: number): Quaternion {
    const at = ROW * hypothesis + ROTATION;
    return fromMatrix(this.rows.subarray(at, at + 9));
  }

  /** @param sensed where the main sensor is, in the body frame */
  bodyToModel(hypothesis: number, sensed: Vec3): Pose {
    const rotation = this.rotation(hypothesis);
    return { rotation, position: subtract(this.location(hypothesis), rotate(rotation, sensed)) };
  }

  /** A number that stays with it when others are deleted. */
  serial(hypothesis: number): number {
    return this.rows[ROW * hypothesis + SERIAL];
  }

  /** The steps that have been recorded of it. */
  age(hypothesis: number): number {
    return this.rows[ROW * hypothesis + AGE];
  }

  /** Its mean recent gain per step and channel. NaN until it has been scored. */
  slope(hypothesis: number): number {
    const gains = Math.min(GAINS, this.age(hypothesis) - 1);
    let sum = 0;
    for (let gain = 0; gain < gains; gain++) sum += this.rows[ROW * hypothesis + FIRST_GAIN + gain];
    return gains > 0 ? sum / gains : NaN;
  }

  /** The one with the most evidence, and the first of equals; or −1. */
  best(except: number = -1): number {
    let winner = -1;
    for (let hypothesis = 0; hypothesis < this.count; hypothesis++) {
      if (hypothesis === except) continue;
      if (winner < 0 || this.evidence(hypothesis) > this.evidence(winner)) winner = hypothesis;
    }
    return winner;
  }

  above(evidence: number): number[] {
    const found: number[] = [];
    for (let hypothesis = 0; hypothesis < this.count; hypothesis++) {
      if (this.evidence(hypothesis) > evidence) found.push(hypothesis);
    }
    return found;
  }

  add(location: Vec3, rotation: ArrayLike<number>, evidence: number): void {
    const at = ROW * this.count++;
    if (at === this.rows.length) {
      const larger = new Float64Array(Math.max(256 * ROW, 2 * at));
      larger.set(this.rows);
      this.rows = larger;
    }
    this.rows.set(location, at + LOCATION);
    this.rows.set(rotation, at + ROTATION);
    this.rows[at + EVIDENCE] = evidence;
    this.rows[at + SERIAL] = this.added++;
    this.rows[at + AGE] = 0;
  }

  /** Deletes the others, and keeps the order. */
  keep(survives: (hypothesis: number) => boolean): void {
    let kept = 0;
    for (let hypothesis = 0; hypothesis < this.count; hypothesis++) {
      if (!survives(hypothesis)) continue;
      this.rows.copyWithin(ROW * kept++, ROW * hypothesis, ROW * (hypothesis + 1));
    }
    this.count = kept;
  }

  /** Moves those from `first` on by a displacement in the body frame. None is snapped to a node. */
  displace([x, y, z]: Vec3, first: number = 0): void {
    const { rows } = this;
    for (let at = ROW * first; at < ROW * this.count; at += ROW) {
      for (let axis = 0, r = at + ROTATION; axis < 3; axis++, r += 3) {
        rows[at + LOCATION + axis] += rows[r] * x + rows[r + 1] * y + rows[r + 2] * z;
      }
    }
  }

  /** Notes this step's evidence, for the slopes. */
  record(channels: number): void {
    const { rows } = this;
    for (let at = 0; at < ROW * this.count; at += ROW) {
      const age = rows[at + AGE]++;
      const gain = (rows[at + EVIDENCE] - rows[at + LAST_EVIDENCE]) / channels;
      if (age > 0) rows[at + FIRST_GAIN + ((age - 1) % GAINS)] = gain;
      rows[at + LAST_EVIDENCE] = rows[at + EVIDENCE];
    }
  }
}
