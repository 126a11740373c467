import type { Recognition, Verdict } from '../cmp/verdict.js';
import type { AttendedFrame } from '../sensors/frame/attend.js';
import type { Attention, Frame, Pixel } from '../sensors/frame/frame.js';
import { compose, IDENTITY, type Pose } from '../geometry/pose.js';
import { toMatrix } from '../geometry/rotation.js';
import { ORIGIN, vectorAt, type Vec3 } from '../geometry/vector.js';
import { prepareForViews } from '../learning/view/view-matcher.js';
import type { LearnedObject } from '../memory/graph-memory.js';
import type { LearnedModule, Model } from '../memory/model-file.js';
import { attendTo, type FrameSystem } from './frame-system.js';
import { matchFrame } from './match-frame.js';

/** Into the axes of computer vision: x right, y down and z forward. */
export const BODY_TO_CAMERA: Pose = { position: ORIGIN, rotation: { w: 0, x: 1, y: 0, z: 0 } };
const MAX_ALTERNATIVES = 4;

/** What `monty recognize --json` prints. */
export interface FrameResult {
  /** Null if it is unknown. */
  readonly object: string | null;
  readonly confidence: number;
  /** How well the object explains the frame. */
  readonly score: number | null;
  readonly steps: number;
  /** The other objects that come nearest, best first. */
  readonly alternatives: readonly { readonly object: string; readonly score: number }[];
  /** `p_camera = rotation · p + translation`, for `p` in metres in the mesh file's own axes. */
  readonly rotation: readonly Vec3[] | null;
  readonly translation: Vec3 | null;
}

/** A result, with what it takes to draw it. */
export interface FrameRecognition {
  readonly result: FrameResult;
  readonly attended: AttendedFrame;
  readonly path: readonly Pixel[];
  readonly found?: { readonly model: LearnedObject; readonly pose: Recognition };
}

/** Names and locates objects in RGB-D frames. What it works out about a model, it keeps. */
export class FrameRecognizer {
  private readonly system: FrameSystem;
  private readonly learned: LearnedModule;

  constructor(model: Model, system: FrameSystem) {
    this.system = system;
    this.learned = system.knowledgeOf(model);
  }

  /** Does now what the first frames would otherwise wait for. */
  prepare(): void {
    if (this.system.checksView) prepareForViews(this.learned.objects);
  }

  async recognize(frame: Frame, attention: Attention = {}): Promise<FrameRecognition> {
    const attended = attendTo(this.system, frame, attention);
    const { monty, path } = await matchFrame(this.system, this.learned, attended);
    const verdict = monty.verdict();
    const pose = verdict.terminalState === 'no_match' ? null : verdict.mostLikely;
    const model = this.learned.objects.find(({ name }) => name === pose?.object);
    const found = pose && model ? { pose, model } : undefined;
    const ranked = monty.parts.learners[0].module.hypotheses?.() ?? verdict.possibleMatches;
    return {
      attended,
      path,
      found,
      result: describe(found, verdict, ranked, monty.clock.matchingSteps),
    };
  }
}

function describe(
  found: FrameRecognition['found'],
  { confidence }: Verdict,
  ranked: readonly Recognition[],
  steps: number,
): FrameResult {
  const alternatives = ranked
    .filter(
      ({ object }, at) =>
        object !== found?.pose.object && ranked.findIndex((each) => each.object === object) === at,
    )
    .slice(0, MAX_ALTERNATIVES)
    .map(({ object, evidence }) => ({ object, score: evidence }));
  if (!found)
    return {
      object: null,
      confidence: 0,
      score: null,
      steps,
      alternatives,
      rotation: null,
      translation: null,
    };
  const { pose, model } = found;
  const meshToCamera = compose(
    BODY_TO_CAMERA,
    compose(pose.objectToBody, model.origin?.meshToModel ?? IDENTITY),
  );
  const matrix = toMatrix(meshToCamera.rotation);
  return {
    object: pose.object,
    confidence,
    score: pose.evidence,
    steps,
    alternatives,
    rotation: [0, 3, 6].map((row) => vectorAt(matrix, row)),
    translation: meshToCamera.position,
  };
}
