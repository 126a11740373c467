import { cellsOf, ROLE } from '../../../frameworks/cmp/scene-view.js';
import type { AttendedFrame } from '../../../frameworks/sensors/frame/attend.js';
import { runEpisode } from '../../../frameworks/monty/run-episode.js';
import type { Pose } from '../../../frameworks/geometry/pose.js';
import { Random } from '../../../frameworks/geometry/random.js';
import { centroid } from '../../../frameworks/geometry/rigid-fit.js';
import { NO_ROTATION } from '../../../frameworks/geometry/rotation.js';
import { boundsOf, diagonalOf, vectorAt, type Vec3 } from '../../../frameworks/geometry/vector.js';
import { InputError } from '../../../frameworks/input/input-error.js';
import { withAspects } from '../../../frameworks/learning/view/aspects.js';
import { OVERLAP } from '../../../frameworks/learning/view/scoring.js';
import type { LearnedObject } from '../../../frameworks/memory/graph-memory.js';
import { Monty } from '../../../frameworks/monty/monty.js';
import type { Progress } from '../../../loggers/progress.js';
import { buildLearner } from '../../../configs/assembly/learning.js';
import type { FrameFolder, NumberedFrame } from '../../io/frames/frame-folders.js';
import { buildFrameStage, attendedFrameOf, type FrameSystem } from './frame-stage.js';
import { matchFrame } from './match-scene.js';

const MAX_LOOKS = 1500;
const MIN_CELLS = 50;
/** Metres. */
const LARGEST_OBJECT = 1.2;
/** A model's voxels are this wide, or wider, so that readings of one place merge. */
const VOXEL_SIZE = 0.003;
const MAX_ASPECTS = 24;

/**
 * Learns one object from frames whose camera poses are not known. Each frame is matched to what
 * has been learned, and extends that. One that overlaps nothing starts another aspect.
 */
export async function learnFromFrames(
  system: FrameSystem,
  folder: FrameFolder,
  progress: Progress,
): Promise<LearnedObject> {
  const task = progress.start(`Learning ${folder.name} from frames`, folder.frames.length);
  const aspects: LearnedObject[] = [];
  const apart: number[] = [];
  for (const files of folder.frames) {
    const attended = attendedFrameOf(system, files, true);
    const places = placesOn(attended, files);
    const { monty } = await matchFrame(
      system,
      { id: system.module.id, objects: aspects },
      attended,
      OVERLAP,
    );
    const match = monty.verdict().possibleMatches.at(0);
    const at = match ? Number(match.object) : aspects.length;
    if (!match && at > 0) apart.push(files.number);
    if (at === MAX_ASPECTS)
      throw new InputError(
        `The frames in ${folder.path} show over ${MAX_ASPECTS} sides that do not overlap. Keep to one object, and turn it less between frames.`,
      );
    const pose = match?.objectToBody ?? { rotation: NO_ROTATION, position: centroid(places) };
    aspects[at] = await explore(
      system,
      attended,
      aspects.slice(at, at + 1),
      String(at),
      pose,
      Math.min(MAX_LOOKS, places.length),
    );
    task.advance();
  }
  task.finish();
  if (apart.length > 0)
    progress.warn(
      `${folder.path}: frame ${apart.join(', ')} could not be joined to those before. The object is known from that side too, but its pose there has other axes. Turn it less between frames.`,
    );
  return withAspects(folder.name, aspects);
}

function placesOn({ view, start }: AttendedFrame, { depth }: NumberedFrame): Vec3[] {
  const places = cellsOf(view, ROLE.object).map((cell) => vectorAt(view.locations, 3 * cell));
  const mend = 'Point at the object with --at x,y, or add a mask_N.png for each frame.';
  if (places.length < MIN_CELLS)
    throw new InputError(`${depth} shows next to no surface at ${start.join(',')}. ${mend}`);
  const size = diagonalOf(boundsOf(places.flat()));
  if (size > LARGEST_OBJECT || places.length > 0.8 * view.roles.length)
    throw new InputError(
      `What ${depth} shows at ${start.join(',')} is ${size.toFixed(1)} m across, and seems to be the background. ${mend}`,
    );
  return places;
}

/** One supervised episode, in which the patch goes all over the side that the frame shows. */
async function explore(
  system: FrameSystem,
  attended: AttendedFrame,
  known: readonly LearnedObject[],
  object: string,
  objectToBody: Pose,
  looks: number,
): Promise<LearnedObject> {
  const { config, module } = system;
  const grid = {
    size: 2 * LARGEST_OBJECT,
    voxelSize: Math.max(VOXEL_SIZE, module.learning.grid.voxelSize),
    maxNodes: 30_000,
  };
  const trainee = { ...module, learning: { ...module.learning, grid } };
  const steady = { ...config.pretraining, policy: { ...config.pretraining.policy, jumps: false } };
  const learner = buildLearner({ ...config, pretraining: steady }, trainee, {
    id: module.id,
    objects: known,
  });
  const random = new Random(config.seed, 'frames', object);
  const { loader, parts } = buildFrameStage(
    system,
    attended,
    learner,
    { looks, looksAround: false, episode: 0 },
    random,
  );
  const limits = { minMatchingSteps: 0, maxMatchingSteps: 0, maxExploratorySteps: looks };
  const monty = new Monty(parts, { limits, label: { object, objectToBody }, random });
  await runEpisode(monty, loader, { random, maxTotalSteps: 2 * looks });
  monty.updateMemories();
  const learned = learner.module.learned().objects.at(0);
  if (!learned)
    throw new InputError('The patch found no surface in a frame. Check its depth, and --at.');
  return learned;
}
