import type { DrivingGoal, EmptyStretch, GoalState } from '../cmp/goal-state.js';
import { OBJECT_ID, plainObjectId } from '../cmp/object-id.js';
import { State } from '../cmp/state.js';
import { UNDECIDED, type Label, type Recognition, type Verdict } from '../cmp/verdict.js';
import type { Vote } from '../cmp/vote.js';
import { IDENTITY, invert } from '../geometry/pose.js';
import { Random } from '../geometry/random.js';
import { rotate } from '../geometry/rotation.js';
import { along, dot, normalize, subtract, X_AXIS, Y_AXIS, Z_AXIS } from '../geometry/vector.js';
import { spreadable } from '../input/spreadable.js';
import { FeatureAtLocationBuffer } from '../memory/buffer.js';
import type { GraphMemory } from '../memory/graph-memory.js';
import type { LearnedModule } from '../memory/model-file.js';
import { listNodes } from '../memory/node-table.js';
import { consolidate, locate } from './consolidation.js';
import { CoverageExplorer, type CoverageOptions } from './coverage-explorer.js';
import { DrivingGoalTask } from './driving-goal-task.js';
import type {
  EpisodeStart,
  LearningInput,
  LearningModule,
  MemoryUpdate,
} from './learning-module.js';
import type { Matcher, MatcherFactory, SensedObject } from './matcher.js';
import { surfaceGoal } from './surface-goal.js';

export interface GraphLMOptions {
  readonly id: string;
  readonly memory: GraphMemory;
  readonly matcher: MatcherFactory;
  /** With this, it proposes goals while it explores. */
  readonly coverage?: CoverageOptions;
  /** Whether learning without labels checks each match against all that it then explored, and
   * merges models that turn out to be one object. */
  readonly consolidates?: boolean;
}

/** How far from 1 the scale of an object may be, if it is to extend its model. */
const SAME_SIZE = 0.02;

/** What all our learning modules share: a buffer, a memory of models, and a matcher to consult. */
export class GraphLM implements LearningModule {
  readonly id: string;
  private readonly options: GraphLMOptions;
  private readonly createMatcher: MatcherFactory;
  private random: Random = new Random();
  private buffer: FeatureAtLocationBuffer = new FeatureAtLocationBuffer();
  private matcher: Matcher | undefined;
  private latest: State | undefined;
  /** The model being explored, and where it is: given by a label, or found by matching. */
  private subject: Label | undefined;
  private explorer: CoverageExplorer | undefined;
  private task: DrivingGoalTask | undefined;

  constructor(options: GraphLMOptions) {
    this.id = options.id;
    this.options = options;
    this.createMatcher = options.matcher;
    spreadable(this);
  }

  learned(): LearnedModule {
    return { id: this.id, objects: this.options.memory.objects };
  }

  startEpisode({ random, label, continuing }: EpisodeStart): void {
    this.random = random;
    this.buffer = new FeatureAtLocationBuffer(continuing ? this.buffer : undefined);
    this.latest = this.task = undefined;
    // Exploring carries on where it left off when the same object comes back turned.
    if (label?.object !== this.subject?.object) this.explorer = label && this.explore(label);
    this.subject = label;
    if (label) this.matcher = undefined;
    else if (!continuing || !this.matcher)
      this.matcher = this.createMatcher(this.options.memory.objects, random);
  }

  matchingStep(input: LearningInput): boolean {
    const states = this.buffer.append(input.states);
    this.latest = states.at(0);
    const informed = this.matcher?.observe(states, emptyStretch(input), input.view) ?? false;
    if (informed) this.task?.observe(this.underSensor()?.object);
    return informed;
  }

  exploratoryStep({ states, attempt }: LearningInput): boolean {
    this.subject ??= this.adoptVerdict();
    this.latest = this.buffer.append(states).at(0);
    if (this.subject) {
      const found = this.latest?.transformed(invert(this.subject.objectToBody));
      this.explorer?.observe(found, attempt?.goal.senderId === this.id);
    }
    return this.latest !== undefined;
  }

  explored(): boolean {
    return this.explorer?.finished ?? false;
  }

  verdict(): Verdict {
    return this.matcher?.verdict() ?? UNDECIDED;
  }

  proposeGoal(): GoalState | undefined {
    if (this.subject) {
      const target = this.explorer?.nextTarget();
      return target && surfaceGoal(target, this.id, 0).transformed(this.subject.objectToBody);
    }
    const move = this.task?.move(this.id);
    if (move) return move;
    const target = this.matcher?.nextTarget();
    return target && surfaceGoal(target, this.id, target.urgency ?? this.verdict().confidence);
  }

  sendVote(): Vote | undefined {
    const vote = this.matcher?.vote?.();
    return vote && { ...vote, senderId: this.id };
  }

  receiveVotes(votes: readonly Vote[]): void {
    this.matcher?.hear?.(votes);
  }

