import type { Vote, VotedPose } from '../../cmp/vote.js';
import { toRadians } from '../../geometry/scalar.js';
import type { Vec3 } from '../../geometry/vector.js';
import type { SurfaceIndex } from '../../registration/surface-index.js';
import { Hypotheses } from '../../registration/hypotheses.js';
import { poseTolerance } from '../../registration/pose-tolerance.js';

/** Nats: the most that one neighbour can hold against a hypothesis. */
const MAX_DISSENT = 10;
/** Nats lost for a pose that a neighbour does not hold, of an object that it does, per reading of its. */
const UNHELD_POSE_COST = 0.3;
/** Two modules' poses each have their own error, so this is twice what one module allows itself. */
const SAME_POSE = toRadians(12);
/** Neighbouring patches see much the same, so one more reading of a step counts for this much. */
const NEIGHBOURING_READING = 0.2;
const POSES_SENT = 24;
const POSES_ADOPTED = 2;

/** A neighbour's latest vote, with its poses of the objects that the receiver knows. */
interface Ballot extends Pick<Vote, 'ruledOut' | 'observations'> {
  readonly poses: Hypotheses;
}

/**
 * What neighbouring modules say. A vote carries only the sender's own evidence, and replaces its
 * last, so each observation counts once however often the modules vote.
 */
export class VoteEvidence {
  private readonly indexes: readonly SurfaceIndex[];
  private readonly latest: Map<string, Ballot> = new Map();

  constructor(indexes: readonly SurfaceIndex[]) {
    this.indexes = indexes;
  }

  get heard(): boolean {
    return this.latest.size > 0;
  }

  /** What a module's own readings and its neighbours' are worth together, in readings. */
  pooledReadings(own: number): number {
    const counts = [own, ...[...this.latest.values()].map(({ observations }) => observations)];
    const most = Math.max(...counts);
    return most + NEIGHBOURING_READING * (counts.reduce((sum, count) => sum + count) - most);
  }

  /** Its evidence is counted from its best hypothesis, so none is positive. */
  cast(hypotheses: Hypotheses, observations: number): Omit<Vote, 'senderId'> {
    const own = hypotheses.evidence
      .subarray(0, hypotheses.count)
      .map((total, h) => total - hypotheses.support[h]);
    const highest = Math.max(...own);
    const candidates = new Map<string, VotedPose[]>();
    own.forEach((evidence, h) => {
      const { name } = this.indexes[hypotheses.objects[h]];
      if (h >= POSES_SENT && candidates.has(name)) return;
      const pose = { bodyToModel: hypotheses.bodyToModel(h), evidence: evidence - highest };
      candidates.set(name, [...(candidates.get(name) ?? []), pose]);
    });
    return {
      candidates,
      observations,
      ruledOut: this.indexes.map(({ name }) => name).filter((name) => !candidates.has(name)),
    };
  }

  /** Returns the senders' best poses, which the receiver may not have thought of. */
  hear(votes: readonly Vote[]): Hypotheses {
    const adopted = new Hypotheses(POSES_ADOPTED * votes.length);
    for (const { senderId, candidates, ruledOut, observations } of votes) {
      const poses = this.packed(candidates);
      this.latest.set(senderId, { poses, ruledOut, observations });
      for (const h of poses.ranking().slice(0, POSES_ADOPTED)) adopted.append(poses, h);
    }
    return adopted;
  }

  /**
   * Never positive. A neighbour that does not know the object says nothing.
   * @param sensed where poses are compared: the middle of the receiver's readings, in the body frame
   */
  support(hypotheses: Hypotheses, hypothesis: number, sensed: Vec3): number {
    if (this.latest.size === 0) return 0;
    const object = hypotheses.objects[hypothesis];
    const tolerance = poseTolerance(this.indexes[object], SAME_POSE);
    let support = 0;
    for (const { poses, ruledOut, observations } of this.latest.values()) {
      let [ofObject, ofPose] = [-Infinity, -Infinity];
      for (let k = 0; k < poses.count; k++) {
        if (poses.objects[k] !== object) continue;
        ofObject = Math.max(ofObject, poses.evidence[k]);
        if (poses.samePose(k, hypotheses, hypothesis, sensed, tolerance))
          ofPose = Math.max(ofPose, poses.evidence[k]);
      }
      const evidence = ofPose > -Infinity ? ofPose : ofObject - UNHELD_POSE_COST * observations;
      if (ofObject > -Infinity) support += Math.max(-MAX_DISSENT, evidence);
      else if (ruledOut.includes(this.indexes[object].name)) support -= MAX_DISSENT;
    }
    return support;
  }

  private packed(candidates: Vote['candidates']): Hypotheses {
    const voted = this.indexes.flatMap(({ name }, object) =>
      (candidates.get(name) ?? []).map((pose) => ({ ...pose, object })),
    );
    const poses = new Hypotheses(voted.length);
    for (const { object, bodyToModel, evidence } of voted) {
      poses.evidence[poses.count] = evidence;
      poses.add(object, bodyToModel);
    }
    return poses;
  }
}
