import type { DataLoader } from '../embodiment/data-loader.js';
import type { EmbodiedEnvironment } from '../embodiment/embodied-environment.js';
import type { Random } from '../geometry/random.js';
import type { MatcherFactory } from '../learning/matcher.js';
import type { GridOptions } from '../memory/grid-object-model.js';
import type { LearnedModule, Model } from '../memory/model-file.js';
import type { LearnerNode, MontyParts } from '../monty/parts.js';
import { attend, type AttendedFrame } from '../sensors/frame/attend.js';
import type { Attention, Frame, Pixel } from '../sensors/frame/frame.js';

/** The settings and parts with which one patch and one learning module read camera frames. */
export interface FrameSystem {
  readonly moduleId: string;
  readonly seed: number;
  readonly limits: {
    readonly minMatchingSteps: number;
    readonly maxMatchingSteps: number;
    readonly maxTotalSteps: number;
  };
  /** The pixel that is meant when a frame comes with neither pixel nor mask. Default: the centre. */
  readonly at?: Pixel;
  /** Whether the view matcher takes the place of the module's own. */
  readonly checksView: boolean;
  readonly readings: number;
  readonly leastScore: number;
  /** Metres: the least that a learned model's voxels measure. */
  readonly voxelSize: number;
  /** The part of a model that the module reads. */
  knowledgeOf(model: Model): LearnedModule;
  /** A module to recognise with. */
  learner(learned: LearnedModule, matcher?: MatcherFactory): LearnerNode;
  /** A module to learn with, which proposes no goals. */
  trainee(learned: LearnedModule, grid: GridOptions): LearnerNode;
  stage(attended: AttendedFrame, learner: LearnerNode, survey: Survey, random: Random): FrameStage;
}

/** How the patch covers a frame. */
export interface Survey {
  readonly looks: number;
  /** Whether it looks at what adjoins the object too. */
  readonly looksAround: boolean;
  /** Which episode's recording a replaying policy follows. */
  readonly episode: number;
}

/** A patch on a frame, and the parts that move and read it, for one episode. */
export interface FrameStage {
  /** Its path is where the patch has been. */
  readonly environment: EmbodiedEnvironment & { readonly path: readonly Pixel[] };
  readonly loader: DataLoader;
  readonly parts: MontyParts;
}

/** As {@link attend}, with the system's pixel where nothing else says which object is meant. */
export function attendTo(
  system: FrameSystem,
  frame: Frame,
  { at, mask }: Attention,
  alone: boolean = false,
): AttendedFrame {
  return attend(frame, { mask, at: at ?? (mask ? undefined : system.at) }, alone);
}
