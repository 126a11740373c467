import type { State } from '../../cmp/state.js';
import { UNDECIDED, type Recognition, type Verdict } from '../../cmp/verdict.js';
import type { Vote } from '../../cmp/vote.js';
import { invert } from '../../geometry/pose.js';
import type { Random } from '../../geometry/random.js';
import { clamp } from '../../geometry/scalar.js';
import type { Vec3 } from '../../geometry/vector.js';
import type { Matcher, MatcherFactory } from '../matcher.js';
import type { SurfaceTarget } from '../surface-goal.js';
import { objectModels, type ObjectModels } from './channel-model.js';
import { HypothesisSpace, type Leader } from './hypothesis-space.js';
import { MismatchGoals } from './mismatch-goals.js';
import type { ClassicOptions } from './options.js';
import { terminalCondition, type SymmetryRecord } from './terminal-conditions.js';
import { castVotes, countVotes } from './votes.js';

const MAX_SHOWN = 300;

export function classicMatcher(options: ClassicOptions): MatcherFactory {
  return (objects, random) => new ClassicMatcher(objects.map(objectModels), options, random);
}

/** Monty's matcher: hypotheses on nodes, which move with the sensor and are never refined. */
export class ClassicMatcher implements Matcher {
  readonly space: HypothesisSpace;
  symmetry: SymmetryRecord = { evidence: 0 };
  private readonly options: ClassicOptions;
  private readonly goals: MismatchGoals | undefined;
  /** As of the step before, so that judging again after votes does not count a step twice. */
  private earlierSymmetry: SymmetryRecord = this.symmetry;
  private steps: number = 0;
  /** The location that this step scored. Without one, it neither votes, listens nor sets goals. */
  private scored: Vec3 | undefined;
  private current: Verdict = UNDECIDED;

  constructor(objects: readonly ObjectModels[], options: ClassicOptions, random: Random) {
    this.options = options;
    this.space = new HypothesisSpace(objects, options);
    this.goals = options.goals
      ? new MismatchGoals(options.goals, options.xPercentThreshold, random)
      : undefined;
  }

  observe(states: readonly State[]): boolean {
    this.scored = states.at(0)?.location;
    if (!this.scored) return false;
    this.steps++;
    this.earlierSymmetry = this.symmetry;
    this.space.update(states);
    this.goals?.advance(this.scored);
    this.decide(this.scored);
    return true;
  }

  verdict(): Verdict {
    return this.current;
  }

  nextTarget(): SurfaceTarget | undefined {
    return this.scored && this.goals?.nextTarget(this.space.leaders(), this.scored);
  }

  vote(): Omit<Vote, 'senderId'> | undefined {
    if (!this.scored) return undefined;
    const candidates = castVotes(this.space.candidates, this.scored, this.options);
    const ruledOut = this.space.candidates.flatMap(({ name }) =>
      candidates.has(name) ? [] : name,
    );
    return { candidates, ruledOut, observations: this.steps };
  }

  hear(votes: readonly Vote[]): void {
    const { scored, options } = this;
    if (!scored || votes.length === 0) return;
    for (const candidate of this.space.candidates) countVotes(candidate, votes, scored, options);
    this.decide(scored);
  }

  hypotheses(): Recognition[] {
    const { sensed } = this.space;
    return sensed ? this.space.best(MAX_SHOWN).map((each) => recognition(each, sensed)) : [];
  }

  /** An object that has lost all its hypotheses has 0, or as little as any other has. */
  evidenceByObject(): Map<string, number> {
    const leaders = this.space.leaders();
    const lowest = Math.min(0, leaders.at(-1)?.evidence ?? 0);
    const evidence = new Map(this.space.candidates.map(({ name }) => [name, lowest]));
    for (const leader of leaders) evidence.set(leader.candidate.name, leader.evidence);
    return evidence;
  }

  private decide(sensed: Vec3): void {
    const leaders = this.space.leaders();
    const decision = terminalCondition(leaders, this.steps, this.earlierSymmetry, this.options);
    const leader = leaders.at(0);
    this.symmetry = decision.symmetry;
    this.current = {
      terminalState: decision.terminalState,
      mostLikely: leader ? recognition(leader, sensed) : null,
      possibleMatches: decision.possibleMatches.map((match) => recognition(match, sensed)),
      symmetric: decision.symmetric,
      confidence: clamp((leader?.evidence ?? 0) / this.steps, 0, 1),
    };
  }
}

function recognition({ candidate, hypothesis, evidence }: Leader, sensed: Vec3): Recognition {
  const objectToBody = invert(candidate.hypotheses.bodyToModel(hypothesis, sensed));
  return { object: candidate.name, objectToBody, evidence };
}
