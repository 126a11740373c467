/* Habitat's configurations, scenes, physics and cameras. Every name here is a promise: see docs/simulator.md. */

export { Configuration } from '../frameworks/simulator/configuration/configuration.js';
export type { ConfigType, ConfigValue } from '../frameworks/simulator/configuration/values.js';
export {
  createHabitatConfig,
  loadHabitatConfig,
  saveHabitatConfig,
} from './io/scenes/config-files.js';

export type { Prefab } from '../frameworks/simulator/scenes/prefab.js';
export type { RigidObject } from '../frameworks/simulator/scenes/rigid-object.js';
export { staticTriangles, type Scene } from '../frameworks/simulator/scenes/scene.js';
export { loadPrefab } from './io/scenes/load-prefab.js';
export { loadScene } from './io/scenes/load-scene.js';
export { loadSceneDataset, type SceneDataset } from './io/scenes/scene-dataset.js';

export type { Physics } from '../frameworks/simulator/physics/physics.js';
export { Simulator } from '../frameworks/simulator/simulator.js';

export { EnvironmentDataset } from '../frameworks/environments/dataset.js';
export { OmniglotEnvironment } from '../frameworks/environments/omniglot/omniglot-environment.js';
export { RealRobotsEnvironment } from '../frameworks/environments/robot/real-robots-environment.js';

export { lookAt } from '../frameworks/embodiment/camera.js';
export { DebugLines } from '../frameworks/simulator/render/debug-lines.js';
export type { Picture } from '../frameworks/simulator/render/photograph.js';
export { savePicture } from './io/scenes/save-picture.js';
