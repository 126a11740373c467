import type { Action, ActionSpace } from '../embodiment/actions.js';
import { createCamera, type Lens } from '../embodiment/camera.js';
import { checkAllowed } from '../embodiment/check-action.js';
import type { EmbodiedEnvironment, ObjectPlacement } from '../embodiment/embodied-environment.js';
import { applyAction } from '../embodiment/kinematics.js';
import type {
  DepthImage,
  Observations,
  SensorAddress,
  SensorObservation,
} from '../embodiment/observation.js';
import {
  sensorToWorld,
  type AgentState,
  type ProprioceptiveState,
} from '../embodiment/proprioception.js';
import type { Pose } from '../geometry/pose.js';
import type { Quaternion } from '../geometry/rotation.js';
import type { Vec3 } from '../geometry/vector.js';
import { InputError } from '../input/input-error.js';
import type { Configuration } from './configuration/configuration.js';
import type { ObjectAsset } from './object-asset.js';
import type { Physics } from './physics/physics.js';
import { slideClear } from './physics/slide-clear.js';
import type { Light } from './render/lights.js';
import { photograph, type Picture, type PictureOptions } from './render/photograph.js';
import { Renderer } from './render/renderer.js';
import type { SceneObject, View } from './render/scene.js';
import { plainPrefab, type Prefab } from './scenes/prefab.js';
import { RigidObjectManager } from './scenes/rigid-object-manager.js';
import { checkSemanticId, isFinitePose, poseOf, RigidObject } from './scenes/rigid-object.js';
import type { Scene } from './scenes/scene.js';

/** Its pose is in its agent's frame. */
export interface SensorSpec extends Lens {
  readonly id: string;
  readonly position?: Vec3;
  readonly rotation?: Quaternion;
}

/** Its pose is where it starts, in the world. */
export interface AgentSpec {
  readonly id: string;
  readonly position: Vec3;
  readonly rotation?: Quaternion;
  readonly actionSpace: ActionSpace;
  readonly sensors: readonly SensorSpec[];
}

export interface SimulatorOptions {
  readonly agents: readonly AgentSpec[];
  /** Called for every object that is added, so it should cache. */
  readonly assets: (name: string) => ObjectAsset;
}

/** A simulator needs no agents to take pictures or run physics, and `addObject` can take prefabs. */
export interface SimulatorSetup {
  readonly agents?: readonly AgentSpec[];
  readonly assets?: (name: string) => ObjectAsset | Prefab;
  readonly scene?: Scene;
}

interface Sensor extends SensorAddress {
  readonly renderer: Renderer;
  /** As of the last `reset` or `step`. */
  view: View;
}

/**
 * Agents with RGB-D cameras in a scene. Objects float where they are put until physics moves them,
 * and agents pass through everything.
 */
export class Simulator implements EmbodiedEnvironment {
  readonly actionSpaces: Readonly<Record<string, ActionSpace>>;
  readonly objects: RigidObjectManager = new RigidObjectManager();
  /** Without them, one white light shines from above. */
  lights: readonly Light[] | undefined;
  private readonly assets: (name: string) => ObjectAsset | Prefab;
  private readonly start: ProprioceptiveState;
  private readonly sensors: readonly Sensor[];
  private state: ProprioceptiveState;
  private readonly added: RigidObject[] = [];
  private ground: RigidObject | undefined;
  private physics: Physics | undefined;

  constructor({ agents = [], assets = noAssets, scene }: SimulatorSetup = {}) {
    if (scene) this.setScene(scene);
    this.assets = assets;
    this.actionSpaces = byId(agents, 'agents', (agent) => agent.actionSpace);
    this.start = byId(agents, 'agents', (agent): AgentState => ({
      ...poseOf(agent),
      sensors: byId(agent.sensors, `sensors of "${agent.id}"`, poseOf),
    }));
    this.state = this.start;
    this.sensors = agents.flatMap(({ id: agentId, sensors }) =>
      sensors.map((sensor) => ({
        agentId,
        sensorId: sensor.id,
        renderer: new Renderer(createCamera(sensor)),
        view: this.viewFrom({ agentId, sensorId: sensor.id }, this.snapshot()),
      })),
    );
  }

  reset(): Observations {
    this.state = this.start;
    return this.observe();
  }

  step(actions: readonly Action[]): Observations {
    const state = { ...this.state };
    for (const action of actions) {
      checkAllowed(this.actionSpaces, action);
      const agent = applyAction(state[action.agentId], action);
      if (!isFinitePose(agent) || !Object.values(agent.sensors).every(isFinitePose)) {
        throw new RangeError(`This action leads to no finite pose: ${JSON.stringify(action)}`);
      }
      state[action.agentId] = agent;
    }
    this.state = state;
    return this.observe();
  }

  proprioception(): ProprioceptiveState {
    return this.state;
  }

  /** The object is seen from the next `reset` or `step` on. */
  addObject(placement: ObjectPlacement): number {
    const { name, enablePhysics } = placement;
    const { motionType = enablePhysics ? 'dynamic' : 'kinematic' } = placement;
    const asset = this.assets(name);
    const prefab = 'config' in asset ? asset : plainPrefab(name, asset);
    const { semanticId = Number(prefab.config.get('semantic_id')) || this.added.length + 1 } =
      placement;
    checkSemanticId(name, semanticId, 1);
    const object = this.objects.add(prefab, { ...placement, semanticId, motionType });
    try {
      this.arrange(object, placement);
    } catch (error) {
      this.objects.remove(object);
      throw error;
    }
    this.added.push(object);
    return semanticId;
  }

