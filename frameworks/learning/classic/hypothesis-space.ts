import type { State } from '../../cmp/state.js';
import { quantile } from '../../geometry/scalar.js';
import { subtract, type Vec3 } from '../../geometry/vector.js';
import type { ChannelModel, ObjectModels } from './channel-model.js';
import { Hypotheses } from './hypotheses.js';
import type { BurstOptions, ClassicOptions } from './options.js';
import { propose } from './proposals.js';
import { readingsFor, type Reading } from './reading.js';
import { addStepScores } from './step-scores.js';

/** Steps for which a new hypothesis is safe from deletion. */
const GRACE_STEPS = 5;

export interface Candidate extends ObjectModels {
  readonly hypotheses: Hypotheses;
}

/** One hypothesis of one object. */
export interface Leader {
  readonly candidate: Candidate;
  readonly hypothesis: number;
  readonly evidence: number;
}

/** Every object's hypotheses, and Monty's evidence update of them. */
export class HypothesisSpace {
  readonly candidates: readonly Candidate[];
  /** Where the main sensor last was, in the body frame. */
  sensed: Vec3 | undefined;
  burstStepsLeft: number = 0;
  private readonly options: ClassicOptions;
  /** Without bursts: the channels that have had their one turn to propose. */
  private readonly started: Map<Candidate, Set<ChannelModel>> = new Map();

  constructor(objects: readonly ObjectModels[], options: ClassicOptions) {
    this.candidates = objects.map((object) => ({ ...object, hypotheses: new Hypotheses() }));
    this.options = options;
  }

  /** The best hypothesis of each object that has any, best first. */
  leaders(): Leader[] {
    return this.candidates
      .filter(({ hypotheses }) => hypotheses.count > 0)
      .map((candidate) => {
        const hypothesis = candidate.hypotheses.best();
        return { candidate, hypothesis, evidence: candidate.hypotheses.evidence(hypothesis) };
      })
      .sort((a, b) => b.evidence - a.evidence);
  }

  /** The hypotheses with the most evidence, of whatever objects, best first. */
  best(count: number): Leader[] {
    return this.candidates
      .flatMap((candidate) =>
        Array.from(candidate.hypotheses.allEvidence(), (evidence, hypothesis) => ({
          candidate,
          hypothesis,
          evidence,
        })),
      )
      .sort((a, b) => b.evidence - a.evidence)
      .slice(0, count);
  }

  /** @param states the main sensor's first */
  update(states: readonly State[]): void {
    const { bursts } = this.options;
    const { location } = states[0];
    const displacement = subtract(location, this.sensed ?? location);
    const bestEvidence = this.leaders().at(0)?.evidence ?? 0;
    if (bursts && this.burstStepsLeft === 0 && this.steepestSlope() <= bursts.burstTriggerSlope) {
      this.burstStepsLeft = bursts.samplingBurstDuration;
    }
    for (const candidate of this.candidates) {
      const readings = readingsFor(candidate, states, this.options);
      candidate.hypotheses.displace(displacement);
      if (readings.length === 0) continue;
      if (bursts) this.updateWithBursts(candidate, readings, bursts);
      else this.updateFixed(candidate, readings, bestEvidence);
    }
    this.burstStepsLeft = Math.max(0, this.burstStepsLeft - 1);
    this.sensed = location;
  }

  private updateWithBursts(
    { hypotheses }: Candidate,
    readings: readonly Reading[],
    { deletionTriggerSlope }: BurstOptions,
  ): void {
    hypotheses.keep(
      (each) =>
        hypotheses.age(each) < GRACE_STEPS || hypotheses.slope(each) >= deletionTriggerSlope,
    );
    this.score(hypotheses, readings, -Infinity);
    if (this.burstStepsLeft > 0) {
      for (const reading of readings) propose(hypotheses, reading, this.options, 0);
    }
    hypotheses.record(readings.length);
  }

  /** A channel that first speaks late starts its hypotheses at the object's mean evidence. */
  private updateFixed(candidate: Candidate, readings: readonly Reading[], best: number): void {
    const { hypotheses } = candidate;
    const started = this.started.get(candidate) ?? new Set();
    this.started.set(candidate, started);
    const newcomers = readings.filter(({ model }) => !started.has(model));
    const head = newcomers.length > 0 ? meanEvidence(hypotheses) : 0;
    this.score(hypotheses, readings, this.leastEvidenceToScore(hypotheses, best));
    for (const reading of newcomers) {
      propose(hypotheses, reading, this.options, head);
      started.add(reading.model);
    }
  }

  /** Those that are skipped get the lowest score of the others, or 0 if that is more. */
  private score(hypotheses: Hypotheses, readings: readonly Reading[], least: number): void {
    const { pastWeight, presentWeight } = this.options;
    const scores = new Float64Array(hypotheses.count);
    for (const reading of readings) addStepScores(scores, hypotheses, reading, least, this.options);
    let lowest = Infinity;
    scores.forEach((score, each) => {
      if (hypotheses.evidence(each) >= least) lowest = Math.min(lowest, score);
    });
    if (lowest === Infinity) return;
    scores.forEach((score, each) => {
      const past = hypotheses.evidence(each);
      const present = past >= least ? score : Math.max(0, lowest);
      hypotheses.setEvidence(each, pastWeight * past + presentWeight * present);
    });
  }

  /** @param best the highest evidence of any object before this step */
  private leastEvidenceToScore(hypotheses: Hypotheses, best: number): number {
    const { evidenceUpdateThreshold: rule, xPercentThreshold } = this.options;
    if (typeof rule === 'number') return rule;
    if (rule === 'all') return -Infinity;
    if (rule === 'mean') return meanEvidence(hypotheses);
    if (rule === 'median') return quantile(hypotheses.allEvidence(), 0.5);
    const percent = rule === 'x_percent_threshold' ? xPercentThreshold : parseFloat(rule);
    return best * (1 - percent / 100);
  }

  private steepestSlope(): number {
    let steepest = -Infinity;
    for (const { hypotheses } of this.candidates) {
      for (let each = 0; each < hypotheses.count; each++) {
        const slope = hypotheses.slope(each);
        if (slope > steepest) steepest = slope;
      }
    }
    return steepest;
  }
}

function meanEvidence(hypotheses: Hypotheses): number {
  const sum = hypotheses.allEvidence().reduce((total, evidence) => total + evidence, 0);
  return sum / Math.max(1, hypotheses.count);
}
