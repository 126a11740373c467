import type { Vote, VotedPose } from '../../cmp/vote.js';
import { rotationBetween } from '../../geometry/rotation.js';
import { toRadians } from '../../geometry/scalar.js';
import type { SurfaceIndex } from '../../registration/surface-index.js';
import { Hypotheses } from '../../registration/hypotheses.js';

/** Nats: the most that one neighbour can hold against a hypothesis. */
const MAX_DISSENT = 10;
/** Nats lost for a pose that a neighbour does not hold, of an object that it does, per reading of its. */
const UNHELD_POSE_COST = 0.3;
const SAME_POSE = toRadians(12);
/** Neighbouring patches see much the same, so one more reading of a step counts for this much. */
const NEIGHBOURING_READING = 0.2;
const POSES_SENT = 24;
const POSES_ADOPTED = 2;

/**
 * What neighbouring modules say. A vote carries only the sender's own evidence, and replaces its
 * last, so each observation counts once however often the modules vote.
 */
export class VoteEvidence {
  private readonly indexes: readonly SurfaceIndex[];
  private readonly latest: Map<string, Vote> = new Map();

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
    for (const vote of votes) {
      this.latest.set(vote.senderId, vote);
      const poses = this.indexes.flatMap(({ name }, object) =>
        (vote.candidates.get(name) ?? []).map((pose) => ({ ...pose, object })),
      );
      for (const { object, bodyToModel } of poses
        .sort((a, b) => b.evidence - a.evidence)
        .slice(0, POSES_ADOPTED)) {
        adopted.add(object, bodyToModel);
      }
    }
    return adopted;
  }

  /** Never positive. A neighbour that does not know the object says nothing. */
  support(hypotheses: Hypotheses, hypothesis: number): number {
    if (this.latest.size === 0) return 0;
    const { name } = this.indexes[hypotheses.objects[hypothesis]];
    const { rotation } = hypotheses.bodyToModel(hypothesis);
    let support = 0;
    for (const { candidates, ruledOut, observations } of this.latest.values()) {
      const poses = candidates.get(name) ?? [];
      const same = poses.filter(
        ({ bodyToModel }) => rotationBetween(bodyToModel.rotation, rotation) < SAME_POSE,
      );
      const highest = Math.max(...(same.length > 0 ? same : poses).map(({ evidence }) => evidence));
      if (poses.length > 0)
        support += Math.max(
          -MAX_DISSENT,
          highest - (same.length > 0 ? 0 : UNHELD_POSE_COST * observations),
        );
      else if (ruledOut.includes(name)) support -= MAX_DISSENT;
    }
    return support;
  }
}
