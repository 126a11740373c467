import { UNDECIDED, type Verdict } from '../../cmp/verdict.js';
import { rotationBetween } from '../../geometry/rotation.js';
import { distance, type Vec3 } from '../../geometry/vector.js';
import {
  inBody,
  onModel,
  pointOnModel,
  recognition,
  sample,
  type Candidate,
  type Graph,
} from './candidate.js';
import type { Survivors } from './survivors.js';

export interface SettlingOptions {
  /** Observations before it will declare a match. */
  readonly minObservations: number;
  /** Poses that put the sensor within this many metres, and differ by these radians, are one. */
  readonly pathSimilarityThreshold: number;
  readonly poseSimilarityThreshold: number;
  /** Observations in a row after which the model looked the same in every pose that was left. */
  readonly requiredSymmetryEvidence: number;
  /** Observations with one object left, after which its best pose is taken. */
  readonly posePatience: number;
}

const MAX_POSES = 32;
/** Candidates that are sorted into poses, of an object that has more. */
const MAX_GROUPED = 2000;
const SYMMETRY_SAMPLES = 100;
/** The share of a model's nodes that may fall into its own holes under a symmetry. */
const STRAY_SHARE = 0.03;

/** Decides when elimination has left one object in one pose, or in poses that cannot be told apart. */
export class TerminalCondition {
  private readonly survivors: Survivors<Graph, Candidate>;
  private readonly options: SettlingOptions;
  private observations: number = 0;
  private sensor: Vec3 | undefined;
  /** The observation since which one object has been left, and since which it has been symmetric. */
  private aloneSince: number | undefined;
  private symmetricSince: number | undefined;
  private current: Verdict = UNDECIDED;

  constructor(survivors: Survivors<Graph, Candidate>, options: SettlingOptions) {
    this.survivors = survivors;
    this.options = options;
  }

  get verdict(): Verdict {
    return this.current;
  }

  /** Decides on the survivors of an observation at this place in the body frame. */
  observed(location: Vec3): void {
    this.observations++;
    this.sensor = location;
    this.review();
  }

  /** Decides again, after something other than an observation has thinned them. */
  review(): void {
    const leaders = this.survivors.leaders();
    if (leaders.length === 0) {
      this.current = { ...UNDECIDED, terminalState: 'no_match' };
      return;
    }
    const { minObservations } = this.options;
    const decisive = leaders.length === 1 && this.observations >= minObservations;
    const { settled, symmetric } = decisive ? this.checkPose(leaders[0].graph) : UNSETTLED;
    const possibleMatches = leaders.map(recognition);
    this.current = {
      terminalState: settled ? 'match' : null,
      mostLikely: possibleMatches[0],
      possibleMatches,
      symmetric,
      confidence: Math.min(1, this.observations / minObservations) / leaders.length,
    };
  }

  /** The best candidate of each of an object's distinct poses, best first. */
  posesOf(graph: Graph, most: number): Candidate[] {
    const poses: Candidate[] = [];
    for (const candidate of sample(this.survivors.byGraph.get(graph) ?? [], MAX_GROUPED)) {
      if (!poses.some((pose) => this.samePose(pose, candidate))) poses.push(candidate);
      if (poses.length === most) break;
    }
    return poses;
  }

  private samePose(a: Candidate, b: Candidate): boolean {
    const { sensor, options } = this;
    const turn = rotationBetween(a.bodyToModel.rotation, b.bodyToModel.rotation);
    if (!sensor || turn >= options.poseSimilarityThreshold) return false;
    const gap = distance(pointOnModel(a, sensor), pointOnModel(b, sensor));
    return gap < options.pathSimilarityThreshold;
  }

  private checkPose(graph: Graph): typeof UNSETTLED {
    const { observations, options } = this;
    const [leader, ...rivals] = this.posesOf(graph, MAX_POSES);
    const alike = rivals.length > 0 && rivals.every((rival) => lookAlike(graph, leader, rival));
    this.aloneSince ??= observations;
    this.symmetricSince = alike ? (this.symmetricSince ?? observations) : undefined;
    const symmetric =
      this.symmetricSince !== undefined &&
      observations - this.symmetricSince + 1 >= options.requiredSymmetryEvidence;
    const outOfPatience = observations - this.aloneSince >= options.posePatience;
    return { settled: rivals.length === 0 || symmetric || outOfPatience, symmetric };
  }
}

const UNSETTLED = { settled: false, symmetric: false };

/** Whether the rival expects what the leader does, all over the object. */
function lookAlike(graph: Graph, leader: Candidate, rival: Candidate): boolean {
  const nodes = sample(graph.nodes, SYMMETRY_SAMPLES);
  let spare = STRAY_SHARE * nodes.length;
  return nodes.every((node) => graph.holds(onModel(rival, inBody(leader, node))) || --spare >= 0);
}
