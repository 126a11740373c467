import type { RoomSettings } from '../../../configs/scenarios/room-schema.js';
import type { Random } from '../../../frameworks/geometry/random.js';
import { add, type Vec3 } from '../../../frameworks/geometry/vector.js';
import { blame } from '../../../frameworks/input/input-error.js';
import { planDistance } from '../../../frameworks/simulator/navigation/ground-plan.js';
import { getLargestIslandIndex } from '../../../frameworks/simulator/navigation/utils/islands.js';
import {
  pointsAround,
  snapPointIsOccluded,
  type NavigableScene,
} from '../../../frameworks/simulator/navigation/utils/occlusion.js';
import type { Scene } from '../../../frameworks/simulator/scenes/scene.js';
import { Simulator } from '../../../frameworks/simulator/simulator.js';
import { buildNavMesh } from '../../io/navigation/scene-navmesh.js';
import { loadScene } from '../../io/scenes/load-scene.js';
import { generatedRoom } from './generated-room.js';

/** Metres, from above, between an object and the places from which it is looked at. */
export const MAX_VIEW_DISTANCE = 1.3;

/** The agent's map: the room and its furniture, without the objects that are to be named. */
export interface Room extends NavigableScene {
  readonly name: string;
  readonly scene: Scene;
  /** The floor that the agent walks on. */
  readonly island: number;
  readonly eyeHeight: number;
}

/** The caller frees its physics. */
export async function openRoom(
  settings: RoomSettings,
  warn: (message: string) => void = (): void => undefined,
): Promise<Room> {
  const { path, agentRadius, eyeHeight } = settings;
  const name = path ?? 'The generated room';
  const frame = { units: settings.units ?? undefined, up: settings.up ?? undefined };
  const scene = standingStill(
    path === null ? generatedRoom() : await loadScene(path, { ...frame, warn }),
  );
  const build = {
    agentRadius,
    agentHeight: eyeHeight + 0.1,
    cellHeight: 0.05,
    includeStaticObjects: true,
  };
  const pathFinder = await buildNavMesh(scene, build).catch((error: unknown) => blame(name, error));
  const physics = await new Simulator({ scene }).startPhysics();
  return { name, scene, pathFinder, physics, eyeHeight, island: floorOf({ pathFinder, physics }) };
}

/** Places on the floor from which the eye sees a point, the nearest first. */
export function viewpointsOf(room: Room, target: Vec3, random: Random): Vec3[] {
  const { pathFinder, physics, island, eyeHeight: height } = room;
  const sight = { height, granularity: Infinity };
  const search = {
    island,
    random,
    searchOffset: MAX_VIEW_DISTANCE / 2,
    testBatchSize: 60,
    minSampleDist: 0.2,
  };
  return pointsAround(pathFinder, target, { ...sight, ...search }).filter(
    (point) =>
      planDistance(point, target) <= MAX_VIEW_DISTANCE &&
      !snapPointIsOccluded(physics, target, point, sight),
  );
}

export const eyeAbove = ({ eyeHeight }: Room, point: Vec3): Vec3 => add(point, [0, eyeHeight, 0]);

/** No time passes during a tour, so all furniture is an obstacle. None of it has a label. */
function standingStill(scene: Scene): Scene {
  const objects = scene.objects.map(({ prefab, placement }) => ({
    prefab,
    placement: { ...placement, motionType: 'static' as const, semanticId: 0 },
  }));
  return { ...scene, objects };
}

/** A roof is as large as the floor under it; but in a room without one, only a cupboard is indoors. */
function floorOf(scene: NavigableScene): number {
  const { islands } = scene.pathFinder;
  const largest = getLargestIslandIndex(scene);
  const indoor = getLargestIslandIndex(scene, { allowOutdoor: false });
  return indoor >= 0 && islands[indoor].area > islands[largest].area / 4 ? indoor : largest;
}
