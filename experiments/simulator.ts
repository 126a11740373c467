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

/* The types that those exports' signatures mention. */
export type { PrefabOptions } from './io/scenes/load-prefab.js';
export type { SceneOptions } from './io/scenes/load-scene.js';
export type { Drawing, PenPoint, Stroke } from '../frameworks/environments/omniglot/drawing.js';
export type { OmniglotOptions } from '../frameworks/environments/omniglot/omniglot-environment.js';
export type { PenSampling } from '../frameworks/environments/omniglot/pen-path.js';
export type { Joints } from '../frameworks/environments/robot/arm.js';
export type {
  RobotObservation,
  RobotOptions,
} from '../frameworks/environments/robot/real-robots-environment.js';
export type {
  MoveOutcome,
  RobotCommand,
  TablePoint,
} from '../frameworks/environments/robot/robot-commands.js';
export type { ImageTransform, TransformContext } from '../frameworks/environments/transforms.js';
export type { Appearance, SurfaceLook } from '../frameworks/simulator/appearance.js';
export type {
  ValueFlags,
  ValueOptions,
} from '../frameworks/simulator/configuration/configuration.js';
export type { ConfigValues } from '../frameworks/simulator/configuration/values.js';
export type { Mesh, MeshFrame, MeshPart, Units, UpAxis } from '../frameworks/simulator/mesh.js';
export type {
  ObjectAsset,
  SurfaceHit,
  SurfacePoint,
} from '../frameworks/simulator/object-asset.js';
export type {
  Contact,
  Contents as PhysicsContents,
  RayHit,
} from '../frameworks/simulator/physics/physics.js';
export type { Segment as DebugSegment } from '../frameworks/simulator/render/debug-lines.js';
export type { Light } from '../frameworks/simulator/render/lights.js';
export type { PictureOptions } from '../frameworks/simulator/render/photograph.js';
export type { SceneObject } from '../frameworks/simulator/render/scene.js';
export type { Placement as RigidPlacement } from '../frameworks/simulator/scenes/rigid-object.js';
export type { RigidObjectManager } from '../frameworks/simulator/scenes/rigid-object-manager.js';
export type { Instance as SceneInstance } from '../frameworks/simulator/scenes/scene.js';
export type { ConfigKind } from '../frameworks/simulator/scenes/schemas.js';
export type { TemplateManager } from '../frameworks/simulator/scenes/template-manager.js';
export type {
  AgentSpec,
  SensorSpec,
  SimulatorOptions,
  SimulatorSetup,
} from '../frameworks/simulator/simulator.js';
export type { Surface as MeshSurface } from '../frameworks/simulator/surface/surface.js';
export type { Texture, Wrap as TextureWrap } from '../frameworks/simulator/texture.js';
