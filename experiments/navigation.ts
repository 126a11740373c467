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

/* The types that those exports' signatures mention. */
export type { PointNavSelection } from './io/navigation/point-nav-files.js';
export type {
  EpisodeIteratorOptions,
  SceneEpisode,
} from '../frameworks/environments/episode-iterator.js';
export type { PointNavMetrics, PointNavOptions } from '../frameworks/environments/point-nav.js';
export type { EpisodeDraw } from '../frameworks/environments/point-nav-episodes.js';
export type { Island } from '../frameworks/simulator/navigation/navmesh/polygons.js';
export type { Triangle as NavMeshTriangle } from '../frameworks/simulator/navigation/navmesh/tile.js';
export type { Geodesics } from '../frameworks/simulator/navigation/path-finder.js';
export type { TopDownMap } from '../frameworks/simulator/navigation/top-down-map.js';
export type { DrivePictureOptions } from '../frameworks/simulator/navigation/utils/drive-pictures.js';
export type {
  EmbodiedSnapOptions,
  Vec2,
} from '../frameworks/simulator/navigation/utils/embodiment.js';
export type { OutdoorOptions } from '../frameworks/simulator/navigation/utils/islands.js';
export type {
  NavigableScene,
  SightOptions,
  SnapOptions,
} from '../frameworks/simulator/navigation/utils/occlusion.js';
export type {
  Drive,
  DriveOptions,
  DriveStep,
  Terrain,
  Velocity,
} from '../frameworks/simulator/navigation/utils/robot-drive.js';
export type { FollowerFailure } from '../frameworks/simulator/navigation/walking/follower-error.js';
export type { FollowerOptions } from '../frameworks/simulator/navigation/walking/greedy-geodesic-follower.js';
export type {
  ActionSpec,
  Move as WalkingMove,
} from '../frameworks/simulator/navigation/walking/walking-agent.js';
