import type { Action, ActionSpace } from '../embodiment/actions.js';
import { createCamera, type Lens } from '../embodiment/camera.js';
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
import { NO_ROTATION, unitQuaternion, type Quaternion } from '../geometry/rotation.js';
import { isVector, ORIGIN, type Vec3 } from '../geometry/vector.js';
import { InputError } from '../input/input-error.js';
import { suggest } from '../input/suggest.js';
import type { ObjectAsset } from './object-asset.js';
import { Renderer } from './render/renderer.js';
import type { SceneObject, View } from './render/scene.js';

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

interface Sensor extends SensorAddress {
  readonly renderer: Renderer;
  /** As of the last `reset` or `step`. */
  view: View;
}

const LARGEST_SEMANTIC_ID = 0xffff;

/** Agents with RGB-D cameras among objects that float where they are put. Nothing collides. */
export class Simulator implements EmbodiedEnvironment {
  readonly actionSpaces: Readonly<Record<string, ActionSpace>>;
  private readonly assets: (name: string) => ObjectAsset;
  private readonly start: ProprioceptiveState;
  private readonly sensors: readonly Sensor[];
  private state: ProprioceptiveState;
  private objects: readonly SceneObject[] = [];

  constructor({ agents, assets }: SimulatorOptions) {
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
        view: this.viewFrom({ agentId, sensorId: sensor.id }),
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
      this.checkAllowed(action);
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
    const { name, scale = [1, 1, 1], semanticId = this.objects.length + 1 } = placement;
    const pose = poseOf(placement);
    if (!isFinitePose(pose) || !isVector(scale) || scale.includes(0)) {
      throw new InputError(
        `Cannot place "${name}". Give it a finite pose, and a scale without zeros.`,
      );
    }
    if (!Number.isInteger(semanticId) || semanticId < 1 || semanticId > LARGEST_SEMANTIC_ID) {
      throw new InputError(
        `"${name}" has the semantic id ${semanticId}. Use a whole number from 1 to ${LARGEST_SEMANTIC_ID}.`,
      );
    }
    this.objects = [...this.objects, { ...pose, asset: this.assets(name), scale, semanticId }];
    return semanticId;
  }

  removeAllObjects(): void {
    this.objects = [];
  }

  close(): void {
    this.removeAllObjects();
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
    for (const sensor of this.sensors) {
      const { agentId, sensorId, renderer } = sensor;
      const view = (sensor.view = this.viewFrom(sensor));
      // Closures, so that an observation holds no property that leads to the scene.
      observations[agentId][sensorId] = {
        camera: renderer.camera,
        depthImage: (): DepthImage => renderer.depthImage(view),
        color: (pixel): Vec3 => renderer.color(view, pixel),
      };
    }
    return observations;
  }

  private viewFrom({ agentId, sensorId }: SensorAddress): View {
    return { objects: this.objects, cameraToWorld: sensorToWorld(this.state[agentId], sensorId) };
  }

  private sensorAt({ agentId, sensorId }: SensorAddress): Sensor {
    const sensor = this.sensors.find(
      (each) => each.agentId === agentId && each.sensorId === sensorId,
    );
    if (!sensor) throw new InputError(`There is no sensor "${sensorId}" on an agent "${agentId}".`);
    return sensor;
  }

  private checkAllowed({ action, agentId }: Action): void {
    if (!Object.hasOwn(this.actionSpaces, agentId)) {
      const mend = suggest(agentId, Object.keys(this.actionSpaces));
      throw new InputError(`There is no agent "${agentId}" to ${action}. ${mend}`);
    }
    const allowed = this.actionSpaces[agentId];
    if (!allowed.includes(action)) {
      throw new InputError(
        `Agent "${agentId}" cannot ${action}. Its action space is: ${allowed.join(', ')}.`,
      );
    }
  }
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

function poseOf({ position = ORIGIN, rotation = NO_ROTATION }: Partial<Pose>): Pose {
  return { position, rotation: unitQuaternion(rotation.w, rotation.x, rotation.y, rotation.z) };
}

function isFinitePose({ position, rotation: { w, x, y, z } }: Pose): boolean {
  return Number.isFinite(position[0] + position[1] + position[2] + w + x + y + z);
}
