import type { Pose } from '../../../frameworks/geometry/pose.js';
import type { Vec3 } from '../../../frameworks/geometry/vector.js';

/* What the server tells its own page, as JSON. It is private to the two. Poses are in the world. */

export type Base64 = string;

export interface Catalog {
  readonly title: string;
  readonly entries: readonly CatalogEntry[];
  /** The id of the recording to open. */
  readonly first: string;
  /** Whether one recording should lead to the next unasked. */
  readonly tours: boolean;
}

export interface CatalogEntry {
  readonly id: string;
  readonly group: string;
  readonly label: string;
}

/** A recording is a stream of these, one to a line. */
export type RecordingEvent =
  | { readonly kind: 'status' | 'notice' | 'error'; readonly text: string }
  | ({ readonly kind: 'scene' } & RecordingHeader)
  | ({ readonly kind: 'cloud' } & Cloud)
  | ({ readonly kind: 'frame' } & Frame)
  | ({ readonly kind: 'outcome' } & Outcome);

export interface RecordingHeader {
  readonly mode: 'recognition' | 'lesson' | 'model';
  /** What is really there, or the model that is shown. */
  readonly subject: string;
  /** The first is the subject. */
  readonly objects: readonly PlacedObject[];
  /** By name. */
  readonly meshes: readonly (readonly [string, DrawnMesh])[];
  /** The names of the learned models, which everything else refers to by number. */
  readonly models: readonly string[];
  readonly modules: readonly { readonly id: string; readonly knows: readonly number[] }[];
}

export interface PlacedObject extends Pose {
  readonly name: string;
  readonly scale: Vec3;
}

export interface DrawnMesh {
  readonly meshToObject: Pose & { readonly scale: number };
  readonly parts: readonly DrawnPart[];
  readonly textures: readonly { width: number; height: number; rgba: Base64 }[];
}

/** The arrays are of Float32, with three corners for each triangle. */
export interface DrawnPart {
  readonly positions: Base64;
  readonly normals?: Base64;
  readonly vertexColors?: Base64;
  readonly color: Vec3;
  readonly texture?: {
    readonly at: number;
    readonly uvs: Base64;
    readonly wrap: readonly string[];
  };
}

/** Coloured points: triples of Float32 metres, and of bytes. */
export interface Points {
  readonly positions: Base64;
  readonly colors: Base64;
}

/** A learned model, in its own frame. It comes before the first frame that has a pose for it. */
export interface Cloud extends Points {
  readonly model: number;
}

/** One matching step, or several exploratory ones. */
export interface Frame {
  /** Matching steps so far, and observations kept to learn from. */
  readonly step: number;
  readonly observations: number;
  /** Which of a training's rotations this is, counted from 0, and where that puts the subject. */
  readonly turn: number;
  readonly subject: Pose;
  /** In the order of the header's. */
  readonly modules: readonly ModuleFrame[];
  /** Kept since the last frame, in the subject's own frame. */
  readonly learned?: Points;
}

export interface ModuleFrame {
  readonly sensor: Pose;
  /** Where its sensor felt a surface. */
  readonly location: Vec3 | null;
  readonly patch?: Patch;
  /** Best first. */
  readonly hypotheses: readonly Hypothesis[];
  /** In the order of what it knows. Null where it was not measured in this step. */
  readonly evidence: readonly (number | null)[];
  readonly leader: Hypothesis | null;
  readonly decision: 'match' | 'no_match' | null;
  readonly confidence: number;
  readonly goal: Vec3 | null;
  /** The model that its vote favours, and the modules whose votes it heard. */
  readonly vote: number | null;
  readonly heard: readonly number[];
}

export interface Hypothesis extends Pose {
  readonly model: number;
}

/** Red, green, blue and nearness for each pixel. Nearness is 0 where nothing is seen. */
export interface Patch {
  readonly size: number;
  readonly pixels: Base64;
  /** Metres. */
  readonly width: number;
}

export interface Outcome {
  readonly tone: 'good' | 'bad' | 'plain';
  readonly headline: string;
  readonly detail: string;
}