  /** Those from `addObject`. The scene, and what `objects.add` has put into it, stay. */
  removeAllObjects(): void {
    for (const object of this.added.splice(0)) this.objects.remove(object);
  }

  /** Replaces the stage, the lights and every object. */
  setScene({ stage, objects, lights }: Scene): void {
    this.removeAllObjects();
    this.objects.removeAll();
    this.ground =
      stage && new RigidObject('stage', stage.prefab, { ...stage.placement, motionType: 'static' });
    for (const { prefab, placement } of objects) this.objects.add(prefab, placement);
    this.lights = lights;
  }

  get stage(): RigidObject | undefined {
    return this.ground;
  }

  /** Loads Rapier. Time then passes only in the result's `step` and `settle`. */
  async startPhysics(config?: Configuration): Promise<Physics> {
    const { Physics } = await import('./physics/physics.js');
    const physics = await Physics.create(this, config);
    this.physics?.free();
    return (this.physics = physics);
  }

  /** What a camera of any size sees from anywhere, whatever the agents do. */
  photograph(cameraToWorld: Pose, options: PictureOptions): Picture {
    const pose = poseOf(cameraToWorld);
    if (!isFinitePose(pose)) throw new InputError('Give the camera a finite pose.');
    return photograph(
      { objects: this.snapshot(), cameraToWorld: pose, lights: this.lights },
      options,
    );
  }

  close(): void {
    this.setScene({ objects: [] });
    this.physics?.free();
    this.physics = undefined;
  }

  /** For scoring: the object under each pixel of the latest observation, or 0. */
  semanticImage(address: SensorAddress): Uint16Array {
    const { renderer, view } = this.sensorAt(address);
    const { width, height } = renderer.camera;
    return new Uint16Array(width * height).map((_, pixel) => renderer.semanticId(view, pixel));
  }

  semanticIdAt(address: SensorAddress, pixel: number): number {
    const { renderer, view } = this.sensorAt(address);
    return renderer.semanticId(view, pixel);
  }

  /** How many images a sensor has rendered. An observation that nobody reads is not one. */
  frames(address: SensorAddress): number {
    return this.sensorAt(address).renderer.frames;
  }

  private observe(): Observations {
    const observations: Record<string, Record<string, SensorObservation>> = {};
    for (const agentId in this.state) observations[agentId] = {};
    const objects = this.snapshot();
    for (const sensor of this.sensors) {
      const { agentId, sensorId, renderer } = sensor;
      const view = (sensor.view = this.viewFrom(sensor, objects));
      // Closures, so that an observation holds no property that leads to the scene.
      observations[agentId][sensorId] = {
        camera: renderer.camera,
        depthImage: (): DepthImage => renderer.depthImage(view),
        color: (pixel): Vec3 => renderer.color(view, pixel),
      };
    }
    return observations;
  }

  private viewFrom({ agentId, sensorId }: SensorAddress, objects: readonly SceneObject[]): View {
    return {
      objects,
      cameraToWorld: sensorToWorld(this.state[agentId], sensorId),
      lights: this.lights,
    };
  }

  private snapshot(): SceneObject[] {
    const objects = this.objects.all().map((object) => object.snapshot());
    if (this.ground) objects.push(this.ground.snapshot());
    return objects;
  }

  /** Does what a placement asks of physics. */
  private arrange(object: RigidObject, placement: ObjectPlacement): void {
    const { name, enablePhysics, avoidObjects, primaryTarget } = placement;
    const slides = avoidObjects === true || primaryTarget !== undefined;
    if (!slides && !enablePhysics) return;
    const { physics } = this;
    if (!physics) {
      throw new InputError(`Placing "${name}" needs physics. Await startPhysics() first.`);
    }
    if (slides) {
      const target = [...this.added, ...this.objects.all()].find(
        (other) => other !== object && other.semanticId === primaryTarget,
      );
      if (primaryTarget !== undefined && !target) {
        throw new InputError(
          `No other object has the semantic id ${primaryTarget}. Add the primary target before "${name}".`,
        );
      }
      const eye = this.sensors.at(0);
      const viewer = eye && sensorToWorld(this.start[eye.agentId], eye.sensorId);
      slideClear(physics, object, target, viewer);
    }
    if (enablePhysics && !physics.settle()) {
      throw new InputError(
        `Objects are still moving long after "${name}" was dropped. Put a stage or a static object under it.`,
      );
    }
  }

  private sensorAt({ agentId, sensorId }: SensorAddress): Sensor {
    const sensor = this.sensors.find(
      (each) => each.agentId === agentId && each.sensorId === sensorId,
    );
    if (!sensor) throw new InputError(`There is no sensor "${sensorId}" on an agent "${agentId}".`);
    return sensor;
  }
}

function noAssets(name: string): never {
  throw new InputError(`There is no object "${name}". Give the simulator an "assets" function.`);
}

function byId<Item extends { readonly id: string }, Value>(
  items: readonly Item[],
  what: string,
  valueOf: (item: Item) => Value,
): Record<string, Value> {
  const twice = items.find((item, at) => items.findIndex(({ id }) => id === item.id) < at);
  if (twice) throw new InputError(`Two ${what} have the id "${twice.id}". Give each its own.`);
  return Object.fromEntries(items.map((item) => [item.id, valueOf(item)]));
}