  output(): State | undefined {
    const part = this.underSensor();
    if (!part || !this.latest) return undefined;
    const { rotation } = part.objectToBody;
    return new State({
      location: this.latest.location,
      morphologicalFeatures: {
        poseVectors: [rotate(rotation, X_AXIS), rotate(rotation, Y_AXIS), rotate(rotation, Z_AXIS)],
        poseFullyDefined: !part.symmetric,
        onObject: true,
      },
      nonMorphologicalFeatures: { [OBJECT_ID]: plainObjectId(part.object) },
      confidence: part.confidence ?? this.verdict().confidence,
      useState: true,
      senderId: this.id,
      senderType: 'LM',
    });
  }

  drive(goal: DrivingGoal, report: (achieved: boolean) => void): void {
    this.task?.finish(false);
    this.task = new DrivingGoalTask(goal, report);
  }

  delegate(): DrivingGoal | undefined {
    const { terminalState, mostLikely } = this.verdict();
    if (terminalState === 'no_match' && !this.task?.goal.place) this.task?.finish(false);
    if (terminalState !== 'match' || !mostLikely) return undefined;
    return this.task?.delegate(mostLikely, this.options.memory.get(mostLikely.object), this.id);
  }

  receiveOutcome(achieved: boolean): void {
    this.task?.finish(achieved);
  }

  objectIdOf(object: string): readonly number[] {
    return plainObjectId(object);
  }

  hypotheses(): readonly Recognition[] {
    return this.matcher?.hypotheses?.() ?? this.verdict().possibleMatches;
  }

  evidenceByObject(): Map<string, number> {
    const { possibleMatches } = this.verdict();
    return (
      this.matcher?.evidenceByObject?.() ??
      new Map(possibleMatches.map(({ object, evidence }) => [object, evidence]))
    );
  }

  /** An episode that ends undecided, and without a label, teaches nothing. */
  updateMemory(): MemoryUpdate | undefined {
    const { memory, consolidates } = this.options;
    const unlabelled = this.matcher !== undefined;
    const { terminalState, mostLikely } = this.verdict();
    // A larger or smaller copy is recognised, and leaves the model as it is.
    const resized = mostLikely && Math.abs((mostLikely.scale ?? 1) - 1) > SAME_SIZE;
    if (terminalState === 'match' && resized) return { object: mostLikely.object, merged: [] };
    let subject = this.subject ?? this.adoptVerdict();
    if (!subject || this.buffer.steps === 0) return undefined;
    const known = memory.get(subject.object);
    if (unlabelled && consolidates && known) {
      const [sensed] = this.buffer.channels.values();
      subject = locate(sensed, [known], this.createMatcher, this.random) ?? this.newSubject();
    }
    memory.learn(subject.object, this.buffer.channels, invert(subject.objectToBody));
    if (!unlabelled || !consolidates) return { object: subject.object, merged: [] };
    return consolidate(memory, subject.object, this.createMatcher, this.random);
  }

  private underSensor(): SensedObject | undefined {
    if (!this.latest) return undefined;
    if (this.matcher?.underSensor) return this.matcher.underSensor();
    const { terminalState, mostLikely, symmetric } = this.verdict();
    return terminalState === 'match' && mostLikely ? { ...mostLikely, symmetric } : undefined;
  }

  private adoptVerdict(): Label | undefined {
    const { terminalState, mostLikely } = this.verdict();
    if (!terminalState) return undefined;
    const subject = terminalState === 'match' && mostLikely ? mostLikely : this.newSubject();
    this.explorer = this.explore(subject);
    return subject;
  }

  /** A new model has the body's axes, and its origin where the object was first sensed. */
  private newSubject(): Label {
    let number = this.options.memory.objects.length;
    while (this.options.memory.get(`new_object${number}`)) number++;
    const first = [...this.buffer.channels.values()].at(0)?.at(0);
    return {
      object: `new_object${number}`,
      objectToBody: { ...IDENTITY, position: first?.location ?? IDENTITY.position },
    };
  }

  private explore({ object }: Label): CoverageExplorer | undefined {
    const { coverage, memory } = this.options;
    const known = [...(memory.get(object)?.channels.values() ?? [])].slice(0, 1);
    return coverage && new CoverageExplorer(coverage, known.flatMap(listNodes), this.random);
  }
}

/** The line of sight to a goal is empty up to whatever the sensor found on it. */
function emptyStretch({ states, attempt }: LearningInput): EmptyStretch | undefined {
  if (!attempt || !states[0].onObject) return attempt;
  if (states[0].confidence === 0) return undefined;
  const direction = normalize(subtract(attempt.to, attempt.from));
  const reached = dot(subtract(states[0].location, attempt.from), direction);
  return { from: attempt.from, to: along(attempt.from, direction, Math.max(0, reached)) };
}
