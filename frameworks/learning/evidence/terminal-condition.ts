import type { State } from '../../cmp/state.js';
import type { Recognition } from '../../cmp/verdict.js';
import { invert } from '../../geometry/pose.js';
import { clamp, range, toRadians } from '../../geometry/scalar.js';
import type { HypothesisPool } from './hypothesis-pool.js';
import { poseTolerance } from '../../registration/pose-tolerance.js';
import { featureSquare } from '../../registration/reading-fit.js';
import { Readings } from '../../registration/readings.js';
import { SymmetryTest, type Likeness } from '../../registration/symmetry.js';

export interface Margins {
  /** Nats by which the leader must beat every other object, and each pose that puts a part elsewhere. */
  readonly objectMargin: number;
  /** Nats by which it must beat each other pose of its own object that no symmetry explains. */
  readonly poseMargin: number;
}

/** Where the pool's leader, hypothesis 0, stands. */
export interface Standing {
  /** The best hypothesis of each object within the margin, the leader first. */
  readonly objects: readonly number[];
  /** The hypotheses that keep the leader from winning. */
  readonly rivals: readonly number[];
  readonly symmetric: boolean;
}

/** How well the leader accounts for what was sensed. */
export interface Assessment {
  /** Its mean squared error over what sensing errors explain: about 1 if it is true. */
  readonly misfit: number;
  /** The readings that it rests on, each counted by its confidence. In clutter, strays are left out. */
  readonly explained: number;
  /** Up to 1: what each of them is worth. On a rough surface, chance moves the evidence as much as fit. */
  readonly clarity: number;
  /** More readings lie far from its surface than holes in a model account for. */
  readonly lacksPart: boolean;
}

/** The readings that holes may account for: this many, and this share of all. */
const LOST_READINGS = 3;
const LOST_SHARE = 0.04;
/** Nats a reading, on average, from which readings count in full. */
const CLEAR_EVIDENCE = 3;
const MIN_CLARITY = 0.5;
const MAX_RIVALS = 8;
const SAME_POSE = toRadians(6);
/** Two poses nearer than this are two guesses at one, and show no symmetry. */
const MIN_SYMMETRY = Math.cos(toRadians(15));
/** No reading's squared error counts for more than this many variances. */
const MAX_SQUARE = 20;

/** Says what still stands between the leading hypothesis and a decision. */
export class TerminalCondition {
  private readonly pool: HypothesisPool;
  private readonly margins: Margins;
  private readonly symmetries: Map<number, SymmetryTest> = new Map();

  constructor(pool: HypothesisPool, margins: Margins) {
    this.pool = pool;
    this.margins = margins;
  }

  /**
   * Symmetries cost more to find than all else, so they are sought only if `decisive`.
   * @param clarity the leader's: the less it is, the wider a lead must be
   */
  standing(decisive: boolean, clarity: number): Standing {
    const { hypotheses, center } = this.pool;
    const { objects, evidence, count } = hypotheses;
    const close = range(count).filter(
      (h) => evidence[h] >= evidence[0] - this.margins.objectMargin / clarity,
    );
    const bests = close.filter((h) => objects.indexOf(objects[h]) === h);
    const tolerance = poseTolerance(this.pool.indexOf(0), SAME_POSE);
    const poses = close.filter(
      (h) => objects[h] === objects[0] && !hypotheses.samePose(0, hypotheses, h, center, tolerance),
    );
    if (bests.length > 1 || !decisive) {
      const others = close.filter((h) => objects[h] !== objects[0]);
      const rivals = new Set([
        ...bests.slice(1, 5),
        ...(decisive ? [] : poses.slice(0, 4)),
        ...others,
        ...poses,
      ]);
      return { objects: bests, rivals: [...rivals].slice(0, MAX_RIVALS), symmetric: false };
    }
    const rivals: number[] = [];
    let symmetric = false;
    for (const h of poses) {
      if (rivals.length === MAX_RIVALS / 2) break;
      const likeness = this.likeness(h);
      const near = evidence[h] >= evidence[0] - this.margins.poseMargin;
      if (likeness === 'same')
        symmetric ||= hypotheses.rotationCosine(0, hypotheses, h) < MIN_SYMMETRY;
      else if (likeness === 'different' || near) rivals.push(h);
    }
    return { objects: bests, rivals, symmetric: symmetric && rivals.length === 0 };
  }

  assessLeader(): Assessment {
    const { readings, hypotheses, emptySpace, cluttered, weights } = this.pool;
    if (hypotheses.count === 0)
      return { misfit: Infinity, explained: 0, clarity: 1, lacksPart: false };
    const expected = readings.components.reduce((sum, { weight }) => sum + weight, 3);
    let total = -2 * emptySpace.evidence(this.pool.indexOf(0), hypotheses, 0, 0);
    let [explained, lost] = [0, 0];
    for (let reading = 0; reading < readings.count; reading++) {
      const square = this.squaredError(readings, reading);
      if (cluttered && square >= MAX_SQUARE) continue;
      // No model explains a sharp edge well, so a reading there is drawn towards a fair fit.
      const drawn = expected + weights[reading] * (Math.min(square, MAX_SQUARE) - expected);
      const confidence = readings.confidences[reading];
      total += confidence * drawn;
      explained += confidence;
      if (square === Infinity) lost += confidence;
    }
    const own = hypotheses.evidence[0] - hypotheses.support[0];
    return {
      explained,
      clarity: cluttered ? 1 : clamp(own / (CLEAR_EVIDENCE * explained), MIN_CLARITY, 1),
      misfit: explained > 0 ? total / (expected * explained) : Infinity,
      lacksPart: lost > LOST_READINGS + LOST_SHARE * explained,
    };
  }

  explains(state: State): 'fully' | 'in shape' | 'not' {
    const alone = new Readings(this.pool.readings.components);
    alone.addState(state);
    const square = this.pool.hypotheses.count > 0 ? this.squaredError(alone, 0) : Infinity;
    if (square < MAX_SQUARE) return 'fully';
    return square < Infinity && this.pool.fit.shapeSquare < MAX_SQUARE ? 'in shape' : 'not';
  }

  recognition(hypothesis: number): Recognition {
    const { hypotheses } = this.pool;
    return {
      object: this.pool.indexOf(hypothesis).name,
      objectToBody: invert(hypotheses.bodyToModel(hypothesis)),
      evidence: hypotheses.evidence[hypothesis],
    };
  }

  /** Under the leader, in variances. */
  private squaredError(readings: Readings, reading: number): number {
    const { hypotheses, fit } = this.pool;
    const index = this.pool.indexOf(0);
    if (!fit.measure(index, hypotheses, 0, readings, reading)) return Infinity;
    return fit.shapeSquare + featureSquare(index.surfels, fit.at, readings, reading);
  }

  private likeness(hypothesis: number): Likeness {
    const object = this.pool.hypotheses.objects[0];
    const test = this.symmetries.get(object) ?? new SymmetryTest(this.pool.indexOf(0));
    this.symmetries.set(object, test);
    return test.compare(this.pool.hypotheses, 0, hypothesis);
  }
}
