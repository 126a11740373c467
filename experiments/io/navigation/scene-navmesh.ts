import type { NavMeshSettings } from '../../../frameworks/simulator/navigation/navmesh/settings.js';
import { PathFinder } from '../../../frameworks/simulator/navigation/path-finder.js';
import { staticTriangles, type Scene } from '../../../frameworks/simulator/scenes/scene.js';

/** From a scene's stage, and with `includeStaticObjects` from those too. */
export function buildNavMesh(
  scene: Scene,
  settings: Partial<NavMeshSettings> = {},
): Promise<PathFinder> {
  return PathFinder.build(staticTriangles(scene, settings.includeStaticObjects ?? false), settings);
}
