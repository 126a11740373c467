import { cellsOf, ROLE } from '../cmp/scene-view.js';
import type { Label } from '../cmp/verdict.js';
import { Random } from '../geometry/random.js';
import { centroid } from '../geometry/rigid-fit.js';
import { NO_ROTATION } from '../geometry/rotation.js';
import { boundsOf, diagonalOf, vectorAt, type Vec3 } from '../geometry/vector.js';
import { blame, InputError } from '../input/input-error.js';
import { withAspects } from '../learning/view/aspects.js';
import { OVERLAP } from '../learning/view/scoring.js';
import type { LearnedObject } from '../memory/graph-memory.js';
import { withObjects } from '../memory/model-edits.js';
import type { Model } from '../memory/model-file.js';
import { Monty } from '../monty/monty.js';
import { runEpisode } from '../monty/run-episode.js';
import type { AttendedFrame } from '../sensors/frame/attend.js';
import type { Attention, Frame } from '../sensors/frame/frame.js';
import { attendTo, type FrameSystem } from './frame-system.js';
import { matchFrame } from './match-frame.js';

const MAX_LOOKS = 1500;
const MIN_CELLS = 50;
/** Metres. */
const MAX_OBJECT_SIZE = 1.2;
/** A model's voxels are this wide, or wider, so that readings of one place merge. */
const VOXEL_SIZE = 0.003;
const MAX_NODES = 30_000;
const MAX_ASPECTS = 24;

export interface NumberedView extends Attention {
  readonly frame: Frame;
  /** These two name it in messages. */
  readonly number: number;
  readonly source: string;
}

/** The frames of one object. Each is let go before the next is asked for. */
export interface ObjectViews {
  readonly name: string;
  readonly views: Iterable<NumberedView> | AsyncIterable<NumberedView>;
  /** For messages: what to call the frames, and a sentence on how their giver points at the object. */
  readonly source: string;
  readonly howToPoint: string;
}

/** A model, with what went less than well in learning it. */
export interface LearnedModel extends Model {
  readonly warnings: readonly string[];
}

/**
 * Learns one object from frames whose camera poses are not known. Each frame is matched to what
 * has been learned, and extends that. One that overlaps nothing starts another aspect.
 * @param base the object is added to a copy of this, in place of one that has its name
 */
export async function learnFromViews(
  system: FrameSystem,
  { name, views, source, howToPoint }: ObjectViews,
  base: Model = { modules: [] },
): Promise<LearnedModel> {
  const aspects: LearnedObject[] = [];
  const apart: number[] = [];
  for await (const view of views) {
    const { attended, places } = objectIn(system, view, howToPoint);
    const learned = { id: system.moduleId, objects: aspects };
    const { monty } = await matchFrame(system, learned, attended, OVERLAP);
    const match = monty.verdict().possibleMatches.at(0);
    const at = match ? Number(match.object) : aspects.length;
    if (!match && at > 0) apart.push(view.number);
    if (at === MAX_ASPECTS)
      throw new InputError(
        `The frames in ${source} show over ${MAX_ASPECTS} sides that do not overlap. Keep to one object, and turn it less between frames.`,
      );
    const label = {
      object: String(at),
      objectToBody: match?.objectToBody ?? { rotation: NO_ROTATION, position: centroid(places) },
    };
    const looks = Math.min(MAX_LOOKS, places.length);
    const extended = await explore(system, attended, aspects.slice(at, at + 1), label, looks);
    if (!extended)
      throw new InputError(`The patch found no surface in ${view.source}. ${howToPoint}`);
    aspects[at] = extended;
  }
  if (aspects.length === 0)
    throw new InputError(`There are no frames in ${source}. Give at least one.`);
  // A model's only module is the one that is read, whatever its id, and must stay the only one.
  const id = base.modules.length === 1 ? base.modules[0].id : system.moduleId;
  const warning = `${source}: frame ${apart.join(', ')} could not be joined to those before. The object is known from that side too, but its pose there has other axes. Turn it less between frames.`;
  return {
    ...withObjects(base, { modules: [{ id, objects: [withAspects(name, aspects)] }] }),
    warnings: apart.length > 0 ? [warning] : [],
  };
}

/** The frame with the object picked out, and the points of its surface. */
function objectIn(
  system: FrameSystem,
  { frame, source, ...attention }: NumberedView,
  howToPoint: string,
): { attended: AttendedFrame; places: Vec3[] } {
  let attended: AttendedFrame;
  try {
    attended = attendTo(system, frame, attention, true);
  } catch (error) {
    return blame(source, error);
  }
  const { view, start } = attended;
  const places = cellsOf(view, ROLE.object).map((cell) => vectorAt(view.locations, 3 * cell));
  if (places.length < MIN_CELLS)
    throw new InputError(`${source} shows next to no surface at ${start.join(',')}. ${howToPoint}`);
  const size = diagonalOf(boundsOf(places.flat()));
  if (size > MAX_OBJECT_SIZE || places.length > 0.8 * view.roles.length)
    throw new InputError(
      `What ${source} shows at ${start.join(',')} is ${size.toFixed(1)} m across, and seems to be the background. ${howToPoint}`,
    );
  return { attended, places };
}

/** One supervised episode, in which the patch goes all over the side that the frame shows. */
async function explore(
  system: FrameSystem,
  attended: AttendedFrame,
  known: readonly LearnedObject[],
  label: Label,
  looks: number,
): Promise<LearnedObject | undefined> {
  const voxelSize = Math.max(VOXEL_SIZE, system.voxelSize);
  const grid = { size: 2 * MAX_OBJECT_SIZE, voxelSize, maxNodes: MAX_NODES };
  const learner = system.trainee({ id: system.moduleId, objects: known }, grid);
  const random = new Random(system.seed, 'frames', label.object);
  const survey = { looks, looksAround: false, episode: 0 };
  const { loader, parts } = system.stage(attended, learner, survey, random);
  const limits = { minMatchingSteps: 0, maxMatchingSteps: 0, maxExploratorySteps: looks };
  const monty = new Monty(parts, { limits, label, random });
  await runEpisode(monty, loader, { random, maxTotalSteps: 2 * looks });
  monty.updateMemories();
  return learner.module.learned().objects.at(0);
}
