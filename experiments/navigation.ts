/* Navmeshes, walking and PointNav. Every name here is a promise: see docs/navigation.md. */

export type { ShortestPath } from '../frameworks/simulator/navigation/geodesics/shortest-path.js';
export {
  navMeshSettings,
  sameNavMeshSettings,
  type NavMeshSettings,
} from '../frameworks/simulator/navigation/navmesh/settings.js';
export { PathFinder } from '../frameworks/simulator/navigation/path-finder.js';
export { topDownMap } from '../frameworks/simulator/navigation/top-down-map.js';
export {
  loadNavMesh,
  loadNavMeshSettings,
  saveNavMesh,
  saveNavMeshSettings,
} from './io/navigation/navmesh-files.js';
export { buildNavMesh } from './io/navigation/scene-navmesh.js';

export { GreedyFollowerError } from '../frameworks/simulator/navigation/walking/follower-error.js';
export { GreedyGeodesicFollower } from '../frameworks/simulator/navigation/walking/greedy-geodesic-follower.js';
export {
  WalkingAgent,
  type Walker,
} from '../frameworks/simulator/navigation/walking/walking-agent.js';

export {
  robotNavDebugFrames,
  robotNavDebugImage,
} from '../frameworks/simulator/navigation/utils/drive-pictures.js';
export {
  embodiedUnoccludedNavmeshSnap,
  isCollision,
} from '../frameworks/simulator/navigation/utils/embodiment.js';
export {
  getLargestIslandIndex,
  isOutdoor,
} from '../frameworks/simulator/navigation/utils/islands.js';
export {
  isAccessible,
  snapPointIsOccluded,
  unoccludedNavmeshSnap,
} from '../frameworks/simulator/navigation/utils/occlusion.js';
export {
  computeTurn,
  driveRobot,
  pathIsNavigableGivenRobot,
  SimpleVelocityControlEnv,
} from '../frameworks/simulator/navigation/utils/robot-drive.js';

export { EpisodeIterator } from '../frameworks/environments/episode-iterator.js';
export {
  randomPointNavEpisode,
  type PointNavEpisode,
} from '../frameworks/environments/point-nav-episodes.js';
export { PointNavTask } from '../frameworks/environments/point-nav.js';
export { loadPointNavDataset } from './io/navigation/point-nav-files.js';

export { generatedRoom } from './scenarios/room/generated-room.js';
