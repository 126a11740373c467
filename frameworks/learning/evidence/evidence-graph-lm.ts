import type { GoalState } from '../../cmp/goal-state.js';
import { UNDECIDED, type Label, type Verdict } from '../../cmp/verdict.js';
import { invert } from '../../geometry/pose.js';
import type { Random } from '../../geometry/random.js';
import { along, dot, normalize, subtract } from '../../geometry/vector.js';
import { FeatureAtLocationBuffer } from '../../memory/buffer.js';
import type { GraphMemory, LearnedObject } from '../../memory/graph-memory.js';
import { listNodes } from '../../memory/node-table.js';
import { CoverageExplorer, type CoverageOptions } from '../coverage-explorer.js';
import type { EpisodeStart, LearningInput, LearningModule } from '../learning-module.js';
import { surfaceGoal } from '../surface-goal.js';
import type { EmptyStretch, Matcher, MatcherFactory } from './matcher.js';

export interface EvidenceGraphLMOptions {
  readonly id: string;
  readonly memory: GraphMemory;
  readonly matcher: MatcherFactory;
  /** With this, it proposes goals while it explores a labelled object. */
  readonly coverage?: CoverageOptions;
}

/** Keeps a model of each object, and weighs the evidence for hypotheses of object and pose. */
export class EvidenceGraphLM implements LearningModule {
  readonly id: string;
  private readonly options: EvidenceGraphLMOptions;
  private buffer: FeatureAtLocationBuffer = new FeatureAtLocationBuffer();
  private label: Label | undefined;
  private matcher: Matcher | undefined;
  private explorer: CoverageExplorer | undefined;

  constructor(options: EvidenceGraphLMOptions) {
    this.id = options.id;
    this.options = options;
  }

  get objects(): readonly LearnedObject[] {
    return this.options.memory.objects;
  }

  get explored(): boolean {
    return this.explorer?.finished ?? false;
  }

  startEpisode({ random, label }: EpisodeStart): void {
    if (label?.object !== this.label?.object) this.explorer = label && this.explore(label, random);
    this.label = label;
    this.buffer = new FeatureAtLocationBuffer();
    this.matcher = label ? undefined : this.options.matcher(this.objects, random);
  }

  matchingStep(input: LearningInput): boolean {
    const states = this.buffer.append(input.states);
    return this.matcher?.observe(states, emptyStretch(input)) ?? false;
  }

  exploratoryStep({ states, attempt }: LearningInput): boolean {
    const kept = this.buffer.append(states);
    if (this.explorer && this.label) {
      const found = kept.find(({ senderId }) => senderId === states[0].senderId);
      const sent = attempt?.goal.senderId === this.id;
      this.explorer.observe(found?.transformed(invert(this.label.objectToBody)), sent);
    }
    return kept.length > 0;
  }

  proposeGoal(): GoalState | undefined {
    if (this.label) {
      const target = this.explorer?.nextTarget();
      return target && surfaceGoal(target, this.id, 1).transformed(this.label.objectToBody);
    }
    const target = this.matcher?.nextTarget();
    return target && surfaceGoal(target, this.id, this.verdict().confidence);
  }

  verdict(): Verdict {
    return this.matcher?.verdict() ?? UNDECIDED;
  }

  updateMemory(): void {
    if (!this.label) return;
    const bodyToModel = invert(this.label.objectToBody);
    this.options.memory.learn(this.label.object, this.buffer.channels, bodyToModel);
  }

  private explore(label: Label, random: Random): CoverageExplorer | undefined {
    const { coverage, memory } = this.options;
    const known = [...(memory.get(label.object)?.channels.values() ?? [])].slice(0, 1);
    return coverage && new CoverageExplorer(coverage, known.flatMap(listNodes), random);
  }
}

/** The line of sight to a goal is empty up to whatever the sensor found on it. */
function emptyStretch({ states, attempt }: LearningInput): EmptyStretch | undefined {
  if (!attempt || !states[0].onObject) return attempt;
  const direction = normalize(subtract(attempt.to, attempt.from));
  const reached = dot(subtract(states[0].location, attempt.from), direction);
  return { from: attempt.from, to: along(attempt.from, direction, Math.max(0, reached)) };
}
